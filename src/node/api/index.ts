// The package's public interface. It is a promise to other people's programs, so it stays small.
import { parseChoice, parseCount, parseNumber } from '../../base/sizes.ts';
import { labCommand } from '../../lab/command.ts';
import { SYSTEMS } from '../../machine/spec.ts';
import { temporaryPartition } from '../../partition/open.ts';
import { LONGEST_SLEEP } from '../../shell/builtins/job-control.ts';
import { Session } from '../../shell/session.ts';
import { LEVEL_NAMES } from '../../tunables/levels.ts';
import { nodeHost } from '../host.ts';
import type { Boot } from './types.ts';

export type * from './types.ts';

export const boot: Boot = async (options = {}) => {
  if (options.level !== undefined) parseChoice(options.level, 'level', LEVEL_NAMES);
  if (options.system !== undefined) parseChoice(options.system, 'system', SYSTEMS);
  if (options.seed !== undefined) parseCount(String(options.seed), 'seed', 0, 2 ** 32 - 1);
  const partition = await temporaryPartition(nodeHost, options);
  const session = new Session(partition, { extra: { Practice: [labCommand] } });
  const never = new AbortController().signal;
  return {
    run: (commands, { input, signal = never } = {}) => session.run(commands, signal, input),
    advance: async (seconds) =>
      partition.clock.sleep(parseNumber(seconds.toFixed(6), 'seconds', 0, LONGEST_SLEEP), never),
    close: () => session.close(),
  };
};
