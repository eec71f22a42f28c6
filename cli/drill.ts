import { UsageError } from '../src/base/errors.ts';
import { json, lines, table } from '../src/base/text.ts';
import { startOptions } from '../src/link/start-options.ts';
import { nodeHost } from '../src/node/host.ts';
import { startDrill } from '../src/practice/drill.ts';
import { builtInDrills, readDrill } from '../src/practice/drill-file.ts';
import { passedDrills } from '../src/store/progress.ts';
import { hostSignal, print } from './process.ts';
import { runShell } from './shell.ts';
import type { Given } from './subcommand.ts';

function list(asJson: boolean): void {
  const done = passedDrills(nodeHost);
  const drills = builtInDrills(nodeHost).map(({ id, title, difficulty }) => ({
    name: id,
    title,
    difficulty,
    passed: done.includes(id),
  }));
  const rows = drills.map(({ name, title, difficulty, passed }) => [name, passed ? 'passed' : difficulty, title]);
  print(asJson ? json(drills) : lines(table(rows, 3)));
}

export async function run({ words: [name], text, has }: Given): Promise<unknown> {
  if (name === 'list' && text.c !== undefined) throw new UsageError('-c goes with a drill, not with drill list');
  if (name === 'list') return list(has('json'));
  if (has('json')) throw new UsageError('--json goes with drill list');
  const { seed = 1, speed } = startOptions(text);
  const { partition, command, brief } = await startDrill(nodeHost, readDrill(nodeHost, name, seed), seed, hostSignal());
  return runShell(() => partition, { commands: text.c, drill: command, greeting: brief, speed });
}
