// One interval's figures, as recorded or as simulated.
import type { Interval } from '../facts/day.ts';

export type Row = Record<'comp' | 'numperm' | 'pi' | 'po' | 'fr' | 'sr' | 'fre', number>;

export const recordedRow = ({ comp, numperm, pi, po, fr, sr, free }: Interval): Row => ({
  comp,
  numperm,
  pi,
  po,
  fr,
  sr,
  fre: free,
});
