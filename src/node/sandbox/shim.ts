// What an AIX command runs inside the sandbox: shim.cjs COMMAND [ARGUMENT…].

import { lookup } from '../../base/text.ts';
import { call } from '../remote/call.ts';
import { deliver, filesFor } from './carry.ts';
import { runHostTool } from './host-tool.ts';
import { IS_MACHINES, reading } from './large-files.ts';
import { SOCKET } from './layout.ts';
import { ownProcesses } from './processes.ts';
import { TIMED_TOOLS } from './timed-tools.ts';

const INHERITED = ['LDR_CNTRL', 'PSALLOC', 'EXTSHM', 'MALLOCOPTIONS', 'MEMORY_AFFINITY', 'TZ'];

/** Only a program's start needs the shell's variables, and the limits that its ulimit has been given. */
function inherited(words: string[]): string[] {
  const variables = INHERITED.flatMap((name) =>
    process.env[name] === undefined ? [] : `${name}=${process.env[name]}`,
  );
  const { AIXSIM_ULIMIT: limits = '' } = process.env;
  if (words[0] === 'ulimit' || (words[0] === 'sim' && limits))
    return ['env', ...variables, 'ksh', '-c', `${limits}"$@"`, 'ksh', ...words];
  return variables.length > 0 && /^(sim|date|su)$/.test(words[0]) ? ['env', ...variables, ...words] : words;
}

const [name, ...args] = process.argv.slice(2);
if (lookup(IS_MACHINES, name)?.(args) === false) process.exit(runHostTool(name, args));
const words = name === 'reading' ? reading(args) : [name, ...args];
const timed = lookup(TIMED_TOOLS, words[0]);
if (timed) process.exit(timed(words.slice(1)));
let isDelivered = true;
const sandbox = { readAt: Date.now(), files: filesFor(words), processes: words[0] === 'ps' ? ownProcesses() : [] };
const request = { type: 'words', words: inherited(words), folder: process.cwd(), sandbox } as const;
void call(SOCKET, request, words[0], 'the simulated machine has stopped', (files) => {
  isDelivered = deliver(words[0], files);
}).then((status) => process.exit(status || Number(!isDelivered)));
