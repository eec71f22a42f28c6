// `npm test` must be quick on two cores, so its longest lists are sampled. `.ci/run` sets ALL_CASES=1, and runs them whole.
const IS_WHOLE = process.env.ALL_CASES === '1' || process.env.ALL_SEEDS === '1';
const ONE_IN = 3;

export const someOf = <T>(cases: T[]): T[] => cases.filter((_, index) => IS_WHOLE || index % ONE_IN === 0);
export const runsOf = (count: number): number => (IS_WHOLE ? count : Math.ceil(count / ONE_IN));
