// Everything that a real machine lacks.
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { parseNumber } from '../../base/sizes.ts';
import { lookup } from '../../base/text.ts';
import { optionNames } from '../../machine/applications.ts';
import { optionsOf, WORKLOAD_KINDS } from '../../machine/behaviours/behaviours.ts';
import { setExpansion } from '../../machine/expansion.ts';
import { type MachineSpec, MOST_EXPANSION } from '../../machine/spec.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { MAX_SPEED, PAUSED } from '../../partition/clock.ts';
import { applicationNames, findApplication } from '../../store/applications.ts';
import type { Command, Context } from '../command.ts';
import { misuse } from '../flags.ts';
import { changeMemory } from './memory.ts';
import { status, why } from './reports.ts';
import { changeableTunables } from './settings.ts';
import { whatif } from './whatif.ts';
import { restart, restartable, start, stop } from './workloads.ts';

export function parseSpeed(text: string, what: string): number {
  return text === 'max' ? MAX_SPEED : text === 'pause' ? PAUSED : parseNumber(text, what, 0.01, MAX_SPEED);
}

function startChoices(host: Host, spec: MachineSpec, kind = ''): string[] {
  const application = findApplication(host, spec, kind);
  const options = application ? optionNames(application) : optionsOf(kind);
  return options?.map((option) => `${option}=`) ?? [...WORKLOAD_KINDS, ...applicationNames(host, spec)];
}

async function expand(context: Context, text: string): Promise<void> {
  const expansion = parseNumber(text, 'expansion', 1, MOST_EXPANSION);
  const wasOn = context.m.expansion !== undefined;
  setExpansion(context.m, expansion);
  await context.partition.commit(({ spec }) => Object.assign(spec, { expansion }));
  if (!wasOn)
    context.shell.hint('a real partition must be powered off to turn expansion on; reboot ends its 64 KB pages');
}

interface Action {
  /** How many words it takes; undefined leaves that to the action. */
  words?: number;
  json?: boolean;
  run(context: Context, words: string[], asJson: boolean): unknown;
}

const ACTIONS: Record<string, Action> = {
  start: { run: start },
  restart: { words: 1, run: (context, [name]) => restart(context, name) },
  stop: { words: 1, run: (context, [name]) => stop(context, name) },
  status: { words: 0, json: true, run: (context, _, asJson) => status(context, asJson) },
  why: { words: 0, json: true, run: (context, _, asJson) => why(context, asJson) },
  whatif: { json: true, run: whatif },
  tune: {
    json: true,
    run: async (context, words, asJson) => (await context.hold(import('./tune.ts'))).tune(context, words, asJson),
  },
  sweep: {
    json: true,
    run: async (context, words, asJson) => (await context.hold(import('./sweep.ts'))).sweep(context, words, asJson),
  },
  speed: {
    words: 1,
    run(context, [speed]) {
      context.partition.clock.speed = parseSpeed(speed, 'speed');
    },
  },
  memory: { words: 1, run: (context, [size]) => changeMemory(context, size) },
  expansion: { words: 1, run: (context, [factor]) => expand(context, factor) },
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
    'start database size=8G [users=20] [pin=yes] [psize=4K|64K|16M|mixed]',
    'start jvm size=2G | backup [rate=100M] | build [jobs=4] | File',
    'stop Name|all',
    'restart Name',
    'status [--json]',
    'why [--json]',
    "whatif [--for Seconds] [--json] 'Commands'",
    'tune [--for Seconds] [--json]',
    'sweep [--for Seconds] [--json] Tunable|memory[=Value,Value...]',
    'mark|rewind|unmark Name',
    'speed X|max|pause',
    'memory Size|+Size|-Size',
    'expansion Factor',
  ],
  summary: 'start workloads, ask why, try a change, go back in time',
  manual: `A heap touches each of its pages once, then touch= pages a second at random. hot= is the share of pages that gets nine accesses in ten; grow= paces the first touches; shm=yes pins it if v_pinshm and the user's capabilities allow, and pin=yes pins it regardless.
psize= chooses its page size, and with psize=mixed its 4 KB pages become 64 KB ones where they are used densely; collect= walks all of it every so many seconds; life= makes it exit.
A spawner forks up to jobs= children, each with a heap of about size= for about life= seconds. database, jvm, backup and build are applications, made of several such processes; so is a File of your own.
A finder goes round files= files, rate= a second, which fills the kernel's inode and metadata caches.
A reader or writer goes round and round one file: its own, or file=PATH. fs= is jfs2, jfs, nfs or compressed; pattern= is seq or random. A leak takes new pages for ever.
Each also takes name=, class= (WLM), uid=, sigdanger=yes (it handles the signal), threads=, every= (seconds between uneven bursts of work), cpu= (microseconds an access) and calls= (system calls an access). A workload that waits gets less than it asks for.
bits=32 gives a program sixteen segments of 256 MB. It inherits the shell's limits, and LDR_CNTRL, PSALLOC, EXTSHM and MALLOCOPTIONS if they are exported; restart starts it again with those of now. When malloc fails it exits, or with enomem=stay goes on stuck. regions= and region= attach shared memory beside a heap, and free= frees part of it after= so many seconds.
why explains what lrud is doing. whatif runs two copies forward, 60 seconds unless told, and changes nothing. tune searches the modelled tunables on such copies, in up to 2G of host memory, and gives the fewest changes that make work faster. sweep runs a copy for each of up to 32 values, and draws response time and paging against them. mark keeps the whole machine, and rewind brings it back; there can be 8 marks. memory adds real memory to the running machine, or takes it away a block at a time, as far as it can.`,
  complete([action, kind], { host, machine, marks }) {
    if (action === undefined) return Object.keys(ACTIONS);
    if (action === 'start') return startChoices(host, machine.spec, kind);
    if (action === 'restart') return [...new Set(restartable(machine).map(({ name }) => name))];
    if (action === 'stop') return ['all', ...machine.workloads.map((workload) => workload.name)];
    if (action === 'sweep') return ['memory', ...changeableTunables(tuningOf(machine)).map(({ name }) => name)];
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
