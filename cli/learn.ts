import { UsageError } from '../src/base/errors.ts';
import { nodeHost } from '../src/node/host.ts';
import { courseList, courseOf } from '../src/practice/course.ts';
import { print } from './process.ts';
import { isInteractive, startMachine } from './shell.ts';
import type { Given } from './subcommand.ts';

export async function run({ words: [name], has }: Given): Promise<unknown> {
  if (name === undefined && (has('json') || !isInteractive())) return print(courseList(nodeHost, has('json')));
  if (has('json')) throw new UsageError('--json goes with the list, not with a name');
  if (name !== undefined && name !== 'next' && !courseOf(nodeHost).some((item) => item.name === name))
    throw new UsageError(`the course has no "${name}"; aixsim learn shows what it has`);
  if (!isInteractive()) throw new UsageError(`learn ${name} needs a terminal; examples run and drill -c do not`);
  const greeting = ['learn shows the course, help lists the commands, and Ctrl-D leaves.'];
  return startMachine({}, { greeting, first: `learn ${name ?? ''}`.trim() });
}
