// The guide's examples: its commands run on a live machine, and each of its claims checked against the output.
import * as z from 'zod/mini';
import { UsageError, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { lines, shellQuote, wrap } from '../base/text.ts';
import { completeMachine } from '../input/machine-file.ts';
import { readYaml } from '../input/yaml-file.ts';
import { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { builtIn } from '../store/built-in.ts';
import { newInstallation } from '../store/installation.ts';
import { machineFileSchema } from '../store/machine-schema.ts';
import { topicOf } from './topics.ts';

const claim = z.strictObject({
  that: z.string(),
  guide: z.union([z.string(), z.number()]),
  /** An awk program that picks the simulated figure out of the step's output. */
  figure: z.string(),
  /** An awk condition on that figure, x, and on those kept from earlier steps. Without one, x must equal `guide`. */
  holds: z.optional(z.string()),
  keep: z.optional(z.string()),
});
const schema = z.strictObject({
  title: z.string(),
  machine: machineFileSchema,
  steps: z.array(z.strictObject({ say: z.string(), run: z.string(), claims: z._default(z.array(claim), []) })),
});

export interface Audience {
  print(text: string): void;
  /** Called between steps. */
  pause(): Promise<void>;
  signal: AbortSignal;
}

export function listExamples(host: Host): { name: string; title: string; topic: string }[] {
  return [...builtIn(host, 'examples')].map(([name, path]) => ({
    name,
    title: readYaml(path, host.packaged.read(path), schema).value.title,
    topic: topicOf(name),
  }));
}

export async function runExample(
  host: Host,
  name: string,
  audience: Audience,
): Promise<{ held: boolean; partition: Partition }> {
  const path = builtIn(host, 'examples').get(name);
  if (!path)
    throw new UsageError(`there is no example "${name}"; they are ${[...builtIn(host, 'examples').keys()].join(', ')}`);
  const { value: example, at } = readYaml(path, host.packaged.read(path), schema);
  const partition = await Partition.boot(
    host,
    newInstallation(completeMachine(host, name, example.machine, at)),
    1,
    audience.signal,
  );
  const session = new Session(partition);
  const run = async (commands: string, input?: string): Promise<string> => {
    const { status, stdout } = await session.run(`{ ${commands}\n} 2>&1`, audience.signal, input);
    audience.signal.throwIfAborted();
    if (status !== 0) throw new UserError(`the example's command "${commands}" failed: ${stdout}`);
    return stdout;
  };
  const kept: string[] = [];
  const verdicts: boolean[] = [];
  audience.print(`${example.title}\n`);
  for (const [index, step] of example.steps.entries()) {
    if (index > 0) await audience.pause();
    audience.print(lines(['', ...wrap(step.say), '']));
    let output = '';
    for (const command of step.run.trim().split('\n')) {
      const printed = await run(command);
      audience.print(`# ${command}\n${printed}`);
      output += printed;
    }
    for (const { that, guide, figure, holds = `x == ${guide}`, keep } of step.claims) {
      const simulated = (await run(`awk ${shellQuote(figure)}`, output)).trim();
      const variables = [...kept, `x=${simulated}`].map((assignment) => `-v ${shellQuote(assignment)}`).join(' ');
      const held =
        simulated !== '' && (await run(`awk ${variables} ${shellQuote(`BEGIN { print (${holds}) }`)}`)) === '1\n';
      if (keep) kept.push(`${keep}=${simulated}`);
      verdicts.push(held);
      audience.print(
        lines(['', `${held ? '  ok    ' : '  FAILED'} ${that}`, `         guide: ${guide}    simulated: ${simulated}`]),
      );
    }
  }
  await session.close();
  audience.print(`\n${verdicts.filter(Boolean).length} of ${verdicts.length} claims held.\n`);
  return { held: verdicts.every(Boolean), partition };
}
