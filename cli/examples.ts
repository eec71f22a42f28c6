import { createInterface } from 'node:readline/promises';
import { UsageError } from '../src/base/errors.ts';
import { json, lines, table } from '../src/base/text.ts';
import { AFTER_EXAMPLE } from '../src/link/greeting.ts';
import { nodeHost } from '../src/node/host.ts';
import { listExamples, runExample } from '../src/practice/examples.ts';
import { TOPICS } from '../src/practice/topics.ts';
import { hostSignal, print } from './process.ts';
import { isInteractive, runShell } from './shell.ts';
import type { Given } from './subcommand.ts';

async function waitForEnter(signal: AbortSignal): Promise<void> {
  const reader = createInterface({ input: process.stdin, signal, terminal: false });
  print('\n[Enter goes on] ');
  await new Promise((resolve) => reader.once('line', resolve).once('close', resolve));
  reader.close();
  signal.throwIfAborted();
}

export async function run({ words: [action, name], has }: Given): Promise<number> {
  if (action === 'list' && name === undefined) {
    const examples = listExamples(nodeHost);
    const rows = table(
      examples.map((example) => [example.name, example.title]),
      2,
    );
    const groups = TOPICS.flatMap((topic) => {
      const own = rows.filter((_, index) => examples[index].topic === topic);
      return own.length > 0 ? ['', `${topic}:`, ...own] : [];
    });
    print(has('json') ? json(examples) : lines(groups.slice(1)));
    return 0;
  }
  if (action !== 'run' || name === undefined || has('json'))
    throw new UsageError('usage: aixsim examples list [--json] | run NAME');
  const signal = hostSignal();
  const pause = async (): Promise<void> => (isInteractive() ? waitForEnter(signal) : undefined);
  const { held, partition } = await runExample(nodeHost, name, { print, pause, signal });
  await pause();
  if (isInteractive()) await runShell(() => partition, { greeting: AFTER_EXAMPLE });
  return held ? 0 : 1;
}
