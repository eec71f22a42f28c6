// Everything that a real machine lacks.
import { UserError } from '../../base/errors.ts';
import { PAGE, parseNumber, parseSize } from '../../base/sizes.ts';
import { lookup } from '../../base/text.ts';
import { optionsOf, parseWorkload, WORKLOAD_KINDS } from '../../machine/behaviours/behaviours.ts';
import { canFork, endProcess, FORK_FAILED, startProcess, workloadsOf } from '../../machine/processes/lifecycle.ts';
import { growMemory } from '../../machine/reconfigure.ts';
import { MOST_MEMORY } from '../../machine/spec.ts';
import { MAX_SPEED, PAUSED } from '../../partition/clock.ts';
import type { Command, Context } from '../command.ts';
import { misuse } from '../flags.ts';
import { status, why } from './reports.ts';
import { whatif } from './whatif.ts';

export function parseSpeed(text: string, what: string): number {
  return text === 'max' ? MAX_SPEED : text === 'pause' ? PAUSED : parseNumber(text, what, 0.01, MAX_SPEED);
}

function stop(context: Context, name: string): void {
  const running = workloadsOf(context.m);
  const chosen = running.filter((process) => name === 'all' || process.name === name);
  if (chosen.length === 0 && name !== 'all') {
    throw new UserError(
      `no workload is named ${name}; running: ${running.map((process) => process.name).join(', ') || 'none'}`,
    );
  }
  for (const process of chosen) endProcess(context.m, process);
}

async function addMemory(context: Context, size: string): Promise<void> {
  const { m } = context;
  const bytes = parseSize(size.replace(/^\+/, ''), 'memory') + (size.startsWith('+') ? m.memoryFrames * PAGE : 0);
  if (bytes > MOST_MEMORY) throw new UserError('memory: the limit is 16T');
  growMemory(m, bytes);
  await context.partition.commit(({ spec }) => Object.assign(spec, { memory: m.spec.memory, kernel: m.spec.kernel }));
}

interface Action {
  /** How many words it takes; undefined leaves that to the action. */
  words?: number;
  json?: boolean;
  run(context: Context, words: string[], asJson: boolean): unknown;
}

const ACTIONS: Record<string, Action> = {
  start: {
    run(context, words) {
      const workload = parseWorkload(words);
      if (!canFork(context.m)) throw new UserError(FORK_FAILED);
      const { name, pid } = startProcess(context.m, workload);
      context.shell.hint(`started ${name}, process ${pid}; sim stop ${name} ends it`);
    },
  },
  stop: { words: 1, run: (context, [name]) => stop(context, name) },
  status: { words: 0, json: true, run: (context, _, asJson) => status(context, asJson) },
  why: { words: 0, json: true, run: (context, _, asJson) => why(context, asJson) },
  whatif: { json: true, run: whatif },
  speed: {
    words: 1,
    run(context, [speed]) {
      context.partition.clock.speed = parseSpeed(speed, 'speed');
    },
  },
  memory: { words: 1, run: (context, [size]) => addMemory(context, size) },
  mark: { words: 1, run: (context, [name]) => context.partition.mark(name) },
  unmark: {
    words: 1,
    run(context, [name]) {
      if (!context.partition.marks.delete(name)) throw new UserError(`there is no mark "${name}"`);
    },
  },
  rewind: { words: 1, run: (context, [name]) => context.partition.rewind(name, context.signal) },
};

export const sim: Command = {
  name: 'sim',
  synopsis: [
    'start heap size=2G touch=20000 [hot=20%] [write=30%] [pin=yes]',
    'start reader|writer size=3G rate=100M [fs=jfs2] [pattern=seq]',
    'start leak rate=10M',
    'stop Name|all',
    'status [--json]',
    'why [--json]',
    "whatif [--for Seconds] [--json] 'Commands'",
    'mark|rewind|unmark Name',
    'speed X|max|pause',
    'memory Size|+Size',
  ],
  summary: 'start workloads, ask why, try a change, go back in time',
  manual: `A heap touches each of its pages once, then touch= pages a second at random. hot= is the share of pages that gets nine accesses in ten; grow= paces the first touches; shm=yes pins it if v_pinshm allows.
A reader or writer goes round and round one file: its own, or file=PATH. fs= is jfs2, jfs, nfs or compressed; pattern= is seq or random. A leak takes new pages for ever.
Each also takes name=, class= (WLM), uid=, sigdanger=yes (it handles the signal), threads=, every= (seconds between uneven bursts of work), cpu= (microseconds an access) and calls= (system calls an access). A workload that waits gets less than it asks for.
why explains what lrud is doing. whatif runs two copies forward, 60 seconds unless told, and changes nothing. mark keeps the whole machine, and rewind brings it back; there can be 8 marks. memory adds real memory to the running machine.`,
  complete([action, kind], { machine, marks }) {
    if (action === undefined) return Object.keys(ACTIONS);
    if (action === 'start') return optionsOf(kind ?? '')?.map((option) => `${option}=`) ?? [...WORKLOAD_KINDS];
    if (action === 'stop') return ['all', ...workloadsOf(machine).map((process) => process.name)];
    return action === 'speed' ? ['max', 'pause'] : action.match(/rewind|unmark/) ? [...marks.keys()] : [];
  },
  async run(context) {
    const [name = '', ...rest] = context.args;
    const action = lookup(ACTIONS, name);
    if (!action) throw misuse(context, name ? `there is no action "${name}"` : 'an action is required');
    const words = action.json ? rest.filter((word) => word !== '--json') : rest;
    if (words.length !== (action.words ?? words.length)) {
      throw misuse(context, action.words ? `${name} takes one word` : `${name} does not take ${words[0]}`);
    }
    await action.run(context, words, words.length < rest.length);
  },
};
