// no, nfso and raso. Their tunables are listed, checked and stored, so that install steps run; none has any effect.

import { UserError } from '../../base/errors.ts';
import { lines, splitAssignment } from '../../base/text.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { needsBoot, parseRows, type Tunable } from '../../tunables/catalogue.ts';
import { parseValue } from '../../tunables/check.ts';
import { NEXT_LIVE_UPDATE, NEXTBOOT } from '../../tunables/files.ts';
import { nfso, no, raso } from '../../tunables/rows/inert.ts';
import { editStanza, parseStanzas } from '../../tunables/stanza.ts';
import { defaultOf, evaluate, type Settings, type Tuning } from '../../tunables/values.ts';
import type { Context } from '../command.ts';
import { misuse, parseFlags, usageOf } from '../flags.ts';
import { liveUpdateFlag, type Scope, scopeOf } from './change.ts';
import { assignments, characteristics, spreadsheet, type Views } from './listings.ts';
import { requestsOf } from './requests.ts';

const ROWS = { no, nfso, raso };
type Name = keyof typeof ROWS;

/** The listings are those of vmo and its kin, whose tunables name one of those commands. */
const tunablesOf = (name: Name): Tunable[] =>
  parseRows(ROWS[name]).map((row) => ({ ...row, command: 'ioo', visibility: 'listed' }));

const isInRange = (tuning: Tuning, tunable: Tunable, value: bigint | undefined): value is bigint =>
  value !== undefined &&
  value >= (evaluate(tuning, tunable.min) ?? value) &&
  value <= (evaluate(tuning, tunable.max) ?? value);

function settingsIn(tuning: Tuning, text: string, name: Name): Settings {
  const entries = parseStanzas(text).stanzas.get(name);
  return Object.fromEntries(
    tunablesOf(name).flatMap((tunable) => {
      const value = parseValue(entries?.get(tunable.name)?.value ?? '');
      return isInRange(tuning, tunable, value) ? [[tunable.name, value]] : [];
    }),
  );
}

function viewsOf({ m, partition }: Context, name: Name): Views {
  const [current, nextboot] = [partition.inert.text, partition.installation.files[NEXTBOOT] ?? ''].map((text) => ({
    ...tuningOf(m),
    settings: settingsIn(tuningOf(m), text, name),
  }));
  return { current, nextboot };
}

async function change(
  context: Context,
  name: Name,
  changes: Map<Tunable, string | undefined>,
  scope: Scope,
  live: boolean,
) {
  const { partition } = context;
  const tuning = tuningOf(context.m);
  const messages = [...changes].flatMap(([tunable, text]) => {
    const value = text === undefined ? defaultOf(tuning, tunable) : parseValue(text);
    if (!isInRange(tuning, tunable, value))
      throw new UserError(`1485-111 Invalid value ${text} for tunable ${tunable.name}`);
    if (needsBoot(tunable) && scope !== 'r') throw new UserError(`Tunable ${tunable.name} can only be changed with -r`);
    const setting = `Setting ${tunable.name} to ${value}`;
    return [...(scope === 'r' ? [] : [setting]), ...(scope ? [`${setting} in nextboot file`] : [])];
  });
  const values = new Map([...changes].map(([tunable, text]) => [tunable.name, text]));
  if (scope)
    await partition.commit(({ files }) => {
      for (const path of live ? [NEXTBOOT, NEXT_LIVE_UPDATE] : [NEXTBOOT])
        files[path] = editStanza(files[path] ?? '', name, values);
    });
  if (scope !== 'r') partition.inert.text = editStanza(partition.inert.text, name, values);
  context.shell.hint(`aixsim stores ${name}'s tunables, and they have no effect`);
  await context.out(lines(messages));
}

export async function run(context: Context): Promise<void> {
  const name = context.command.name as Name;
  const flags = parseFlags(context, `ao:d:DLxhpryF${liveUpdateFlag(context)}`);
  const scope = scopeOf(context, flags);
  const all = tunablesOf(name);
  const changes = new Map<Tunable, string | undefined>();
  const displays: [flag: string, tunable?: Tunable][] = [];
  const requests = requestsOf(context, flags);
  if (requests.length === 0) throw misuse(context, 'A flag is required.');
  for (const { flag, name: word } of requests) {
    const [wanted, value] = word === undefined ? [] : splitAssignment(word);
    const tunable = all.find((one) => one.name === wanted);
    if (wanted !== undefined && !tunable) throw new UserError(`1485-110 Invalid tunable name ${wanted}`);
    if (flag === 'D')
      for (const one of all.filter((each) => scope === 'r' || !needsBoot(each))) changes.set(one, undefined);
    else if (tunable && (flag === 'd' || value !== undefined)) changes.set(tunable, value);
    else displays.push([flag, tunable]);
  }
  if (changes.size > 0) await change(context, name, changes, scope, flags.has('K'));
  const views = viewsOf(context, name);
  for (const [flag, tunable] of displays) {
    const tunables = tunable ? [tunable] : all;
    const help = [
      tunable ? `Help for tunable ${tunable.name}:` : usageOf(context.command),
      'Stored but not modelled: changing it has no effect on the machine.',
    ];
    const listings: Record<string, typeof spreadsheet> = { L: characteristics, x: spreadsheet, h: () => help };
    await context.out(
      lines(listings[flag]?.(views, tunables, !tunable) ?? assignments(views, tunables, !tunable, scope)),
    );
  }
}
