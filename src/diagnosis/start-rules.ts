// What kept a workload from starting, or from pinning its memory. A data limit has a rule of its own.
import { describePages } from '../base/sizes.ts';
import { shellQuote } from '../base/text.ts';
import {
  changing,
  type Evidence,
  type FailedStart,
  NO_CHANGE,
  type Restartable,
  type Verdict,
  valueIn,
} from './evidence.ts';
import { morePagingSpace } from './limit-rules.ts';
import { WORTH_TELLING } from './thresholds.ts';

export const MOST_MAXUPROC = 131_072;
export const CAPABILITIES = 'CAP_BYPASS_RAC_VMM,CAP_PROPAGATE';

export const assignments = (variables: Record<string, string>): string[] =>
  Object.entries(variables).map(([name, value]) => `${name}=${/^[\w=@,]*$/.test(value) ? value : shellQuote(value)}`);

/** The variables go on its line: one that was exported would limit every 64-bit program started after it. */
export function restartOf({ workload, user, variables }: Restartable): string {
  const line = [...assignments(variables), 'sim restart', workload].join(' ');
  return user === 'root' ? line : `su - ${user} -c ${shellQuote(line)}`;
}

const failedFor = ({ failedStarts = [] }: Evidence, ...reasons: FailedStart['by'][]): FailedStart[] =>
  failedStarts.filter(({ by }) => reasons.includes(by));

const told = (starts: FailedStart[]): string =>
  starts
    .slice(-3)
    .map(({ words }) => words)
    .join(' ');

export function refusedProcesses(e: Evidence): Verdict | undefined {
  const starts = failedFor(e, 'maxuproc');
  const maxuproc = e.limitsSeen?.maxuproc;
  if (starts.length === 0 || !maxuproc) return undefined;
  const needs = Math.max(...starts.map((one) => one.needs));
  const change = (value: number): string[] => (needs > maxuproc ? [`chdev -l sys0 -a maxuproc=${value}`] : []);
  return {
    id: 'process-limit',
    severity: 'critical',
    evidence: `${told(starts)} Its user would have ${needs} processes, and maxuproc allows each user ${maxuproc}.`,
    advice: `At that limit forks fail, however much memory is free. ${needs > maxuproc ? 'A higher one holds at once.' : 'There is room now.'}`,
    commands: [...change(Math.min(MOST_MAXUPROC, Math.max(1024, 4 * needs))), ...starts.map(restartOf)],
    undo: change(maxuproc),
    tunables: [],
  };
}

export function refusedByNproc(e: Evidence): Verdict | undefined {
  const starts = failedFor(e, 'nproc');
  if (starts.length === 0) return undefined;
  const users = [...new Set(starts.map(({ user }) => user))];
  return {
    id: 'process-limit',
    severity: 'critical',
    evidence: `${told(starts)} Its user would have ${Math.max(...starts.map(({ needs }) => needs))} processes.`,
    advice:
      'That limit is nproc in /etc/security/limits, or a ulimit -u in the shell or in .profile. Lift it there, and start it again from a new login.',
    seenWith: 'ulimit -u; ps -eo user,pid',
    ...NO_CHANGE,
    // Root's restart takes a fresh login without running .profile.
    commands: [
      ...users.map((user) => `chuser nproc=-1 ${user}`),
      ...starts.map((one) => restartOf({ ...one, user: 'root' })),
    ],
  };
}

export function refusedPagingSpace(e: Evidence): Verdict | undefined {
  const starts = failedFor(e, 'early');
  if (starts.length === 0) return undefined;
  const { pagingSpace = 0, pagingUsed = 0 } = e;
  const needs = starts.reduce((total, one) => total + one.needs, 0);
  const more = morePagingSpace({ ...e, pagingSpace: needs + valueIn(e, 'npswarn') });
  return {
    id: 'paging-space-low',
    severity: 'critical',
    evidence: `${told(starts)} ${describePages(pagingSpace - pagingUsed)} of it is free.`,
    advice:
      'With PSALLOC=early all that a program asks for is reserved at once, however much memory is free. Add paging space, or start it without that variable.',
    ...more,
    commands: [...more.commands, ...starts.map(restartOf)],
    undo: [...starts.map(({ workload }) => `sim stop ${workload}`), ...more.undo],
  };
}

export function refusedPinning(e: Evidence): Verdict | undefined {
  const starts = failedFor(e, 'maxpin');
  if (starts.length === 0) return undefined;
  return {
    id: 'pinned-high',
    severity: 'critical',
    evidence: `${told(starts)} ${describePages(e.pinned ?? 0)} is pinned already.`,
    advice: 'The rest of memory must stay pageable. Make it smaller, leave it unpinned, or add memory.',
    ...NO_CHANGE,
    tunables: ['maxpin%'],
  };
}

/** AIX says nothing when it ignores a request to pin shared memory. */
export function notPinned(e: Evidence): Verdict | undefined {
  const { unpinned = [] } = e;
  const refused = failedFor(e, 'capabilities');
  if (unpinned.length + refused.length === 0) return undefined;
  const users = [...new Set([...refused, ...unpinned.filter((one) => !one.privileged)].map(({ user }) => user))];
  const isOff = unpinned.length > 0 && valueIn(e, 'v_pinshm') === 0;
  const tuned = isOff ? changing(e, { v_pinshm: 1 }) : NO_CHANGE;
  const names = unpinned.map(({ workload }) => workload).join(', ');
  const evidence = [
    told(refused),
    names && `The shared memory of ${names} was to be pinned and is not, so it can be paged out.`,
    isOff && 'v_pinshm is 0.',
    names && users.length > 0 && `The login of ${users.join(', ')} lacked the capabilities ${CAPABILITIES}.`,
    names && !isOff && users.length === 0 && 'v_pinshm was 0 when it started.',
  ];
  const grant = (value: string): string[] => users.map((user) => `chuser capabilities=${value} ${user}`);
  return {
    id: 'pinned-high',
    severity: refused.length > 0 ? 'critical' : 'warning',
    evidence: evidence.filter(Boolean).join(' '),
    advice: 'That is settled when a program starts, so after the change start it again from a new login.',
    seenWith: ['svmon -S -t 10; vmo -o v_pinshm', ...users.map((user) => `lsuser -a capabilities ${user}`)].join('; '),
    commands: [...tuned.commands, ...grant(CAPABILITIES), ...[...refused, ...unpinned].map(restartOf)],
    undo: [...tuned.undo, ...grant(''), ...unpinned.map(restartOf)],
    tunables: ['v_pinshm'],
  };
}

/** A log does not show who asked for pinned memory, but v_pinshm is set only where somebody means to. */
export function mayNotBePinned(e: Evidence): Verdict | undefined {
  const { sharedPagedOut = 0, memory } = e;
  if (!memory || sharedPagedOut < WORTH_TELLING * memory || valueIn(e, 'v_pinshm') !== 1) return undefined;
  return {
    id: 'pinned-high',
    severity: 'warning',
    evidence: `v_pinshm is 1, yet ${describePages(sharedPagedOut)} of shared memory is on paging space.`,
    advice: '',
    ...NO_CHANGE,
    open: {
      causes: `If that was to be pinned, AIX has ignored the request: its owner lacks ${CAPABILITIES}, or v_pinshm was 0 when it started.`,
      decidedBy: 'ipcs -mS; svmon -S -t 10; lsuser -a capabilities ALL',
    },
  };
}

export const refusedForks = (e: Evidence): FailedStart[] => failedFor(e, 'npskill');
