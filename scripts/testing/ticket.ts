// Whether a ticket is true, from the goals of a check that passed.

export const TIMES_SLOWER = 3;

/** A goal as `drill check --json` gives it. */
interface Outcome {
  label: string;
  before?: number | null;
  value?: number | null;
}

/** How many times worse the users had it before the cure. What failed, or gave no answer, is infinitely worse. */
export function timesWorse({ label, before, value }: Outcome): number {
  if (/kills/.test(label)) return before ? Number.POSITIVE_INFINITY : 1;
  if (/memory online/.test(label)) return Number(before) > Number(value) ? Number.POSITIVE_INFINITY : 1;
  if (/response/.test(label)) return (before ?? Number.POSITIVE_INFINITY) / (value ?? Number.NaN);
  return /of its work/.test(label) ? (value ?? 0) / (before ?? 0) : 1;
}
