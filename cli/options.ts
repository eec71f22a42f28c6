import { LEVEL_NAMES } from '../src/tunables/levels.ts';

export const text = (describe: string) => ({ type: 'string', requiresArg: true, describe }) as const;
export const flag = (describe: string) => ({ type: 'boolean', describe }) as const;

export const JSON_OPTION = { json: flag('print one JSON value') };
export const COMMAND_OPTION = { c: text('run these commands and exit') };
export const COPY_OPTION = { copy: text('put a file or folder into /tmp on the machine; may be repeated') };

export const MACHINE_OPTIONS = {
  profile: text('a stored machine; created on first use'),
  machine: text('a built-in machine, or a machine file'),
  level: text(`the AIX level: ${LEVEL_NAMES.join(', ')}`),
  system: text('full (the default), or bare: a token kernel'),
  memory: text('real memory, such as 4G'),
  expansion: text('expand that memory by a factor, such as 1.5'),
  cpus: text('logical CPUs'),
  'paging-space': text('the size of hd6, such as 2G'),
  seed: text('the random seed (default 1)'),
  speed: text('simulated seconds a real second, or max'),
};
