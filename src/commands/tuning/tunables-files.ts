// tunsave, tunrestore, tuncheck, tunchange and tundefault.
import { UserError } from '../../base/errors.ts';
import { parseChoice } from '../../base/sizes.ts';
import { lines, splitAssignment } from '../../base/text.ts';
import { editionOf } from '../../machine/spec.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { planBoot } from '../../partition/boot-tunables.ts';
import { catalogue, findTunable, isStatic, needsBoot } from '../../tunables/catalogue.ts';
import { applied, type Change } from '../../tunables/check.ts';
import {
  NEXT_LIVE_UPDATE,
  NEXTBOOT,
  OTHER_STANZAS,
  type Reading,
  readTunablesFile,
  TUNABLES_FOLDER,
  untuned,
  writeTunablesFile,
} from '../../tunables/files.ts';
import { TUNING_COMMANDS } from '../../tunables/levels.ts';
import { editStanza, parseStanzas } from '../../tunables/stanza.ts';
import { defaultOf, settingOf, type Tuning } from '../../tunables/values.ts';
import { type Command, type Context, ROOT_TOOL } from '../command.ts';
import { exclusive, misuse, parseCall, required } from '../flags.ts';
import { changeTunables, liveUpdateFlag, offerBosboot, resets, type Scope, scopeOf } from './change.ts';

const pathOf = (name: string): string => (name.includes('/') ? name : `${TUNABLES_FOLDER}/${name}`);

const differs = (tuning: Tuning, { tunable, value }: Change): boolean =>
  (value ?? defaultOf(tuning, tunable)) !== settingOf(tuning, tunable);

/** Reads a file for the running machine, or with `r` for a boot, and reports what is wrong with it. */
async function checked(context: Context, text: string, scope: Scope): Promise<Reading> {
  const now = tuningOf(context.m);
  const reading = readTunablesFile(scope === 'r' ? untuned(now) : now, text);
  if (scope !== 'r') {
    const tooLate = reading.changes.filter((change) => needsBoot(change.tunable) && differs(now, change));
    reading.errors.push(
      ...tooLate.map(({ tunable }) => `${tunable.command}: Tunable ${tunable.name} can only be changed with -r`),
    );
    reading.changes = reading.changes.filter((change) => !needsBoot(change.tunable) && differs(now, change));
  }
  await context.err(lines([...reading.warnings, ...reading.errors]));
  return reading;
}

export const tunsave: Command = {
  ...ROOT_TOOL,
  name: 'tunsave',
  synopsis: ['[-a|-A] -f|-F File [-d Description]'],
  summary: 'write the current tunables to a file',
  manual:
    'Without -a or -A, only values that differ from their defaults are written. -a adds the rest as DEFAULT, and -A as numbers. -f refuses to overwrite a file; -F does not. A name without a slash is in /etc/tunables.',
  async run(context) {
    const flags = parseCall(context, 'aAf:F:d:', 't');
    exclusive(context, flags, 'a', 'A');
    exclusive(context, flags, 'f', 'F');
    const path = pathOf(flags.value('F') ?? required(context, flags, 'f'));
    if (!flags.has('F') && context.files.find(path)) throw new UserError(`${path} already exists; -F overwrites it`);
    const style = flags.has('A') ? 'values' : flags.has('a') ? 'defaults' : 'changed';
    await context.files.write(path, writeTunablesFile(tuningOf(context.m), style, flags.value('d')));
  },
};

export const tunrestore: Command = {
  ...ROOT_TOOL,
  name: 'tunrestore',
  synopsis: ['[-r] -f File'],
  summary: 'set tunables from a file',
  manual:
    'Sets each valid value that the file lists, and reports the rest. With -r nothing changes now: a file without errors replaces /etc/tunables/nextboot.',
  async run(context) {
    const flags = parseCall(context, `rf:${liveUpdateFlag(context)}`, 'R');
    scopeOf(context, flags);
    const text = context.files.read(pathOf(required(context, flags, 'f')));
    const { changes, errors } = await checked(context, text, flags.has('r') ? 'r' : '');
    if (!flags.has('r')) await changeTunables(context, changes, '', true);
    else if (errors.length === 0) {
      await context.files.write(NEXTBOOT, text);
      if (flags.has('K')) await context.files.write(NEXT_LIVE_UPDATE, text);
      const asked = { ...tuningOf(context.m), settings: applied({}, changes) };
      const image = { ...asked, settings: planBoot(context.partition.installation).settings };
      const stale = catalogue(asked.level).some(
        (one) => needsBoot(one) && settingOf(asked, one) !== settingOf(image, one),
      );
      if (stale) await offerBosboot(context, false);
    }
    return errors.length > 0 ? 1 : 0;
  },
};

