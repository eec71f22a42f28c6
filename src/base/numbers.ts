export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => (values.length ? sum(values) / values.length : 0);
export const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
export const percent = (part: number, whole: number): number => (whole > 0 ? (part * 100) / whole : 0);
export const round = (value: number, decimals = 0): number => Number(value.toFixed(decimals));
