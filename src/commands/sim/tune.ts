// sim tune: finds a cure by trying changes on copies of the machine.

import { UserError } from '../../base/errors.ts';
import { formatSize, PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { json, lines, wrap } from '../../base/text.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { memoryFigures } from '../../machine/figures.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { explainPartition } from '../../partition/measure.ts';
import type { Context } from '../command.ts';
import { misuse } from '../flags.ts';
import { isTroubled } from './tune-judge.ts';
import { boots, commandsOf, type Move, STAY } from './tune-moves.ts';
import { Search } from './tune-search.ts';
import { Trials } from './tune-trials.ts';
import { comparisonLines, takeDuration } from './whatif.ts';

/** The least of a few sizes, in bytes, with which it stops paging after those commands. */
async function memoryNeeded({ m }: Context, trials: Trials, commands: string[], seconds: number) {
  const { memory, avm } = memoryFigures(m);
  const step = 64 * PAGES_PER_MB;
  for (const factor of [1.05, 1.12, 1.3, 1.6]) {
    const bytes = Math.ceil((Math.max(avm, memory) * factor) / step) * step * PAGE;
    const grow = `sim memory ${formatSize(bytes)}`;
    const [run] = await trials.run([{ commands: [...commands, grow], seconds }]);
    trials.tried.add(grow);
    if (run && run.late.figures.po < PAGING) return bytes;
  }
  return undefined;
}

function verdictOf(findings: Finding[], well: boolean, cure: Move | undefined, memory: number | undefined): string {
  if (well && !cure)
    return 'Its memory is healthy, so there is nothing to tune. If it is slow, sim status shows where the time goes.';
  const leak = findings.find(({ id }) => id === 'leak');
  const sentences = [
    leak && `${leak.evidence} ${leak.advice}`,
    cure
      ? 'These commands help, and did so again over a longer run with another seed.'
      : 'No tuning that was tried helps.',
    cure && boots(cure) && 'Both copies were booted, and their workloads started again.',
    memory && `With ${formatSize(memory)} of memory in all it stops paging.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

async function experiment(context: Context, seconds: number) {
  const trials = new Trials(context, seconds);
  trials.begin('suspects');
  const now = explainPartition(context.partition).findings;
  const before = await trials.runOf(STAY);
  const findings = now[0]?.id === 'healthy' ? before.findings : now;
  const cure = await new Search(trials, tuningOf(context.m), findings).find(before);
  const commands = cure ? commandsOf(cure.move) : [];
  const booted = cure !== undefined && boots(cure.move);
  const after = cure?.run ?? before;
  const stillPages = after.late.figures.po >= PAGING && !booted && !findings.some(({ id }) => id === 'leak');
  const memory = stillPages ? await memoryNeeded(context, trials, commands, seconds) : undefined;
  return {
    commands,
    without: (booted ? await trials.runOf(STAY, true) : before).whole.figures,
    with: after.whole.figures,
    tried: trials.tried.size,
    memory,
    text: verdictOf(findings, findings[0]?.id === 'healthy' && !isTroubled(before), cure?.move, memory),
  };
}

export async function tune(context: Context, words: string[], asJson: boolean): Promise<void> {
  if (context.shell.rehearsal) throw new UserError('tune cannot run inside a whatif');
  const { seconds, rest } = takeDuration(words);
  if (rest.length > 0) throw misuse(context, `Unexpected parameter: ${rest[0]}`);
  context.partition.help.consulted = true;
  const result = await context
    .hold(experiment(context, seconds))
    .finally(() => context.shell.progress('tune', undefined));
  if (asJson) return context.out(json(result));
  const commands = result.commands.map((command) => `  ${command}`);
  const comparison = commands.length ? [...commands, '', ...comparisonLines(result.without, result.with, seconds)] : [];
  return context.out(
    lines([...wrap(result.text), ...comparison, `Changes tried: ${result.tried}. The machine is unchanged.`]),
  );
}
