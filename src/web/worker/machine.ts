// The running machine and its shell, behind the page's terminal.

import { UserError } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { explained, ShortOfMemory } from '../../base/host-memory.ts';
import { Condition } from '../../base/interrupt.ts';
import type { Command } from '../../commands/command.ts';
import { parseSpeed } from '../../commands/sim/sim.ts';
import { Connection } from '../../link/connection.ts';
import { extraCommands } from '../../link/extra-commands.ts';
import { greetingOf } from '../../link/greeting.ts';
import type { Reply, Request } from '../../link/protocol.ts';
import type { MachineWords } from '../../link/start-options.ts';
import { startOptions } from '../../link/start-options.ts';
import { Files } from '../../partition/files.ts';
import { historyOf } from '../../partition/history.ts';
import { openPartition, temporaryPartition } from '../../partition/open.ts';
import { Partition, storable } from '../../partition/partition.ts';
import { startDrill } from '../../practice/drill.ts';
import { readDrill } from '../../practice/drill-file.ts';
import { Session } from '../../shell/session.ts';
import { newInstallation } from '../../store/installation.ts';
import { findProfile, profileText } from '../../store/profiles.ts';
import type { Choice } from '../choice.ts';
import { wordsFor } from '../choice.ts';
import { copyDropped, textFilesOf } from './machine-files.ts';
import { practiceIn } from './practice.ts';

/** Output waits once this many characters are on their way to the screen. */
const MOST_UNSHOWN = 2 ** 16;
const TWIN_NOTE = 'This is the twin of your machine. profile save NAME keeps it in this browser.';

interface Started {
  partition: Partition;
  drill?: Command;
  greeting?: string[];
}

async function open(host: Host, { words, drill, example, twin }: Choice): Promise<Started> {
  const { signal } = new AbortController();
  const options = startOptions(words);
  const { seed = 1 } = options;
  if (drill !== undefined) {
    const { partition, command, brief } = await startDrill(host, readDrill(host, drill, seed), seed, signal);
    return { partition, drill: command, greeting: brief };
  }
  // The shell goes to an example by `learn`, from a machine that stores nothing.
  if (example !== undefined) return { partition: await temporaryPartition(host, options), greeting: [] };
  return { partition: await (twin ? Partition.boot(host, newInstallation(twin), seed) : openPartition(host, options)) };
}

export async function startMachine(host: Host, choice: Choice) {
  const { partition, drill, greeting } = await open(host, choice).catch((error) => {
    const isTooLarge = error instanceof RangeError || explained(error) instanceof ShortOfMemory;
    throw isTooLarge ? new UserError('it is too large for this tab; give it less memory') : error;
  });
  partition.clock.runInRealTime(startOptions(choice.words).speed);
  const drained = new Condition();
  let connection: Connection | undefined;
  let unshown = 0;
  const shown = (): Partition => connection?.shown() ?? partition;

  return {
    greeting: () => greetingOf(partition, choice.twin ? [TWIN_NOTE] : [], greeting),
    /** `show` resolves once the screen has caught up. */
    connect(show: (reply: Reply) => Promise<void>): void {
      const send = (reply: Reply): boolean => {
        const length = 'text' in reply ? reply.text.length + 20 : 0;
        unshown += length;
        void show(reply).then(() => {
          unshown -= length;
          if (unshown < MOST_UNSHOWN / 2) drained.notify();
        });
        return unshown < MOST_UNSHOWN;
      };
      connection = new Connection(partition, extraCommands(drill), { send, drained });
    },
    send: (request: Request): void => connection?.handle(request),
    setSpeed(speed: string): void {
      shown().clock.speed = parseSpeed(speed, 'speed');
    },
    copyIn: (dropped: [name: string, content: Blob][]) => copyDropped(shown(), dropped),
    textFiles: () => textFilesOf(shown()),
    readFile: (path: string) => new Files(shown(), '/', 'root').read(path),
    standing() {
      const shell = connection?.terminalShell();
      return { practice: shell && practiceIn(shell), history: historyOf(shown()) };
    },
    link: (): Choice => ({ words: { ...wordsFor(host, partition.installation.spec), seed: String(partition.seed) } }),
    /** What is stored may hold another tab's changes too. */
    profile(): { name: string; text: string } {
      const { profile, installation } = partition;
      const stored = profile === undefined ? undefined : findProfile(host, profile);
      return { name: profile ?? installation.spec.name, text: profileText(stored ?? storable(installation)) };
    },
  };
}

export type RunningMachine = Awaited<ReturnType<typeof startMachine>>;

/** As `aixsim OPTIONS -c COMMANDS` on a temporary machine. */
export async function runBatch(host: Host, commands: string, words: MachineWords) {
  const session = new Session(await temporaryPartition(host, startOptions(words)), {
    extra: extraCommands(),
    rehearsal: true,
  });
  const result = await session.run(commands, new AbortController().signal);
  await session.close();
  return result;
}
