// Starts an example or a drill in the shell that asks, on a machine of its own.
import { UserError } from '../base/errors.ts';
import { parseCount } from '../base/sizes.ts';
import { lines } from '../base/text.ts';
import { misuse } from '../commands/flags.ts';
import { PAUSED } from '../partition/clock.ts';
import type { Builtin, Shell, ShellContext, Visit } from '../shell/environment.ts';
import { BACK_HOME } from '../shell/session.ts';
import { builtIn } from '../store/built-in.ts';
import { courseList, courseMenu, courseOf, type Item } from './course.ts';
import { type Named, nextItem } from './course-path.ts';
import { type DrillUnderWay, startDrill } from './drill.ts';
import { drillWith, noDrill } from './drill-command.ts';
import { type Drill, readDrill } from './drill-file.ts';
import { drillList } from './drill-list.ts';
import { readExample } from './example-file.ts';
import { type Help, noHelp } from './help.ts';
import { Lesson } from './lesson.ts';

interface Choice extends Named {
  seed?: number;
  /** A drill that has been read already, which may be a trainer's file. */
  file?: Drill;
}

export interface ExampleUnderWay {
  name: string;
  title: string;
  lesson: Lesson;
}

/** By drill and seed, for each shell. */
const helped = new WeakMap<Shell, Map<string, Help>>();

function helpIn(shell: Shell, { id }: Drill, seed: number): Help {
  const first = shell.groups.Practice.find(({ name }) => name === 'drill') as Partial<DrillUnderWay>;
  if (first.help && first.drill?.id === id && first.seed === seed) return first.help;
  const known = helped.get(shell) ?? new Map<string, Help>();
  const help = known.get(`${seed} ${id}`) ?? noHelp();
  helped.set(shell, known.set(`${seed} ${id}`, help));
  return help;
}

const chosen = new WeakMap<Visit, Choice>();

/** What this shell is visiting, or else the drill that it was started with. */
function presentIn({ visit, commands }: Shell): Choice | undefined {
  if (visit) return chosen.get(visit);
  const { drill: file, seed } = commands.get('drill') as Partial<DrillUnderWay>;
  return file && { kind: 'drill', name: file.id, seed, file };
}

export const exampleIn = ({ visit }: Shell): ExampleUnderWay | undefined => (visit as Prepared | undefined)?.example;

const NO_PROFILE: Builtin = {
  name: 'profile',
  synopsis: [''],
  summary: 'not on a machine of the course',
  run: () => Promise.reject(new UserError('a machine of the course is never stored; learn leave brings yours back')),
};

/** `open` sets the clock going, and returns the first words. */
interface Prepared extends Visit {
  open(): string[];
  example?: ExampleUnderWay;
}

async function prepareDrill({ partition: from, signal, env }: ShellContext, choice: Choice): Promise<Prepared> {
  const { name, seed = 1, file } = choice;
  const { host, clock } = from;
  const read = file ?? readDrill(host, name, seed);
  const { partition, command, brief } = await startDrill(host, read, seed, signal, helpIn(env.session, read, seed));
  const coached = drillWith(command, drill);
  const run = async (context: ShellContext): Promise<unknown> => {
    const status = await coached.run(context);
    if (context.args[0] === 'check' && status === 0)
      context.shell.hint('This machine catches up with the copy as it runs. learn next goes on.');
    return status;
  };
  const [live, speed] = [clock.isRealTime, clock.speed === PAUSED ? 1 : clock.speed];
  return {
    partition,
    commands: [{ ...coached, run }, NO_PROFILE],
    open() {
      if (live) partition.clock.runInRealTime(speed);
      return [...brief, 'learn again starts afresh, and learn leave brings your own machine back.'];
    },
  };
}

