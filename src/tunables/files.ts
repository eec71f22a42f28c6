// What a tunables file means: the changes it asks for, and the file that describes a machine.
import { catalogue, findTunable, isStatic, isSupported, needsBoot, type Tunable } from './catalogue.ts';
import { applied, type Change, check, describeViolation, parseValue } from './check.ts';
import { LEVELS, TUNING_COMMANDS } from './levels.ts';
import { type Entry, formatStanzas, parseStanzas, type Stanzas } from './stanza.ts';
import { defaultOf, type Settings, settingOf, type Tuning } from './values.ts';

export const TUNABLES_FOLDER = '/etc/tunables';
export const NEXTBOOT = `${TUNABLES_FOLDER}/nextboot`;
export const NEXT_LIVE_UPDATE = `${TUNABLES_FOLDER}/nextliveupdate`;
export const LASTBOOT = `${TUNABLES_FOLDER}/lastboot`;
export const LASTBOOT_LOG = `${LASTBOOT}.log`;

/** Valid on AIX, and outside what is simulated. */
export const OTHER_STANZAS = ['info', 'raso', 'no', 'nfso'];

export interface Reading {
  /** The valid changes. Each one left out has its line in `errors`. */
  changes: Change[];
  warnings: string[];
  errors: string[];
}

function listedChanges(tuning: Tuning, text: string): Reading {
  const { stanzas, malformed } = parseStanzas(text);
  const errors = malformed.map(({ line, text }) => `Syntax error in line ${line}: ${text}`);
  const reading: Reading = { changes: [], warnings: [], errors };
  for (const [stanza, entries] of stanzas) {
    const command = TUNING_COMMANDS.find((name) => name === stanza);
    if (!command && !OTHER_STANZAS.includes(stanza)) reading.warnings.push(`Warning: unknown stanza ${stanza}`);
    for (const [name, entry] of command ? entries : []) {
      const tunable = findTunable(tuning.level, name, command);
      const value = parseValue(entry.value);
      if (!tunable) reading.warnings.push(`Warning: unknown parameter ${name} in stanza ${stanza}`);
      else if (
        isStatic(tunable) ||
        !(isSupported(tunable, tuning) || needsBoot(tunable)) ||
        ['STATIC', 'RESTRICTED'].includes(entry.value)
      )
        continue;
      else if (value !== undefined || entry.value === 'DEFAULT') reading.changes.push({ tunable, value });
      else errors.push(`${stanza}: 1485-111 Invalid value ${entry.value} for tunable ${name}`);
    }
  }
  return reading;
}

/** Reads a file as a boot does: what breaks a rule is dropped and reported, and the rest stands. */
export function readTunablesFile(tuning: Tuning, text: string): Reading {
  const reading = listedChanges(tuning, text);
  for (let broken = check(tuning, reading.changes); broken; broken = check(tuning, reading.changes)) {
    const { name } = broken;
    const [dropped] = reading.changes.splice(
      reading.changes.findIndex((change) => change.tunable.name === name),
      1,
    );
    reading.errors.push(`${dropped.tunable.command}: ${describeViolation(broken)}`);
  }
  return reading;
}

/** The machine as a boot finds it: nothing set, and no workload's pages pinned. */
export const untuned = (tuning: Tuning): Tuning => ({
  ...tuning,
  settings: {},
  pinned: Math.min(tuning.pinned, Math.floor(tuning.frames * 0.15)),
});

/** The settings that a boot with this nextboot file would give. */
export function nextbootSettings(tuning: Tuning, text: string): Settings {
  return applied({}, readTunablesFile(untuned(tuning), text).changes);
}

/** `changed`: only what differs from the default. `values`: all, as numbers. `defaults`: all, with DEFAULT. */
export type SaveStyle = 'changed' | 'values' | 'defaults';

function savedEntry(tuning: Tuning, tunable: Tunable, style: SaveStyle): Entry | undefined {
  const value = settingOf(tuning, tunable);
  const restricted = tunable.visibility !== 'listed';
  if (value !== defaultOf(tuning, tunable)) {
    return { value: String(value), comment: restricted ? 'RESTRICTED not at default value' : undefined };
  }
  if (style === 'changed' || tunable.visibility === 'hidden') return undefined;
  if (isStatic(tunable)) return { value: 'STATIC', comment: `${value} (never restored)` };
  if (style === 'defaults') return { value: 'DEFAULT', comment: String(value) };
  return { value: String(value), comment: restricted ? 'RESTRICTED DEFAULT VALUE' : 'DEFAULT VALUE' };
}

export function writeTunablesFile(tuning: Tuning, style: SaveStyle, description = ''): string {
  const info = new Map<string, Entry>([['AIX_level', { value: LEVELS[tuning.level].fileset }]]);
  info.set('Kernel_type', { value: 'MP64' });
  if (description) info.set('Description', { value: description.replace(/["#\n]/g, ' ') });
  const stanzas: Stanzas = new Map([['info', info]]);
  for (const command of TUNING_COMMANDS) {
    const entries = new Map<string, Entry>();
    for (const tunable of catalogue(tuning.level, command)) {
      const entry = savedEntry(tuning, tunable, style);
      if (entry) entries.set(tunable.name, entry);
    }
    stanzas.set(command, entries);
  }
  return formatStanzas(stanzas);
}
