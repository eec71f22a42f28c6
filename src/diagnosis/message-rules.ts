// What an error message says by itself: the causes that fit it, and the command that would tell them apart.
import { describePages } from '../base/sizes.ts';
import { type Evidence, type FindingId, type Message, NO_CHANGE, type Verdict } from './evidence.ts';
import { CAPABILITIES } from './start-rules.ts';

const SEE_LIMITS = 'ulimit -a; ps gv; svmon -P -t 5; echo $LDR_CNTRL';
const SEE_PAGING_SPACE = 'lsps -s; errpt -a -J PGSP_KILL';
const SEE_PROCESSES = 'lsattr -El sys0 -a maxuproc; ps -eo user,pid';

const MEANINGS: Record<Message['kind'], [id: FindingId, causes: string, decidedBy: string]> = {
  data: [
    'data-limit',
    "A program was refused memory, which can happen with gigabytes free. Most often it is at a data limit: its user's ulimit -d (128 MB by default), the 256 MB that a 32-bit program gets, or its MAXDATA. Less often paging space is full. Look as the user who runs it.",
    `${SEE_LIMITS}; lsps -s`,
  ],
  load: [
    'data-limit',
    "The loader found no room for the program's data. That is a data limit (ulimit -d, or the MAXDATA of a 32-bit program), or paging space is full.",
    `${SEE_LIMITS}; lsps -s`,
  ],
  shared: [
    'data-limit',
    'Shared memory could not be had. A 32-bit program has eleven segments for it, less those that MAXDATA takes. Or it is to be pinned and too little can be, or a ulimit is low, or memory and paging space are short, perhaps for segments that a dead instance left behind.',
    'ipcs -ma; svmon -G; ulimit -a; echo $LDR_CNTRL',
  ],
  pinning: [
    'pinned-high',
    `Shared memory could not be pinned. With "Not owner" (EPERM, 1) its user may not pin: chuser capabilities=${CAPABILITIES} USER cures that, from the next login. It also takes v_pinshm=1, and room under maxpin%.`,
    'lsuser -a capabilities ALL; vmo -o v_pinshm -o maxpin%; svmon -G',
  ],
  regions: [
    'data-limit',
    'A 32-bit program can attach eleven regions of shared memory, and fewer with a MAXDATA. EXTSHM=ON, set for both client and server, lifts that.',
    'ipcs -ma; echo $EXTSHM $LDR_CNTRL',
  ],
  agent: [
    'data-limit',
    'If only local connections of a 32-bit client fail, it has no segment left to attach, and needs EXTSHM=ON or a connection by TCP. Otherwise DB2 was stopped or could not start an agent, for maxuproc or paging space among other causes; db2diag.log says which.',
    'ipcs -ma; echo $EXTSHM $LDR_CNTRL; lsps -s',
  ],
  thread: [
    'data-limit',
    "A thread could not be made. Its stack comes out of the program's data, so that is usually a data limit (ulimit -d, or a 32-bit address space that the heap has filled), or else the limit on threads, ulimit -r.",
    SEE_LIMITS,
  ],
  processes: [
    'process-limit',
    'A fork was refused with EAGAIN (11). That is a user other than root who has as many processes as maxuproc allows, and seldom a lack of memory.',
    SEE_PROCESSES,
  ],
  again: [
    'process-limit',
    'That is EAGAIN (11). From a fork it means that the user is at maxuproc. From a socket or a lock it has nothing to do with memory.',
    SEE_PROCESSES,
  ],
  'fork-memory': [
    'fork-failed',
    'There was no memory or paging space for a fork (ENOMEM, 12). Usually paging space is all but full; a very large parent, or one with PSALLOC=early, fails sooner.',
    SEE_PAGING_SPACE,
  ],
  fork: [
    'fork-failed',
    'A fork failed, and the message does not say why. Paging space is all but full, or the user is at maxuproc.',
    `lsps -s; ${SEE_PROCESSES}`,
  ],
  'paging-space': [
    'paging-space-low',
    'Paging space was nearly gone then. Something grew, or there is too little of it; next AIX refuses forks and kills processes.',
    `${SEE_PAGING_SPACE}; svmon -P -t 5 -O sortentity=pgsp`,
  ],
  'java-heap': [
    'own-heap',
    "That is Java's own heap or class space, and not AIX's doing: no tunable or ulimit changes it. Either -Xmx (or the limit on PermGen or Metaspace) is too low, or the program leaks objects.",
    "ps -ef | grep '[j]ava'",
  ],
  'database-heap': [
    'own-heap',
    "That is the database's own pool or limit, and not AIX's doing: no tunable or ulimit changes it. Raise the parameter that sizes it, if memory has room.",
    'svmon -G; ipcs -ma',
  ],
};

const MOST_QUOTED = 6;

export const messagesOf = ({ messages = [] }: Evidence, id: FindingId): Message[] =>
  messages.filter(({ kind }) => MEANINGS[kind][0] === id);

export function quoted(messages: Message[]): string {
  const texts = messages.slice(0, MOST_QUOTED).map(({ text }) => `"${text}"`);
  const more = messages.length > MOST_QUOTED ? `, and ${messages.length - MOST_QUOTED} more` : '';
  return texts.length > 0 ? `Reported: ${texts.join('; ')}${more}.` : '';
}

/** What the limits that came with a message make of it. */
function narrowed({ limitsSeen: { data, maxuproc } = {} }: Evidence, kind: Message['kind']): string {
  const [, causes, decidedBy] = MEANINGS[kind];
  if (maxuproc && decidedBy.includes('maxuproc'))
    return `${causes} Here maxuproc is ${maxuproc}: if a user has about that many, chdev -l sys0 -a maxuproc=N raises it at once.`;
  if (data === undefined || !decidedBy.includes('ulimit')) return causes;
  if (Number.isFinite(data))
    return `${causes} Here ulimit -d is ${describePages(data)}, the likely cause if the program had grown to about that.`;
  const cleared = 'The data limit shown is unlimited, so that is not the cause, if the program started with it.';
  return kind === 'data' || kind === 'load'
    ? `A program was refused memory. ${cleared} That leaves the 256 MB that a 32-bit program gets, its MAXDATA, a limit of its own, or a full paging space.`
    : `${causes} ${cleared}`;
}

function isAnswered({ limitsSeen: { data, maxuproc, hasLdrCntrl } = {} }: Evidence, command: string): boolean {
  if (command === 'ulimit -a') return data !== undefined;
  return command === 'echo $LDR_CNTRL' ? !!hasLdrCntrl : command.endsWith('-a maxuproc') && !!maxuproc;
}

/** One verdict for each finding that the messages point to, in their order. None is certain. */
export function fromMessages(e: Evidence): Verdict[] {
  const ids = new Set(e.messages?.map(({ kind }) => MEANINGS[kind][0]));
  return [...ids].map((id) => {
    const messages = messagesOf(e, id);
    const kinds = [...new Set(messages.map(({ kind }) => kind))];
    const causes = kinds.map((kind) => narrowed(e, kind)).join(' ');
    const commands = new Set(kinds.flatMap((kind) => MEANINGS[kind][2].split('; ')));
    const decidedBy = [...commands].filter((command) => !isAnswered(e, command)).join('; ');
    const open = { causes, decidedBy };
    return { id, severity: 'warning', evidence: quoted(messages), advice: causes, ...NO_CHANGE, open };
  });
}
