import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { left, lines } from '../../base/text.ts';
import { exclusive, parseCall } from '../../commands/flags.ts';
import type { Resource } from '../../partition/accounts.ts';
import { type Builtin, builtin, type ShellContext } from '../environment.ts';
import { accountIn, limitIn } from '../login.ts';

/** By flag: the label, the resource, and how many of the units of /etc/security/limits make one of ulimit's. */
const LIMITS: Record<string, [string, Resource, number]> = {
  t: ['time(seconds)', 'cpu', 1],
  f: ['file(blocks)', 'fsize', 1],
  d: ['data(kbytes)', 'data', 2],
  s: ['stack(kbytes)', 'stack', 2],
  m: ['memory(kbytes)', 'rss', 2],
  c: ['coredump(blocks)', 'core', 1],
  n: ['nofiles(descriptors)', 'nofiles', 1],
  r: ['threads(per process)', 'threads', 1],
  u: ['processes(per user)', 'nproc', 1],
};

function change({ env }: ShellContext, flag: string, amount: number, which: 'soft' | 'hard' | undefined): void {
  const [label, resource, unit] = LIMITS[flag];
  const value = amount * unit;
  const set = which ? { [which]: value } : { soft: value, hard: value };
  const before = limitIn(env, resource);
  const { soft, hard } = { ...before, ...set };
  if (value > before.hard && (which === 'soft' || accountIn(env).uid !== 0))
    throw new UserError(`${label}: The specified value exceeds the hard limit of ${Math.floor(before.hard / unit)}.`);
  if (soft > hard) throw new UserError(`${label}: The hard limit cannot be below the soft limit.`);
  env.state.limits = { ...env.state.limits, [resource]: { ...env.state.limits[resource], ...set, file: undefined } };
}

function run(context: ShellContext): unknown {
  const flags = parseCall(context, `aHS${Object.keys(LIMITS).join('')}`, '', 0, 1);
  exclusive(context, flags, 'a', '');
  const named = Object.keys(LIMITS).filter((flag) => flags.has(flag) || flags.has('a'));
  const chosen = named.length ? named : ['f'];
  const which = flags.has('H') === flags.has('S') ? undefined : flags.has('H') ? 'hard' : 'soft';
  const [word] = flags.operands;
  if (word !== undefined) {
    const amount = word === 'unlimited' ? Number.POSITIVE_INFINITY : parseCount(word, 'limit', 0, 2 ** 53 - 1);
    for (const flag of chosen) change(context, flag, amount, which);
    if (flags.has('u') && context.user === 'root') context.shell.hint('ulimit -u does not bind root');
    else if (!flags.has('d') && !flags.has('u')) context.shell.hint('only ulimit -d and -u have an effect here');
    return 0;
  }
  const shown = (flag: string): string => {
    const [, resource, unit] = LIMITS[flag];
    const value = Math.floor(limitIn(context.env, resource)[which ?? 'soft'] / unit);
    if (Number.isFinite(value)) return String(value);
    return flag === 'u' && context.user !== 'root' ? String(context.m.limits.maxuproc) : 'unlimited';
  };
  return context.out(lines(chosen.map((flag) => (chosen.length > 1 ? left(LIMITS[flag][0], 21) : '') + shown(flag))));
}

export const ulimit: Builtin = {
  ...builtin('ulimit', '[-HS] [-acdfmnrstu] [Limit|unlimited]', "show or set this shell's limits", run),
  manual:
    'A login takes its limits from /etc/security/limits. -S is the soft limit and -H the hard one, which only root can raise; without either, both are set and the soft one is shown. -d limits the data of each process that sim start begins afterwards, and -u the processes of a user other than root. The others are only stored.',
};
