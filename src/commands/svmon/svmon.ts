import { parseCount } from '../../base/sizes.ts';
import { left, lines } from '../../base/text.ts';
import type { Command, Context } from '../command.ts';
import { exclusive, type Flags, misuse, parseFlags } from '../flags.ts';
import { parseSampling, sample } from '../reports/intervals.ts';
import { findProcesses } from '../reports/process-rows.ts';
import { clockTime } from '../system/dates.ts';
import { groupReport, processReport } from './entities.ts';
import { globalReport } from './global.ts';
import { OPTION_WORDS, type Options, parseOptions } from './options.ts';
import { Survey, segmentReport } from './segments.ts';

/** The word after -i's interval is a count, if it is a number. The other operands name what to report on. */
function splitOperands({ tokens }: Flags): { timing: string[]; names: string[] } {
  const at = tokens.findIndex(({ flag }) => flag === 'i');
  const next = tokens[at + 1];
  const count = at >= 0 && next?.flag === '' && /^\d+$/.test(next.value ?? '') ? next : undefined;
  return {
    timing: [tokens[at], count].flatMap((token) => token?.value ?? []),
    names: tokens.flatMap((token) => (token.flag === '' && token !== count ? (token.value ?? []) : [])),
  };
}

function body({ m }: Context, flags: Flags, options: Options, names: string[]): string[] {
  const survey = new Survey(m, options);
  const top = parseCount(flags.value('t') ?? '1000000', '-t', 1, 1_000_000);
  if (flags.has('P')) return processReport(survey, names.length ? findProcesses(m, names) : survey.processes, top);
  if (flags.has('S')) return segmentReport(survey, names, top);
  if (flags.has('U') || flags.has('C')) return groupReport(survey, flags.has('U') ? 'User' : 'Command', names, top);
  return globalReport(m, options);
}

async function run(context: Context): Promise<void> {
  const flags = parseFlags(context, 'GPSUCO:t:i:upgvwfcsnljd', 'DFTWXamqrxz@');
  exclusive(context, flags, 'G', 'P', 'S', 'U', 'C');
  exclusive(context, flags, 'u', 'p', 'g', 'v');
  exclusive(context, flags, 'w', 'f', 'c');
  exclusive(context, flags, 's', 'n');
  const options = parseOptions(flags);
  const { timing, names } = splitOperands(flags);
  const isGlobal = ![...'PSUC'].some(flags.has);
  const stray = [...'tupgvwfcsnljd'].find(flags.has);
  if (isGlobal && stray) throw misuse(context, `The -${stray} flag needs -P, -S, -U or -C.`);
  if (isGlobal && names.length > 0) throw misuse(context, `Unexpected parameter: ${names[0]}`);
  if (flags.has('C') && names.length === 0) throw misuse(context, 'The -C flag needs a command.');
  const report = (): string => {
    const stamp = options.timestamp === 'on' ? `Timestamp: ${clockTime(context.partition.date())}` : '';
    const unit = options.compact
      ? [(left(`Unit: ${options.unit ?? 'page'}`, isGlobal ? 67 : 60) + stamp).trimEnd()]
      : [];
    return lines([...unit, ...body(context, flags, options, names)]);
  };
  await sample(context, parseSampling(context, timing), () => true, report, true);
}

export const svmon: Command = {
  name: 'svmon',
  folder: '/usr/bin',
  synopsis: [
    '[-G] [-O Options] [-i Interval [Count]]',
    '{-P [Pid...] | -S [Vsid...] | -U [User...] | -C Command...}',
    ' [-t Count] [-u|-p|-g|-v] [-w|-f|-c] [-s|-n] [-l] [-j] [-d]',
    ' [-O Options] [-i Interval [Count]]',
  ],
  summary: 'show memory use: in all, or by process, segment, user or command',
  manual: `-G reports on the machine. -P, -S, -U and -C report on processes, segments, users and commands, largest first; -t keeps the first few. A process's totals include its shared segments and the kernel's, whole, so they cannot be added up. Rows marked m count 64 KB pages.
-O takes a list with commas: unit=page|KB|MB|GB|auto, sortentity and sortseg=inuse|pin|pgsp|virtual, segment=on|category, summary=basic|longreal, filtertype=working|persistent|client, filtercat=exclusive|shared|kernel|unused, filterprop=notempty|data|text, filterpgsz=s|m|L, and =on for pgsz, timestamp, commandline, filename, pidlist, process and shmid.`,
  complete: (words) => (words.at(-1) === '-O' ? OPTION_WORDS : []),
  run,
};
