import { UsageError } from '../src/base/errors.ts';
import { startOptions } from '../src/link/start-options.ts';
import { nodeHost } from '../src/node/host.ts';
import { startDrill } from '../src/practice/drill.ts';
import { readDrill } from '../src/practice/drill-file.ts';
import { drillList } from '../src/practice/drill-list.ts';
import { hostSignal, print } from './process.ts';
import { runShell } from './shell.ts';
import type { Given } from './subcommand.ts';

export async function run({ words: [name], text, has }: Given): Promise<unknown> {
  if (name === 'list' && text.c !== undefined) throw new UsageError('-c goes with a drill, not with drill list');
  if (name === 'list') return print(drillList(nodeHost, has('json')));
  if (has('json')) throw new UsageError('--json goes with drill list');
  const { seed = 1, speed } = startOptions(text);
  const { partition, command, brief } = await startDrill(nodeHost, readDrill(nodeHost, name, seed), seed, hostSignal());
  return runShell(() => partition, { commands: text.c, drill: command, greeting: brief, speed });
}