async function prepareExample({ partition: from, signal, shell }: ShellContext, { name }: Choice): Promise<Prepared> {
  const { title, steps, boot } = readExample(from.host, name);
  const partition = await boot(signal);
  const lesson = new Lesson(name, steps, partition, from.clock.isRealTime);
  const typing = shell.terminal ? ['Tab types the next command for you, and other commands are welcome too.'] : [];
  return {
    partition,
    commands: [drillWith(noDrill, drill), NO_PROFILE],
    example: { name, title, lesson },
    oversee: (...given) => lesson.oversee(...given),
    expected: () => lesson.expected(),
    open: () => [
      `Example: ${title}`,
      'This is a machine for practice, where time passes only while a command runs.',
      "What happens is set beside what IBM's guide says.",
      ...typing,
      'learn again starts afresh, and learn leave brings your own machine back.',
      ...lesson.begin(),
    ],
  };
}

function checkTopLevel({ env, jobPid }: ShellContext): void {
  if (jobPid !== undefined || env.state !== env.session.state)
    throw new UserError('only the shell itself can change machines, not a job, a pipe or a subshell');
}

async function start(context: ShellContext, choice: Choice): Promise<void> {
  checkTopLevel(context);
  const { shell, env } = context;
  shell.progress('starting', 0);
  const visit = await context
    .hold((choice.kind === 'drill' ? prepareDrill : prepareExample)(context, choice))
    .finally(() => shell.progress('starting', undefined));
  chosen.set(visit, choice);
  await env.session.moveTo(visit);
  await context.out(lines(['', ...visit.open()]));
}

/** An example and a drill may share a name, which then means the first that is not done. */
function itemNamed(course: Item[], word: string): Item {
  const named = course.filter(({ name }) => name === word);
  if (named.length === 0) throw new UserError(`the course has no "${word}"; learn shows what it has`);
  return named.find(({ done }) => !done) ?? named[0];
}

export async function learn(context: ShellContext): Promise<unknown> {
  const { args, env, shell, partition, signal, out } = context;
  const { host } = partition;
  const [word] = args;
  const present = presentIn(env.session);
  if (word === 'example' && args.length === 2)
    return start(
      context,
      itemNamed(
        courseOf(host).filter(({ kind }) => kind === 'example'),
        args[1],
      ),
    );
  if (args.length > 1 || (word?.startsWith('-') && word !== '--json')) throw misuse(context, 'give one name or action');
  if (word === '--json' || word === 'list') return out(courseList(host, word === '--json'));
  if (word === 'again' || word === 'leave') {
    if (!present) throw new UserError('nothing of the course is under way; learn shows what it has');
    if (word === 'again') return start(context, present);
    if (!env.session.visit)
      throw new UserError('this shell began with the drill, and has no other machine; exit leaves');
    checkTopLevel(context);
    await env.session.moveTo(undefined);
    return out(`${BACK_HOME}\n`);
  }
  const course = courseOf(host);
  const next = nextItem(course, present);
  if (word === 'next')
    return next ? start(context, next) : out('You have done it all. drill random --seed N draws a new incident.\n');
  if (word !== undefined) return start(context, itemNamed(course, word));
  if (!shell.terminal || context.stdout.kind !== 'terminal' || context.jobPid !== undefined)
    return out(courseList(host, false));
  const { items, ...menu } = courseMenu(host, course, next);
  const item = items[(await shell.terminal.choose(menu, signal)) ?? -1];
  return item && start(context, item);
}

export async function drill(context: ShellContext): Promise<unknown> {
  const { host } = context.partition;
  const [name, flag, value, ...rest] = context.args;
  if (name === 'list' && (flag ?? '--json') === '--json' && value === undefined)
    return context.out(drillList(host, flag !== undefined));
  const isSeeded = flag === '--seed' && value !== undefined && rest.length === 0;
  if (name === undefined || name === 'list' || (flag !== undefined && !isSeeded))
    throw misuse(context, "give one action, or a drill's name");
  // Nothing typed in this shell reaches the host's files, so a trainer's own drill starts from outside.
  if (name !== 'random' && !builtIn(host, 'drills').has(name))
    throw new UserError(`there is no drill or action "${name}"; drill list shows the drills`);
  return start(context, { kind: 'drill', name, seed: isSeeded ? parseCount(value, '--seed', 0, 2 ** 32 - 1) : 1 });
}
