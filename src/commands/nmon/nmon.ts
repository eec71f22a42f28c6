import { parseCount } from '../../base/sizes.ts';
import type { Context } from '../command.ts';
import { misuse, parseCall } from '../flags.ts';
import { record } from './recording.ts';
import { watch } from './screen.ts';

/** -A, -N, -V and -^ ask for things that this machine has none of, so their sections are rightly absent. */
const LETTERS = 'fF:s:c:m:tTMPLdANV^';

export function nmon(context: Context): Promise<void> {
  const flags = parseCall(context, LETTERS, 'DEgGIJKlOprRSwWxXyYzZ');
  if (flags.has('f') || flags.has('F')) return record(context, flags);
  const stray = [...'cmtTMPLdANV^'].find(flags.has);
  if (stray) throw misuse(context, `The -${stray} flag needs -f or -F.`);
  return watch(context, parseCount(flags.value('s') ?? '2', '-s', 1, 86_400));
}
