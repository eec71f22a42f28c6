// A program whose data has stopped at a limit, and the cure for each limit.

import { describePages, PAGE } from '../base/sizes.ts';
import { shellQuote } from '../base/text.ts';
import { SEGMENT_BYTES } from '../machine/processes/login.ts';
import { type DataStop, type Evidence, NO_CHANGE, nameOf, type Verdict } from './evidence.ts';
import { messagesOf, quoted } from './message-rules.ts';
import { assignments, restartOf } from './start-rules.ts';

const SEGMENT = SEGMENT_BYTES / PAGE;
const [LARGE, VERY_LARGE] = ['MAXDATA=0x80000000', 'MAXDATA=0xD0000000@DSA'];

const LIMITS: Record<DataStop['by'], (size: string) => string> = {
  'ulimit -d': (size) => `ulimit -d allows ${size}`,
  MAXDATA: (size) => `its MAXDATA allows ${size}`,
  'its one data segment': () => 'a 32-bit program has one segment of 256 MB for its data and stack',
  'its shared memory': (size) => `the segments that its shared memory takes leave it ${size}`,
};

interface Cure {
  words: string;
  variables?: Record<string, string>;
  raisesUlimit?: boolean;
}

/** Its LDR_CNTRL with another model, and the page sizes that it had. */
function withModel({ variables = {} }: DataStop, model: string): Record<string, string> {
  const kept = (variables.LDR_CNTRL ?? '').split('@').filter((part) => part && !/^(MAXDATA=|DSA$)/.test(part));
  return { LDR_CNTRL: [model, ...kept].join('@') };
}

function cureFor(stop: DataStop): Cure {
  const { by, bits, limit, maxdata = 0, hasShared, hasSmallRegions, unattachable, ulimit } = stop;
  if (unattachable) {
    const { fitsWith: variables } = unattachable;
    const ways = [
      variables?.EXTSHM && 'with EXTSHM=ON, which packs small regions together',
      variables?.LDR_CNTRL && 'with DSA, which sets no segments aside for data',
    ];
    return variables
      ? { words: `Start it ${ways.filter(Boolean).join(', and ')}.`, variables }
      : { words: 'A 32-bit program cannot attach so much. Use a 64-bit build, or less shared memory.' };
  }
  // Eight segments set aside would leave shared memory only three.
  const large = withModel(stop, hasShared ? `${LARGE}@DSA` : LARGE);
  if (by === 'ulimit -d') {
    const { file } = ulimit?.setByShell ?? {};
    const words = ulimit?.setByShell
      ? `The limit did not come from /etc/security/limits, but from a ulimit in ${file ? `${file}, which each login runs` : 'the shell that started it'}. Lift it there, and start it again.`
      : "Raise the limit, which is its user's, and start it again from a new login.";
    return bits === 32 && maxdata === 0
      ? { words: `${words} To pass 256 MB it needs a MAXDATA too.`, raisesUlimit: true, variables: large }
      : { words, raisesUlimit: true };
  }
  if (by === 'its one data segment') return { words: 'Start it with a MAXDATA, for up to 2 GB.', variables: large };
  if (bits === 64)
    return {
      words: 'MAXDATA only limits a 64-bit program. Start it with none.',
      variables: withModel(stop, 'MAXDATA=0'),
    };
  if (by === 'its shared memory' && hasSmallRegions)
    return { words: 'Start it with EXTSHM=ON, which packs small regions together.', variables: { EXTSHM: 'ON' } };
  if (by === 'MAXDATA' && limit < 8 * SEGMENT) return { words: 'Start it with a higher MAXDATA.', variables: large };
  if (maxdata <= 10 * SEGMENT || (by === 'MAXDATA' && maxdata < 13 * SEGMENT))
    return { words: 'Start it in the very large model, for up to 3.25 GB.', variables: withModel(stop, VERY_LARGE) };
  return { words: 'A 32-bit program can have no more. Use a 64-bit build, or give it less to hold.' };
}

/** Turns each ulimit -d of a file into a command that does nothing, and keeps the old file. */
function withoutUlimit(file: string): [edit: string[], back: string[]] {
  const [path, old] = [file, `${file}.old`].map((one) => (/^[\w./-]+$/.test(one) ? one : shellQuote(one)));
  return [[`cp ${path} ${old}`, `sed 's/ulimit[ HS-]*d/: &/g' ${old} > ${path}`], [`cp ${old} ${path}`]];
}

