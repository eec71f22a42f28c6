// Changing tunables, now or for the next boot. The changes of one command apply together or not at all.
import { UserError } from '../../base/errors.ts';
import { lines } from '../../base/text.ts';
import { applySettings } from '../../machine/reconfigure.ts';
import { editionOf } from '../../machine/spec.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { buildBootImage } from '../../store/installation.ts';
import { catalogue, isStatic, isSupported, needsBoot, type Tunable } from '../../tunables/catalogue.ts';
import { applied, type Change, check, completed, describeViolation } from '../../tunables/check.ts';
import { NEXT_LIVE_UPDATE, NEXTBOOT, untuned } from '../../tunables/files.ts';
import { LEVELS, TUNING_COMMANDS, type TuningCommand } from '../../tunables/levels.ts';
import { editStanza } from '../../tunables/stanza.ts';
import { defaultOf, type Tuning } from '../../tunables/values.ts';
import { type Context, confirm } from '../command.ts';
import { type Flags, misuse } from '../flags.ts';

/** `p`: now and at the next boot. `r`: at the next boot only. Empty: now only. */
export type Scope = 'p' | 'r' | '';

export const liveUpdateFlag = ({ m }: Context): string => (LEVELS[m.spec.level].liveUpdate ? 'K' : '');

export function scopeOf(context: Context, flags: Flags): Scope {
  if (flags.has('p') && flags.has('r')) throw misuse(context, 'The -p and -r flags cannot be used together.');
  if (flags.has('K') && !flags.has('p') && !flags.has('r')) throw misuse(context, 'The -K flag needs -p or -r.');
  return flags.has('p') ? 'p' : flags.has('r') ? 'r' : '';
}

function spell(changes: Change[], scope: Scope): string {
  const words = changes.map(({ tunable, value }) =>
    value === undefined ? `-d ${tunable.name}` : `-o ${tunable.name}=${value}`,
  );
  return [changes[0].tunable.command, ...(scope ? [`-${scope}`] : []), ...words].join(' ');
}

function checkTypes(context: Context, changes: Change[], scope: Scope): void {
  for (const { tunable } of changes) {
    const { name, command } = tunable;
    if (isStatic(tunable)) {
      if (catalogue(editionOf(context.m.spec)).some((other) => other.name === `${name}%`)) {
        context.shell.hint(`${name} follows ${name}%; try: ${command} -o ${name}%=NUMBER`);
      }
      throw new UserError(`Tunable ${name} is ${tunable.type === 'd' ? 'deprecated' : 'static'} and cannot be changed`);
    }
    if (!isSupported(tunable, { expanded: context.m.expansion !== undefined }) && !needsBoot(tunable))
      throw new UserError(`Tunable ${name} is not supported on this platform`);
    if (needsBoot(tunable) && scope !== 'r') {
      context.shell.hint(`try: ${spell(changes, 'r')}, then bosboot -a and reboot`);
      throw new UserError(`Tunable ${name} is of type Bosboot and can only be changed with -r`);
    }
  }
}

function checkValues(context: Context, tuning: Tuning, changes: Change[], scope: Scope): void {
  const violation = check(tuning, changes);
  if (!violation) return;
  const working = completed(tuning, changes);
  const command = changes[0].tunable.command;
  context.shell.hint(working ? `try: ${spell(working, scope)}` : `${command} -L ${violation.name} shows its range`);
  throw new UserError(describeViolation(violation));
}

function withChanges(nextboot: string, changes: Change[]): string {
  return TUNING_COMMANDS.reduce((text, command) => {
    const own = changes.filter(({ tunable }) => tunable.command === command);
    return own.length
      ? editStanza(text, command, new Map(own.map(({ tunable, value }) => [tunable.name, value?.toString()])))
      : text;
  }, nextboot);
}

/** The image has no contents here, so it is given the size of a real one. */
const BOOT_IMAGE_BLOCKS = 53_276;

export async function bosboot(context: Context): Promise<void> {
  await context.partition.commit(buildBootImage);
  await context.out(`\nbosboot: Boot image is ${BOOT_IMAGE_BLOCKS} 512 byte blocks.\n`);
}

export async function offerBosboot(context: Context, assumeYes: boolean): Promise<void> {
  await context.out('Warning: some changes will take effect only after a bosboot and a reboot\n');
  if (assumeYes || (await confirm(context, 'Run bosboot now?'))) await bosboot(context);
}

/** The changes that put every tunable in that scope back to its default. */
export function resets(context: Context, scope: Scope, liveUpdate: boolean, command?: TuningCommand): Change[] {
  const now = scope === 'r' ? {} : context.m.settings;
  const next = scope ? context.partition.nextboot().settings : {};
  const { partition } = context;
  const live = liveUpdate ? partition.nextboot(partition.installation.files[NEXT_LIVE_UPDATE] ?? '').settings : {};
  const isSet = ({ name }: Tunable): boolean => name in now || name in next || name in live;
  const tunables = catalogue(editionOf(context.m.spec), command).filter(isSet);
  return tunables
    .filter((tunable) => scope === 'r' || !needsBoot(tunable))
    .map((tunable) => ({ tunable, value: undefined }));
}

export async function changeTunables(
  context: Context,
  changes: Change[],
  scope: Scope,
  assumeYes: boolean,
  liveUpdate = false,
): Promise<void> {
  if (changes.length === 0) return;
  const { partition } = context;
  const checkAll = (nextboot?: string): void => {
    const next = partition.nextboot(nextboot);
    if (scope !== 'r') checkValues(context, tuningOf(context.m), changes, scope);
    if (scope) checkValues(context, { ...untuned(next), settings: next.settings }, changes, scope);
  };
  checkTypes(context, changes, scope);
  checkAll();
  const restricted = changes.flatMap(({ tunable }) => (tunable.visibility === 'restricted' ? tunable.name : []));
  if (restricted.length > 0 && scope && !assumeYes) {
    const question = `Modification to restricted tunable ${restricted.join(', ')}, confirmation required`;
    if (!(await confirm(context, question))) throw new UserError('Not confirmed; nothing was changed');
  }
  // Others may have changed the machine or its profile while the question was open, so check again.
  if (scope) {
    await partition.commit(({ files }) => {
      checkAll(files[NEXTBOOT] ?? '');
      files[NEXTBOOT] = withChanges(files[NEXTBOOT] ?? '', changes);
      if (liveUpdate) files[NEXT_LIVE_UPDATE] = withChanges(files[NEXT_LIVE_UPDATE] ?? '', changes);
    });
  }
  if (scope !== 'r') applySettings(context.m, applied(context.m.settings, changes));

  const tuning = tuningOf(context.m);
  const settings = changes.map(
    ({ tunable, value }) => `Setting ${tunable.name} to ${value ?? defaultOf(tuning, tunable)}`,
  );
  if (scope) await context.out(lines(settings.map((line) => `${line} in nextboot file`)));
  if (scope !== 'r') await context.out(lines(settings));
  if (restricted.length > 0) await context.out('Warning: a restricted tunable has been modified\n');
  if (changes.some(({ tunable }) => tunable.type === 'M'))
    context.shell.hint('this applies to file systems mounted from now on');
  if (changes.some(({ tunable }) => needsBoot(tunable))) await offerBosboot(context, assumeYes);
}
