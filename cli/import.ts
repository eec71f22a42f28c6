import { advise, sourceLines } from '../src/analysis/advice/advise.ts';
import { twinOf } from '../src/analysis/twin/twin.ts';
import { UsageError } from '../src/base/errors.ts';
import { lines, wrap } from '../src/base/text.ts';
import { nodeHost } from '../src/node/host.ts';
import { explainPartition } from '../src/partition/measure.ts';
import { Partition, storable } from '../src/partition/partition.ts';
import { newInstallation } from '../src/store/installation.ts';
import { describeMachine } from '../src/store/machines.ts';
import { createProfile, profileDocument } from '../src/store/profiles.ts';
import { read } from './captures.ts';
import { print } from './process.ts';
import type { Given } from './subcommand.ts';

export async function runImport(given: Given): Promise<void> {
  const { profile } = given.text;
  if (profile === undefined) throw new UsageError('import needs --profile NAME');
  profileDocument(profile);
  const facts = await read(given);
  const assumed: string[] = [];
  const spec = twinOf(facts, assumed);
  // Booted first, so that a twin that cannot boot is not stored.
  const twin = await Partition.boot(nodeHost, newInstallation(spec), 1);
  const { installation } = twin;
  const advice = advise(facts);
  const [real, shown] = [advice, explainPartition(twin)].map(({ findings }) => findings.map(({ id }) => id));
  const differs = real.length > 0 && !shown.includes(real[0]);
  await createProfile(nodeHost, profile, storable(installation), given.has('force'));
  print(
    lines([
      ...sourceLines({ ...advice, assumed }),
      '',
      ...(differs ? wrap(`The files show ${real[0]}, and on the twin sim why says ${shown[0]}.`) : []),
      ...wrap(spec.description ?? ''),
      `Created ${profile}: ${describeMachine(spec)}.`,
      `Start it with: aixsim --profile ${profile}`,
    ]),
  );
}
