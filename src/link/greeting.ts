import { PAGES_PER_MB } from '../base/sizes.ts';
import { printable, wrap } from '../base/text.ts';
import { memoryFigures } from '../machine/figures.ts';
import type { Partition } from '../partition/partition.ts';
import { describeMachine } from '../store/machines.ts';

// What an interactive shell says first.

function suggestions({ machine }: Partition): string[] {
  const { memory, free, file, pagingSpace, pagingUsed } = memoryFigures(machine);
  // Enough to page, and too little to be killed for.
  const excess = Math.min(0.05 * memory, 0.4 * (pagingSpace - pagingUsed));
  const size = Math.floor((free + file + excess) / PAGES_PER_MB);
  const tries = [
    ['vmo -a | more', 'the tunables'],
    [`sim start heap size=${size}M touch=20000`, 'a program that does not quite fit'],
    // A shared partition's vmstat has two more columns, and is wider than 80.
    machine.spec.entitlement
      ? ['topas', 'watch the machine; q stops']
      : ['vmstat 1', 'watch the machine; Ctrl-C stops'],
    ['sim why', 'what lrud is doing, and why'],
  ];
  return [
    'New here? Type learn for the course: make a machine page, and then cure it.',
    '',
    'Try:',
    ...tries.map(([command, what]) => `  ${command.padEnd(42)}${what}`),
    'help lists the commands, F2 shows the dashboard, and Ctrl-D leaves.',
  ];
}

export function greetingOf(partition: Partition, notes: string[], body = suggestions(partition)): string[] {
  const { profile, installation } = partition;
  const kept = profile
    ? `Profile ${profile}: changes made with -p or -r are kept.`
    : 'A temporary machine: nothing is stored.';
  const title = `aixsim: a simulated ${describeMachine(installation.spec)}.`;
  return [title, ...[kept, ...notes].flatMap((note) => wrap(note)), '', ...body, ''].map(printable);
}

export const AFTER_EXAMPLE = ['The machine is yours, as the example left it. Ctrl-D leaves.'];
