// bosboot, reboot and shutdown.
import { UserError } from '../../base/errors.ts';
import { lines } from '../../base/text.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { planBoot } from '../../partition/boot-tunables.ts';
import type { Partition } from '../../partition/partition.ts';
import { catalogue } from '../../tunables/catalogue.ts';
import { settingOf } from '../../tunables/values.ts';
import { type Command, type Context, ROOT_TOOL } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { bosboot as writeBootImage } from '../tuning/change.ts';

/** The values that were set on the running machine, and that the next boot would not set. */
export function lostAtBoot(partition: Partition): string[] {
  const now = tuningOf(partition.machine);
  const next = { ...now, settings: planBoot(partition.installation).settings };
  const changed = catalogue(now.level).filter(({ name }) => now.settings[name] !== partition.bootSettings[name]);
  const lost = changed.filter((tunable) => settingOf(now, tunable) !== settingOf(next, tunable));
  return lost.map((tunable) => `${tunable.name}=${settingOf(now, tunable)}`);
}

async function restart(context: Context): Promise<void> {
  const lost = lostAtBoot(context.partition);
  await context.out(lines(['Rebooting . . .']));
  await context.partition.reboot(context.signal);
  if (lost.length > 0) context.shell.hint(`set without -p, and so lost: ${lost.join(' ')}`);
}

export const bosboot: Command = {
  ...ROOT_TOOL,
  name: 'bosboot',
  synopsis: ['-a [-d Device]'],
  summary: 'write the boot image, which holds the type B tunables',
  async run(context) {
    const flags = parseCall(context, 'ad:', 'bDIklLMpqTv');
    if (!flags.has('a')) throw misuse(context, 'The -a flag is required.');
    const device = flags.value('d')?.replace(/^\/dev\//, '') ?? 'ipldevice';
    if (device !== 'ipldevice' && device !== context.m.pagingSpaces[0].disk.name)
      throw new UserError(`Invalid or no boot device specified: ${device}`);
    await writeBootImage(context);
  },
};

export const reboot: Command = {
  ...ROOT_TOOL,
  name: 'reboot',
  synopsis: ['[-q]'],
  summary: 'restart the simulated machine',
  manual: 'Ends every job and workload, and applies /etc/tunables/nextboot. The shell stays connected.',
  async run(context) {
    parseCall(context, 'q', 'lnt');
    await restart(context);
  },
};

export const shutdown: Command = {
  ...ROOT_TOOL,
  name: 'shutdown',
  synopsis: ['-Fr [now]'],
  summary: 'restart the simulated machine',
  async run(context) {
    const flags = parseCall(context, 'Fr', 'dhiklmptuv', 0, 1);
    if (!flags.has('r')) throw notSimulated('halting (shutdown -Fr restarts, and exit leaves)');
    if (!['now', '+0', undefined].includes(flags.operands[0])) throw notSimulated('a delay');
    await restart(context);
  },
};
