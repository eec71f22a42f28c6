import { existsSync } from 'node:fs';
import { UsageError } from '../src/base/errors.ts';
import { json, lines, wrap } from '../src/base/text.ts';
import { nodeHost } from '../src/node/host.ts';
import { builtInMachine, describeMachine, machineNames, pagingSpaceOf } from '../src/store/machines.ts';
import { print } from './process.ts';
import { copiesOf, startMachine } from './shell.ts';
import type { Given } from './subcommand.ts';

export function start({ words, text, all }: Given): Promise<number> {
  const [script] = words;
  if (/^[a-z-]{2,}$/.test(script ?? '') && !existsSync(script)) {
    throw new UsageError(
      `"${script}" is neither a subcommand nor a script; see aixsim --help, or try aixsim -c '${words.join(' ')}'`,
    );
  }
  return startMachine(text, { commands: text.c, script: words, copies: copiesOf(all('copy')) });
}

export function list({ has }: Given): void {
  const machines = machineNames(nodeHost).map((name) => builtInMachine(nodeHost, name));
  const summaries = machines.map((spec) => {
    const { name, description, level, memory, cpus } = spec;
    return { name, description, level, memory, cpus, pagingSpace: pagingSpaceOf(spec) };
  });
  const rows = machines.flatMap((spec) => [
    spec.name.padEnd(13) + describeMachine(spec),
    ...wrap(spec.description ?? '', ' '.repeat(13)),
  ]);
  print(has('json') ? json(summaries) : lines(rows));
}
