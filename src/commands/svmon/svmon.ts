import { parseCount } from '../../base/sizes.ts';
import { left, lines } from '../../base/text.ts';
import type { Command, Context } from '../command.ts';
import { exclusive, type Flags, misuse, notSimulated, parseFlags } from '../flags.ts';
import { parseSampling, requireExpansion, sample } from '../reports/intervals.ts';
import { findProcesses } from '../reports/process-rows.ts';
import { clockTime, dateOf } from '../system/dates.ts';
import { groupReport, processReport, tierReport } from './entities.ts';
import { globalReport } from './global.ts';
import { OPTION_WORDS, type Options, parseOptions } from './options.ts';
import { frameReport, pageReport } from './pages.ts';
import { findSegments, segmentReport } from './segments.ts';
import { Survey } from './survey.ts';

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
  if (flags.has('W')) return groupReport(survey, 'Superclass', names, top);
  if (flags.has('T')) {
    const detailed = flags.has('x') || (options.compact && options.segment !== undefined);
    const shown = detailed ? survey : new Survey(m, { ...options, segment: 'off', pgsz: 'off' });
    return tierReport(shown, names, flags.values('a'), top);
  }
  if (flags.has('D')) return findSegments(survey, names).flatMap((mapping) => pageReport(survey, mapping));
  return flags.has('F') ? frameReport(m) : globalReport(m, options);
}

async function run(context: Context): Promise<void> {
  const flags = parseFlags(
    context,
    `GPSUCWTDFO:t:i:a:upgvwfcsnljdrmbzexq${context.m.spec.level === '5.2' ? '' : ':'}`,
    'Xo@',
  );
  exclusive(context, flags, 'G', 'P', 'S', 'U', 'C', 'W', 'T', 'D', 'F');
  exclusive(context, flags, 'u', 'p', 'g', 'v');
  exclusive(context, flags, 'w', 'f', 'c');
  exclusive(context, flags, 's', 'n');
  const options = parseOptions(flags);
  const { timing, names } = splitOperands(flags);
  const isGlobal = ![...'PSUCWTD'].some(flags.has);
  const stray = [...'tupgvwfcsnljdrmq'].find(flags.has);
  if ((isGlobal || flags.has('D')) && stray) throw misuse(context, `The -${stray} flag needs -P, -S, -U, -C or -W.`);
  if (isGlobal && (options.range ?? options.mapping))
    throw misuse(context, 'range and mapping need a report of segments.');
  if (options.frame === 'on' && !flags.has('D')) throw misuse(context, 'The -b flag and frame=on need -D.');
  if ((options.summary ?? 'basic') !== 'basic' && !isGlobal)
    throw misuse(context, `summary=${options.summary} needs -G.`);
  if ((flags.has('a') || flags.has('x')) && !flags.has('T')) throw misuse(context, 'The -a and -x flags need -T.');
  if ((flags.has('e') || options.subclass) && !flags.has('W') && !flags.has('T'))
    throw misuse(context, 'The -e flag and subclass need -W or -T.');
  if (options.summary?.endsWith('ame')) requireExpansion(context.m);
  if (flags.has('D') && names.length === 0) throw misuse(context, 'The -D flag needs a segment.');
  if (flags.has('F') && names.length > 0) throw notSimulated('-F with a list of frames');
  if (isGlobal && names.length > 0) throw misuse(context, `Unexpected parameter: ${names[0]}`);
  if (flags.has('C') && names.length === 0) throw misuse(context, 'The -C flag needs a command.');
  const invoked = options.commandline === 'on' ? [`Command line : svmon ${context.args.join(' ')}`] : [];
  let longest = 0;
  const report = (): string => {
    const stamp = options.timestamp === 'on' ? `Timestamp: ${clockTime(dateOf(context))}` : '';
    const unit = options.compact
      ? [(left(`Unit: ${options.unit ?? 'page'}`, isGlobal ? 67 : 60) + stamp).trimEnd()]
      : [];
    const text = lines([...invoked, ...unit, ...body(context, flags, options, names)]);
    longest = Math.max(longest, text.length);
    return text;
  };
  await sample(context, parseSampling(context, timing), () => true, report, true);
  if (flags.has('z')) await context.out(`\nMaximum memory allocated = ${longest}\n`);
}

export const svmon: Command = {
  name: 'svmon',
  folder: '/usr/bin',
  synopsis: [
    '[-G | -F | -D Vsid... [-b]] [-O Options] [-i Interval [Count]] [-z]',
    '{-P [Pid...] | -S [Vsid...] | -U [User...] | -C Command... |',
    ' -W [Class...] | -T [Tier...] [-a Class] [-x]} [-t Count] [-q Size]',
    ' [-u|-p|-g|-v] [-w|-f|-c] [-s|-n] [-l] [-j] [-d] [-r] [-m]',
    ' [-O Options] [-i Interval [Count]] [-z]',
  ],
  summary: 'show memory use: in all, or by process, segment, user or command',
  manual: `-G reports on the machine. -P, -S, -U, -C and -W report on processes, segments, users, commands and WLM classes, largest first; -t keeps the first few. -T adds up the classes, which are all in tier 0 and have no subclasses. A process's totals include its shared segments and the kernel's, whole, so they cannot be added up. Rows marked m count 64 KB pages. -r adds each segment's range of pages, and -m the regions that EXTSHM maps, which are otherwise left out.
-D lists a segment's pages in memory, and -b their reference and modified bits. -F gives the share of memory that is pinned or referenced. Both -b and -F clear the reference bits that they read. -z gives the bytes of the longest report.
-O takes a list with commas: unit=page|KB|MB|GB|auto, sortentity and sortseg=inuse|pin|pgsp|virtual, segment=on|category, summary=basic|longreal|ame|longame, filtertype=working|persistent|client, filtercat=exclusive|shared|kernel|unattached|unused, filterprop=notempty|data|text, filterpgsz=s|m|sm|L, format=80|160|nolimit, affinity=on|detail, and =on for pgsz, timestamp, commandline, filename, pidlist, range, mapping, mpss, frame, process and shmid.`,
  complete: (words) => (words.at(-1) === '-O' ? OPTION_WORDS : []),
  run,
};
