// Stands in for a library that a bundle never calls.
export default () => () => {};
