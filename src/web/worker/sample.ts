// The sample recording: nmon, run on a simulated machine whose backup pushes its database out of memory.
import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { Partition } from '../../partition/partition.ts';
import { Session } from '../../shell/session.ts';
import { newInstallation } from '../../store/installation.ts';
import { builtInMachine, DEFAULT_MACHINE, withOptions } from '../../store/machines.ts';

const STEPS = [
  'sim start heap name=orders size=400M touch=200 hot=30%; sleep 20; nmon -t -I 0 -F /tmp/sample -s 30 -c 60; sleep 240',
  'sim start heap name=reports size=80M grow=1M touch=20; sleep 420',
  'sim start reader name=backup size=850M rate=15M; sleep 160',
  'sleep 160',
  'sleep 160',
  'sim stop backup; sleep 300',
  'wait',
];

export async function sampleRecording(host: Host, progress: (share: number) => void): Promise<string> {
  const hardware = { level: '5.3', memory: '1G', pagingSpace: '2G' } as const;
  const spec = withOptions({ ...builtInMachine(host, DEFAULT_MACHINE), workloads: [] }, hardware);
  const partition = await Partition.boot(host, newInstallation({ ...spec, hostname: 'simulated-sample' }), 1);
  const session = new Session(partition, { rehearsal: true });
  const run = async (commands: string): Promise<string> => {
    const { status, stdout, stderr } = await session.run(commands, new AbortController().signal);
    if (status !== 0) throw new UserError(`the sample could not be made: ${stderr}`);
    return stdout;
  };
  for (const [index, step] of STEPS.entries()) {
    await run(step);
    progress((index + 1) / STEPS.length);
  }
  return run('cat /tmp/sample').finally(() => session.close());
}
