import { parseCount } from '../../base/sizes.ts';
import type { Context } from '../command.ts';
import { exclusive, misuse, parseCall, parseFlags } from '../flags.ts';
import { record } from './recording.ts';
import { watch } from './screen.ts';

/** -A, -N, -V and -^ ask for things that this machine has none of, so their sections are rightly absent. */
const LETTERS = 'fF:s:c:m:tTMPLdANV^I:xXz';
/** The plans for capacity planning, as the flags that they stand for. Flags that are given win. */
const PLANS = { x: '-ft -s 900 -c 96', X: '-ft -s 30 -c 120', z: '-f -s 900 -c 96' };

export function nmon(context: Context): Promise<void> {
  const given = parseCall(context, LETTERS, 'CDEgGhJkKlOprRSwWyYZ');
  exclusive(context, given, ...Object.keys(PLANS));
  const plan = Object.entries(PLANS).flatMap(([flag, words]) => (given.has(flag) ? words.split(' ') : []));
  const flags = parseFlags(context, LETTERS, '', [...plan, ...context.args]);
  if (flags.has('f') || flags.has('F')) return record(context, flags);
  const stray = [...'cmtTMPLdANV^I'].find(flags.has);
  if (stray) throw misuse(context, `The -${stray} flag needs -f or -F.`);
  return watch(context, parseCount(flags.value('s') ?? '2', '-s', 1, 86_400));
}
