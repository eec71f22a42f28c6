// The file of an example, and the judging of its claims.
import * as z from 'zod/mini';
import { UsageError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { shellQuote } from '../base/text.ts';
import { completeMachine } from '../input/machine-file.ts';
import { readYaml } from '../input/yaml-file.ts';
import { Partition } from '../partition/partition.ts';
import { builtIn } from '../store/built-in.ts';
import { newInstallation } from '../store/installation.ts';
import { machineFileSchema } from '../store/machine-schema.ts';

const claim = z.strictObject({
  that: z.string(),
  guide: z.union([z.string(), z.number()]),
  /** An awk program that picks the simulated figure out of the step's output. */
  figure: z.string(),
  /** An awk condition on that figure, x, and on those kept from earlier steps. Without one, x must equal `guide`. */
  holds: z.optional(z.string()),
  keep: z.optional(z.string()),
});
const step = z.strictObject({
  say: z.string(),
  /** What the course asks before the step. It says `say` only after the answer, which that may give away. */
  ask: z.optional(z.strictObject({ that: z.string(), right: z.string(), wrong: z.array(z.string()) })),
  run: z.string(),
  claims: z._default(z.array(claim), []),
  /** What to notice in the output. */
  notice: z.optional(z.string()),
});
const schema = z.strictObject({
  title: z.string(),
  machine: machineFileSchema,
  steps: z.array(step),
});

export type Step = z.infer<typeof step>;

export function readExample(host: Host, name: string) {
  const paths = builtIn(host, 'examples');
  const path = paths.get(name);
  if (!path) throw new UsageError(`there is no example "${name}"; they are ${[...paths.keys()].join(', ')}`);
  const { value, at } = readYaml(path, host.packaged.read(path), schema);
  const boot = (signal: AbortSignal): Promise<Partition> =>
    Partition.boot(host, newInstallation(completeMachine(host, name, value.machine, at)), 1, signal);
  return { ...value, boot };
}

type Run = (commands: string, input?: string) => Promise<string>;

/** Checks one run's claims, in their order, since a later one may use an earlier one's figure. */
export class Judge {
  readonly verdicts: boolean[] = [];
  private readonly kept: string[] = [];

  /** `failure` is the word for a claim that does not hold. */
  async judge({ claims }: Step, output: string, run: Run, failure: string): Promise<string[]> {
    const rows: string[] = [];
    for (const { that, guide, figure, holds = `x == ${guide}`, keep } of claims) {
      const simulated = (await run(`awk ${shellQuote(figure)}`, output)).trim();
      const variables = [...this.kept, `x=${simulated}`].map((assignment) => `-v ${shellQuote(assignment)}`).join(' ');
      const held =
        simulated !== '' && (await run(`awk ${variables} ${shellQuote(`BEGIN { print (${holds}) }`)}`)) === '1\n';
      if (keep) this.kept.push(`${keep}=${simulated}`);
      this.verdicts.push(held);
      rows.push(
        '',
        `  ${(held ? 'ok' : failure).padEnd(6)} ${that}`,
        `         guide: ${guide}    simulated: ${simulated}`,
      );
    }
    return rows;
  }
}
