// The guide's examples: its commands run on a live machine, and each of its claims checked against the output.
import { UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { lines, wrap } from '../base/text.ts';
import type { Partition } from '../partition/partition.ts';
import { Session } from '../shell/session.ts';
import { builtIn } from '../store/built-in.ts';
import { Judge, readExample } from './example-file.ts';
import { topicOf } from './topics.ts';

export interface Audience {
  print(text: string): void;
  /** Called between steps. */
  pause(): Promise<void>;
  signal: AbortSignal;
}

export function listExamples(host: Host): { name: string; title: string; topic: string }[] {
  return [...builtIn(host, 'examples').keys()].map((name) => ({
    name,
    title: readExample(host, name).title,
    topic: topicOf(name),
  }));
}

export async function runExample(
  host: Host,
  name: string,
  audience: Audience,
): Promise<{ held: boolean; partition: Partition }> {
  const example = readExample(host, name);
  const partition = await example.boot(audience.signal);
  const session = new Session(partition);
  const run = async (commands: string, input?: string): Promise<string> => {
    const { status, stdout } = await session.run(`{ ${commands}\n} 2>&1`, audience.signal, input);
    audience.signal.throwIfAborted();
    if (status !== 0) throw new UserError(`the example's command "${commands}" failed: ${stdout}`);
    return stdout;
  };
  const judge = new Judge();
  const { verdicts } = judge;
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
    audience.print(lines(await judge.judge(step, output, run, 'FAILED')));
    if (step.notice) audience.print(lines(['', ...wrap(step.notice)]));
  }
  await session.close();
  audience.print(`\n${verdicts.filter(Boolean).length} of ${verdicts.length} claims held.\n`);
  return { held: verdicts.every(Boolean), partition };
}
