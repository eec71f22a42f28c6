// The error messages that programs print when they are refused memory or a process.
import type { Message } from '../../../diagnosis/evidence.ts';
import type { Capture } from '../capture.ts';
import { copied } from './clean.ts';

const any = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'), 'i');
const after = (first: string, then: string): string => `(?:${first}).{0,160}(?:${then})`;
const errno = (number: number): string => String.raw`\b(?:errno|error|status|err|rc)\b[ :=(]{0,4}${number}\b`;

const ENOMEM = String.raw`not enough (?:space|memory|core)|insufficient memory|out of memory|\bENOMEM\b|${errno(12)}`;
const EAGAIN = String.raw`resource temporarily unavailable|too many processes|no more processes|\bEAGAIN\b|${errno(11)}`;
const FORK = String.raw`\b[vk]?fork\b|cannot run program|\bspawn\b|\bskgpspawn`;
const SHM = String.raw`\bshm(?:at|get)\b`;

/** The first that fits counts. */
const MESSAGES: [Message['kind'], RegExp][] = [
  [
    'java-heap',
    any(
      'Java heap space|PermGen space|GC overhead limit exceeded|Requested array size exceeds',
      after('OutOfMemoryError', 'Metaspace|Compressed class space|Direct buffer memory'),
    ),
  ],
  ['database-heap', /\b(?:ORA-0?403[16]|SQL09(?:5[456]C|73N))\b/],
  [
    'thread',
    any(
      'unable to create (?:new )?native thread|(?:failed to|cannot|can.t) (?:create|fork|start) (?:a |new )?(?:OS |GC |worker )?thread',
      after('pthread_create', `fail|${EAGAIN}|${ENOMEM}`),
    ),
  ],
  ['processes', any(String.raw`\b0403-030\b|\bSQL1225N\b`, after(FORK, EAGAIN), after('too many processes', FORK))],
  ['fork-memory', any(String.raw`\b0403-031\b`, after(FORK, `${ENOMEM}|no swap space`))],
  [
    'paging-space',
    /[Pp]aging space (?:is )?low\b|\bSIGDANGER\b.{0,40}(?:received|caught)|(?:[Rr]eceived|[Cc]aught).{0,20}SIGDANGER/,
  ],
  ['regions', any(after(SHM, String.raw`too many open files|\bEMFILE\b|${errno(24)}`))],
  [
    'pinning',
    any(
      String.raw`\bORA-27126\b|unable to lock shared memory`,
      after(`${SHM}|\\b(?:shmctl|mlock(?:all)?|plock)\\b`, String.raw`not owner|not permitted|\bEPERM\b`),
    ),
  ],
  ['agent', /\bSQL1224N\b/],
  [
    'shared',
    any(
      String.raw`\b(?:ORA-271(?:02|23|25)|SQL1(?:084C|220N|478W))\b|could not (?:create|map anonymous) shared memory`,
      after(SHM, ENOMEM),
    ),
  ],
  ['load', any(after(String.raw`\b0509-0[23]6\b|cannot load program|could not load program`, ENOMEM))],
  [
    'data',
    any(
      String.raw`\b(?:ORA-0?4030|DIA830[05]C|SQL0?(?:930N|10003C)|0403-029|0711-101|JVMDBG001|JVMCI015|JVMJ9VM015W.{0,80}(?:heap|memory)|JVMJ9GC0(?:17|20)E)\b`,
      after(String.raw`\b15(?:0[016]|40|86)-\d{3,4}\b`, 'memory|storage|heap|more space'),
      String.raw`(?:virtual )?memory exhausted|out of memory(?: allocating| during|!| in perl| for | \(needed)|: (?:fatal(?: error)?: )?out of memory\.?$|^out of memory\.?$`,
      'native memory (?:allocation.{0,20}failed|exhausted)|insufficient memory for the Java|could not reserve enough space',
      String.raw`OutOfMemoryError.{0,80}(?:native|malloc|swap space)|\bMemoryError\b|\bbad_alloc\b|fatal process out of memory`,
      String.raw`\b(?:x?malloc|x?realloc|calloc|s?brk)\b(?:\(\w*\))?:? (?:failed|failure|returned null)|(?:cannot|can.t|could not|unable to|failed to) allocate (?:\d+|vector of size)`,
      after(String.raw`\b(?:x?malloc|x?realloc|calloc|s?brk)\b`, ENOMEM),
    ),
  ],
];