export const tuncheck: Command = {
  ...ROOT_TOOL,
  name: 'tuncheck',
  synopsis: ['[-r|-p] -f File'],
  summary: 'check a tunables file without applying it',
  manual: 'Checks ranges and dependencies against the running machine; with -r, as a boot would; with -p, both.',
  async run(context) {
    const flags = parseCall(context, `rpf:${liveUpdateFlag(context)}`);
    const text = context.files.read(pathOf(required(context, flags, 'f')));
    const scope = scopeOf(context, flags);
    let { errors } = await checked(context, text, scope);
    if (scope === 'p' && errors.length === 0) {
      errors = readTunablesFile(untuned(tuningOf(context.m)), text).errors;
      await context.err(lines(errors));
    }
    if (errors.length > 0) throw new UserError('Checking failed');
    await context.out('Checking successful\n');
  },
};

function requestedValues(context: Context, stanza: string, assignments: string[], reset: boolean): Map<string, string> {
  const command = TUNING_COMMANDS.find((name) => name === stanza);
  const level = editionOf(context.m.spec);
  const all =
    reset && command ? catalogue(level, command).filter((one) => !isStatic(one) && one.visibility !== 'hidden') : [];
  const values = new Map(all.map(({ name }) => [name, 'DEFAULT']));
  for (const [name, value] of assignments.map(splitAssignment)) {
    if (value === undefined || !/^[\w%]+$/.test(name) || !/^[\w.-]*$/.test(value))
      throw misuse(context, `Expected Name=Value after -o: ${name}`);
    if (command && !findTunable(level, name, command)) throw new UserError(`1485-110 Invalid tunable name ${name}`);
    values.set(name, value);
  }
  return values;
}

export const tunchange: Command = {
  ...ROOT_TOOL,
  name: 'tunchange',
  synopsis: ['-f File -t Stanza {-o Name=Value}', '-f File -t Stanza -D', '-f File -m File2'],
  summary: 'edit a tunables file',
  manual:
    'Changes the file only, and does not check values: tuncheck does that. -D sets a stanza to DEFAULT; -m merges File2 in.',
  async run(context) {
    const flags = parseCall(context, 'f:t:o:Dm:');
    exclusive(context, flags, 'm', 't');
    exclusive(context, flags, 'm', 'o');
    exclusive(context, flags, 'm', 'D');
    const path = pathOf(required(context, flags, 'f'));
    const other = flags.value('m');
    const edits = new Map<string, Map<string, string>>();
    if (other !== undefined) {
      for (const [stanza, entries] of parseStanzas(context.files.read(pathOf(other))).stanzas) {
        edits.set(stanza, new Map([...entries].map(([name, { value }]) => [name, value])));
      }
    } else if (flags.has('o') || flags.has('D')) {
      const stanza = parseChoice(required(context, flags, 't'), 'stanza', [...TUNING_COMMANDS, ...OTHER_STANZAS]);
      edits.set(stanza, requestedValues(context, stanza, flags.values('o'), flags.has('D')));
    } else throw misuse(context, 'One of -o, -D and -m is required.');
    if (context.files.find(path)) context.files.read(path);
    const target = context.files.writable(path);
    await context.partition.commit(({ files }) => {
      for (const [stanza, values] of edits) files[target] = editStanza(files[target] ?? '', stanza, values);
    });
  },
};

export const tundefault: Command = {
  ...ROOT_TOOL,
  name: 'tundefault',
  synopsis: ['[-r|-p]'],
  summary: 'reset the tunables of vmo, ioo and schedo',
  manual: 'The same as -D on all three commands.',
  async run(context) {
    const flags = parseCall(context, `rp${liveUpdateFlag(context)}`);
    const scope = scopeOf(context, flags);
    await changeTunables(context, resets(context, scope, flags.has('K')), scope, false, flags.has('K'));
  },
};
