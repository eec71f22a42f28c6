// vmo, ioo and schedo: one command, over three lists of tunables.

import { UserError } from '../../base/errors.ts';
import { lines, splitAssignment } from '../../base/text.ts';
import { editionOf } from '../../machine/spec.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { catalogue, findTunable, type Tunable } from '../../tunables/catalogue.ts';
import { type Change, parseValue } from '../../tunables/check.ts';
import { LEVELS, type TuningCommand } from '../../tunables/levels.ts';
import { type Command, type Context, onDemand } from '../command.ts';
import { misuse, parseFlags, usageOf } from '../flags.ts';
import { changeTunables, liveUpdateFlag, resets, type Scope, scopeOf } from './change.ts';
import { assignments, characteristics, helpFor, spreadsheet, type Views } from './listings.ts';
import { requestsOf } from './requests.ts';

const MANUAL = `-a lists every tunable; -o NAME shows one. -L adds defaults and ranges, and -x gives the same with commas. -h NAME says what a tunable does, and whether aixsim models it.
-o NAME=VALUE sets a tunable, -d NAME resets one, and -D resets all. The changes of one command are checked together.
A change lasts until the next boot. With -p it also goes into /etc/tunables/nextboot; with -r it goes only there. Tunables of type B need -r, then bosboot -a and a reboot.
From AIX 6.1, restricted tunables are listed only with -F, and -p or -r asks before changing one. -y answers yes. On 7.3, -K goes with -p or -r, and writes /etc/tunables/nextliveupdate too.`;

function named(context: Context, command: TuningCommand, name: string): Tunable {
  const level = editionOf(context.m.spec);
  const tunable = findTunable(level, name, command);
  if (tunable) return tunable;
  const stem = name.toLowerCase().replace(/%$/, '');
  const near = findTunable(level, name) ?? catalogue(level).find((other) => other.name.toLowerCase().startsWith(stem));
  context.shell.hint(
    near ? `try: ${near.command} -o ${near.name}` : `${command} -a lists the tunables of AIX ${context.m.spec.level}`,
  );
  throw new UserError(`1485-110 Invalid tunable name ${name}`);
}

function changeOf(tunable: Tunable, text: string): Change {
  const megabytes = tunable.name === 'lgpg_size' ? /^(\d{1,9})M$/i.exec(text)?.[1] : undefined;
  const value = megabytes ? BigInt(megabytes) << 20n : parseValue(text);
  if (value !== undefined) return { tunable, value };
  throw new UserError(`1485-111 Invalid value ${text} for tunable ${tunable.name}\nThe value must be a whole number`);
}

function display(context: Context, flag: string, tunables: Tunable[], whole: boolean, scope: Scope): string[] {
  const views: Views = { current: tuningOf(context.m), nextboot: context.partition.nextboot() };
  if (flag === 'L') return characteristics(views, tunables, whole);
  if (flag === 'x') return spreadsheet(views, tunables, whole);
  if (flag !== 'h') return assignments(views, tunables, whole, scope);
  return whole ? [usageOf(context.command), `man ${context.name} explains the flags.`] : helpFor(views, tunables[0]);
}

async function run(context: Context, command: TuningCommand): Promise<void> {
  const level = editionOf(context.m.spec);
  const args = context.args.flatMap((word) => /^(-[Lxh])([a-z%][\w%]{3,})$/.exec(word)?.slice(1) ?? word);
  const flags = parseFlags(
    context,
    `ao:d:DLxhpry${LEVELS[level].restrictedTunables ? 'F' : ''}${liveUpdateFlag(context)}`,
    '',
    args,
  );
  const scope = scopeOf(context, flags);
  const requests = requestsOf(context, flags);
  if (requests.length === 0) throw misuse(context, 'A flag is required.');

  const shown = (visibility: string): Tunable[] =>
    catalogue(level, command).filter((one) => one.visibility === visibility);
  const all = [...shown('listed'), ...(flags.has('F') ? shown('restricted') : [])];
  const changes = new Map<Tunable, Change>();
  const displays: [flag: string, tunable?: Tunable][] = [];
  for (const request of requests) {
    const [name, value] = request.flag === 'o' ? splitAssignment(request.name ?? '') : [request.name];
    const tunable = name === undefined ? undefined : named(context, command, name);
    if (request.flag === 'D')
      for (const change of resets(context, scope, flags.has('K'), command)) changes.set(change.tunable, change);
    else if (tunable && request.flag === 'd') changes.set(tunable, { tunable, value: undefined });
    else if (tunable && value !== undefined) changes.set(tunable, changeOf(tunable, value));
    else displays.push([request.flag, tunable]);
  }
  await changeTunables(context, [...changes.values()], scope, flags.has('y'), flags.has('K'));
  for (const [index, [flag, tunable]] of displays.entries()) {
    const rows = display(context, flag, tunable ? [tunable] : all, !tunable, scope);
    const underOneHeading = flag === 'L' && tunable && displays[index - 1]?.[0] === 'L' && displays[index - 1][1];
    await context.out(lines(underOneHeading ? rows.slice(3) : rows));
  }
}

function tuningCommand(name: TuningCommand, summary: string): Command {
  return {
    name,
    folder: '/usr/sbin',
    rootOnly: true,
    synopsis: [
      '[-p|-r] [-y] {-o Tunable[=Newvalue]}',
      '[-p|-r] [-y] {-d Tunable}',
      '[-p|-r] [-y] -D',
      '[-p|-r] [-F] -a',
      '-h [Tunable]',
      '[-F] -L [Tunable]',
      '[-F] -x [Tunable]',
    ],
    summary,
    manual: MANUAL,
    complete: (words, partition) =>
      /^-\w*[odLxh]$/.test(words.at(-1) ?? '')
        ? catalogue(editionOf(partition.machine.spec), name).map((one) => one.name)
        : [],
    run: (context) => run(context, name),
  };
}

const inertCommand = (name: string, subject: string): Command => ({
  ...tuningCommand('ioo', `show or store the ${subject} tunables, which have no effect here`),
  name,
  manual: 'The flags are those of vmo. Only the common tunables are listed.',
  complete: undefined,
  run: onDemand(() => import('./inert.ts'), 'run'),
});

export const INERT_COMMANDS = [
  inertCommand('no', 'network'),
  inertCommand('nfso', 'NFS'),
  inertCommand('raso', 'reliability'),
];
export const vmo = tuningCommand('vmo', 'show or change the tunables of the virtual memory manager');
export const ioo = tuningCommand('ioo', 'show or change the I/O tunables: read-ahead, write-behind, buffers');
export const schedo = tuningCommand('schedo', 'show or change the scheduler and load control tunables');
