import { expect, test } from 'vitest';
import { aixsim, outputJson } from '../../../scripts/testing/cli.ts';
import { recording } from '../../../scripts/testing/recording.ts';
import { scratchFile } from '../../../scripts/testing/scratch.ts';

const findings = async (...texts) =>
  (await outputJson(['advise', ...texts.map((text, index) => scratchFile(`log${index}`, `${text}\n`))])).findings;

const MESSAGES = [
  [
    'fork-failed',
    'lsps -s',
    'ORA-27300: OS system dependent operation:fork failed with status: 12\nORA-27301: OS failure message: Not enough space',
  ],
  [
    'process-limit',
    'maxuproc',
    'ORA-27300: OS system dependent operation:fork failed with status: 11\nORA-27301: OS failure message: Resource temporarily unavailable',
  ],
  ['fork-failed', 'lsps -s', 'ksh: 0403-031 The fork function failed. There is not enough memory available.'],
  ['process-limit', 'maxuproc', 'run.sh[4]: 0403-030 The fork function failed. Too many processes already exist.'],
  ['process-limit', 'maxuproc', 'The fork function failed.\nToo many processes already exist.'],
  ['process-limit', 'maxuproc', 'bash: fork: retry: Resource temporarily unavailable'],
  ['fork-failed', 'maxuproc', 'sshd[123]: error: cannot fork'],
  ['fork-failed', 'lsps -s', 'java.io.IOException: Cannot run program "sh": error=12, Not enough space'],
  ['data-limit', 'ulimit', 'ksh: 0403-029 There is not enough memory available now.'],
  ['data-limit', 'ulimit', 'make: *** virtual memory exhausted.  Stop.'],
  ['data-limit', 'ulimit', '# Native memory allocation (malloc) failed to allocate 1048576 bytes'],
  ['data-limit', 'ulimit', 'cc1plus: out of memory allocating 65536 bytes after a total of 132431872 bytes'],
  ['data-limit', 'ulimit', 'ld: 0711-101 FATAL ERROR: Allocation of 4096 bytes failed'],
  ['data-limit', 'ulimit', 'ORA-04030: out of process memory when trying to allocate 16408 bytes'],
  ['data-limit', 'ulimit', 'Out of memory!'],
  ['data-limit', 'ulimit', 'Traceback (most recent call last):\nMemoryError'],
  ['data-limit', 'ulimit', 'OSError: [Errno 12] Not enough space'],
  ['data-limit', 'ulimit', 'java.lang.OutOfMemoryError: Failed to create a thread: retVal -1073741830, errno 11'],
  [
    'data-limit',
    'ulimit',
    'exec(): 0509-036 Cannot load program db because of the following errors:\n\t0509-026 System error: There is not enough memory available now.',
  ],
  ['data-limit', 'ipcs', 'ORA-27102: out of memory\nIBM AIX RISC System/6000 Error: 12: Not enough space'],
  ['data-limit', 'ipcs', 'SQL1084C  Shared memory segments cannot be allocated.  SQLSTATE=57019'],
  ['data-limit', 'EXTSHM', 'shmat: Too many open files'],
  ['paging-space-low', 'lsps -s', 'INIT: Paging space is low'],
  ['own-heap', 'ps -ef', 'java.lang.OutOfMemoryError: Java heap space'],
  ['own-heap', 'ipcs', 'ORA-04031: unable to allocate 4160 bytes of shared memory ("shared pool")'],
];

test.each(MESSAGES)('%s, to be confirmed with %s: %s', async (id, command, text) => {
  expect(await findings(text)).toMatchObject([
    { id, certain: false, commands: [], seenWith: expect.stringContaining(command) },
  ]);
});

test('different messages in one file are each said, and beside them nothing is healthy', async () => {
  const some = [0, 1, 2, 9, 10, 23].map((index) => MESSAGES[index][2]);
  const all = await findings(recording({}), some.join('\n\n'));
  expect(all.map(({ id }) => id)).toEqual(['fork-failed', 'process-limit', 'data-limit', 'own-heap']);
  for (const words of ['status: 12', 'status: 11', '0403-031', 'exhausted', 'Native memory', "not AIX's doing"])
    expect(JSON.stringify(all)).toContain(words);
});

test.each([
  'exec(): 0509-036 Cannot load program db because of the following errors:\n0509-150 Dependent module libx.a could not be loaded.',
  'cp: There is not enough space in the file system.',
  'I think that we are running out of memory on this box',
  'Out of memory: Killed process 4242 (java)',
])('this is no such message: %s', async (text) => {
  expect((await aixsim(['advise', scratchFile('log', text)])).stderr).toContain('nothing in it was recognised');
});