function commandsFor(stop: DataStop, { variables = {}, raisesUlimit }: Cure): Pick<Verdict, 'commands' | 'undo'> {
  const { workload, user, ulimit, variables: old = {} } = stop;
  if (!raisesUlimit && Object.keys(variables).length === 0) return NO_CHANGE;
  const isOfUser = user !== undefined && ulimit?.isOfUser;
  const setLimit = (soft?: number, hard?: number): string[] => {
    if (!raisesUlimit) return [];
    const blocks = (pages?: number): number => (pages === undefined ? -1 : 8 * pages);
    if (isOfUser)
      return [
        `chuser data=${blocks(soft)}${(ulimit.setByShell ?? ulimit).hard ? ` data_hard=${blocks(hard)}` : ''} ${user}`,
      ];
    const kilobytes = (pages?: number): string => (pages === undefined ? 'unlimited' : String(4 * pages));
    return [`ulimit -${ulimit?.hard ? '' : 'S'}d ${kilobytes(soft ?? hard)}`];
  };
  const { file } = ulimit?.setByShell ?? {};
  const [edit, restore] = raisesUlimit && file ? withoutUlimit(file) : [[], []];
  const own = isOfUser && ulimit.setByShell ? ulimit.setByShell : ulimit;
  const [raise, lower] = [
    [...edit, ...setLimit()],
    [...restore, ...setLimit(own?.soft, own?.hard)],
  ];
  if (workload === undefined) {
    const exported = (values: Record<string, string>): string[] => assignments(values).map((one) => `export ${one}`);
    const back = Object.keys(variables).flatMap((name) =>
      old[name] ? exported({ [name]: old[name] }) : `unset ${name}`,
    );
    return { commands: [...raise, ...exported(variables)], undo: [...lower, ...back] };
  }
  const restart = (values: Record<string, string>): string =>
    restartOf({ workload, user: isOfUser ? user : 'root', variables: values });
  return {
    commands: [...raise, restart({ ...old, ...variables })],
    undo: [...lower, stop.refusal ? `sim stop ${workload}` : restart(old)],
  };
}

export function dataLimit(e: Evidence): Verdict | undefined {
  const stops = (e.dataStops ?? []).toSorted((a, b) => Number(!!a.doubt) - Number(!!b.doubt) || b.size - a.size);
  const [stop, ...others] = stops;
  if (!stop) return undefined;
  const { size, limit, by, ended, doubt } = stop;
  const cure = cureFor(stop);
  const what = ended ? `ended ${ended}, with` : 'has stopped at';
  const names = others.slice(0, 3).map(nameOf).join(', ');
  const also =
    others.length > 0 && `At a limit too: ${names}${others.length > 3 ? ` and ${others.length - 3} more` : ''}.`;
  const where = stop.workload === undefined && cure.variables ? ' Set that only in its own start script.' : '';
  const advice = `That is a limit on one program, which neither free memory nor any tunable lifts. ${cure.words}${where} If it leaks, more room only puts the failure off.`;
  const changes = [stop, ...others.filter((one) => one.workload)].map((one) => commandsFor(one, cureFor(one)));
  const asked = stop.unattachable ? '' : ` It asked for ${describePages(size)}.`;
  return {
    id: 'data-limit',
    severity: doubt ? 'warning' : 'critical',
    evidence: [
      stop.refusal
        ? stop.refusal + asked
        : `${nameOf(stop)} ${what} ${describePages(size)} of data, ${doubt ? 'as it would if' : 'and'} ${LIMITS[by](describePages(limit))}.`,
      also,
      quoted(messagesOf(e, 'data-limit')),
    ]
      .filter(Boolean)
      .join(' '),
    advice,
    commands: [...new Set(changes.flatMap(({ commands }) => commands))],
    undo: [...new Set(changes.flatMap(({ undo }) => undo))],
    tunables: [],
    open: doubt && { causes: `${doubt.why} If it holds: ${advice}`, decidedBy: doubt.decidedBy },
  };
}
