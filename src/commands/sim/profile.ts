import { UserError } from '../../base/errors.ts';
import { lines } from '../../base/text.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { storable } from '../../partition/partition.ts';
import { buildBootImage } from '../../store/installation.ts';
import { createProfile, profileNames, readProfile } from '../../store/profiles.ts';
import { NEXTBOOT, writeTunablesFile } from '../../tunables/files.ts';
import type { Command, Context } from '../command.ts';
import { misuse } from '../flags.ts';

async function save(context: Context, name: string): Promise<void> {
  const { partition } = context;
  const installation = storable(partition.installation);
  installation.files[NEXTBOOT] = writeTunablesFile(tuningOf(context.m), 'changed');
  buildBootImage(installation);
  await context.hold(createProfile(partition.host, name, installation, true));
  if (name === partition.profile) {
    partition.installation.files[NEXTBOOT] = installation.files[NEXTBOOT];
    partition.installation.bootImage = installation.bootImage;
  }
  await context.out(`Saved the profile ${name}\n`);
}

async function load(context: Context, name: string): Promise<void> {
  const { partition } = context;
  await partition.reboot(context.signal, readProfile(partition.host, name));
  partition.profile = name;
  partition.marks.clear();
  await context.out(`Booted the profile ${name}\n`);
}

export const profile: Command = {
  name: 'profile',
  synopsis: ['save Name', 'load Name', 'list'],
  summary: 'store this machine, or boot a stored one',
  manual:
    "save stores the machine with its current tunables as the next boot's, replacing any profile of that name. load boots another profile in this shell.",
  complete: ([action], { host }) => (action === undefined ? ['save', 'load', 'list'] : profileNames(host)),
  async run(context) {
    const [action, name, extra] = context.args;
    if (action === 'list' && name === undefined) return context.out(lines(profileNames(context.partition.host)));
    if (!['save', 'load'].includes(action) || name === undefined || extra !== undefined)
      throw misuse(context, 'give an action and a name');
    if (context.shell.rehearsal) throw new UserError('a trial run cannot use the store');
    return action === 'save' ? save(context, name) : load(context, name);
  },
};