/** These say little, and often only go on from a message a few lines away. */
const VAGUE: [Message['kind'], RegExp][] = [
  [
    'fork',
    /(?:cannot|can.t|could not|couldn.t|unable to|failed to) fork\b|\bfork(?:\(\))?:? (?:function )?failed|skgpspawn failed/i,
  ],
  ['java-heap', /java[./]lang[./]OutOfMemoryError/],
  [
    'data',
    /(?:^|[:\]=,(-] ?|\d )Not enough space(?! (?:on|in|left|for|to|available)\b)|There is not enough memory available|\bENOMEM\b|\b[Ee]rrno[ :=]{1,3}12\b|6000 Error: 12\b/,
  ],
  ['again', /Resource temporarily unavailable|\b[Ee]rrno[ :=]{1,3}11\b|6000 Error: 11\b/],
];
const NEAR = 4;
const MOST_MESSAGES = 50;
/** Spares most lines, which are figures, the whole list. */
const MAY_BE_ONE =
  /memory|space|fork|spawn|thread|alloc|lock|err|shm|brk|resource|process|limit|ENOMEM|SIGDANGER|ORA-|SQL\d|DIA8|JVM|\d{4}-\d{3}/i;

const kindOf = (list: typeof MESSAGES, text: string): Message['kind'] | undefined =>
  list.find(([, pattern]) => pattern.test(text))?.[0];

/** Takes each line as it stands, since what looks like a host's name before it is the program's. */
export function messageReader(capture: Capture): { read(line: string): void; finish(): void } {
  let [previous, sinceLast] = ['', NEAR];
  let vague: { message: Message; age: number } | undefined;

  function keep({ kind, text }: Message): void {
    const { messages } = capture;
    // A log repeats a message with other times and sizes.
    const key = `${kind} ${text.replace(/(?<![A-Z]-?\d*)\d+/g, '')}`;
    const hasRoom = messages.size < MOST_MESSAGES || [...messages.values()].every((other) => other.kind !== kind);
    if (hasRoom && !messages.has(key)) messages.set(copied(key, 200), { kind, text: copied(text, 160) });
    capture.saw('error messages');
  }

  function finish(): void {
    if (vague) keep(vague.message);
    vague = undefined;
  }

  return {
    read(line) {
      if (!line) return;
      const text = line.replace(/^# /, '').slice(0, 600);
      const isWorthTrying = MAY_BE_ONE.test(text) && !/\be?grep /.test(text);
      const joined = `${previous} ${text}`;
      const own = isWorthTrying ? kindOf(MESSAGES, text) : undefined;
      const kind = own ?? (previous && !/\be?grep /.test(text) ? kindOf(MESSAGES, joined) : undefined);
      previous = isWorthTrying && !kind ? text : '';
      sinceLast = kind ? 0 : sinceLast + 1;
      if (kind) {
        // A vague line is a message of its own, unless this one completes it.
        if (own && vague?.message.kind !== 'java-heap') finish();
        vague = undefined;
        keep({ kind, text: own ? text : joined });
        return;
      }
      const guess = isWorthTrying ? kindOf(VAGUE, text) : undefined;
      const goesOn =
        sinceLast < NEAR &&
        (guess === 'java-heap' || /^(?:ORA-2730|IBM AIX|0509-|There is|in rout|errno|Not enough|Resource)/i.test(text));
      if (vague && (++vague.age >= NEAR || (guess && !goesOn))) finish();
      if (guess && !goesOn) vague = { message: { kind: guess, text }, age: 0 };
    },
    finish,
  };
}
