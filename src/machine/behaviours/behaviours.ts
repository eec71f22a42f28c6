// Every kind of workload, and how `sim start` spells one.

import { UserError } from '../../base/errors.ts';
import { parseChoice } from '../../base/sizes.ts';
import { lookup, splitAssignment } from '../../base/text.ts';
import type { Request } from '../processes/request.ts';
import type { Behaviour } from './behaviour.ts';
import { type FinderRequest, finder } from './finder.ts';
import { heap, leak } from './heap.ts';
import type { HeapRequest } from './heap-state.ts';
import { COMMON_OPTIONS } from './options.ts';
import { type SpawnerRequest, spawner } from './spawner.ts';
import { copy, readerOrWriter, type StreamRequest } from './stream.ts';
import { type SyncRequest, sync } from './sync.ts';

export type Workload = HeapRequest | StreamRequest | SyncRequest | SpawnerRequest | FinderRequest;

export const BEHAVIOURS: Record<string, Behaviour> = {
  heap,
  reader: readerOrWriter,
  writer: readerOrWriter,
  leak,
  spawner,
  finder,
  copy,
  sync,
};

export const WORKLOAD_KINDS = Object.keys(BEHAVIOURS).filter((kind) => BEHAVIOURS[kind].options);

const parsersOf = (kind: string): Record<string, (text: string, name: string) => unknown> => ({
  ...BEHAVIOURS[kind].options,
  ...COMMON_OPTIONS,
});

export const optionsOf = (kind: string): string[] | undefined =>
  WORKLOAD_KINDS.includes(kind) ? Object.keys(parsersOf(kind)) : undefined;

export function parseWorkload([first = '', ...words]: readonly string[]): Workload {
  const kind = parseChoice(first, 'workload', WORKLOAD_KINDS);
  const parsers = parsersOf(kind);
  const request: Request = { kind };
  for (const [name, value] of words.map(splitAssignment)) {
    const parse = lookup(parsers, name);
    if (!parse) throw new UserError(`${kind} has no option "${name}"; it takes ${Object.keys(parsers).join(', ')}`);
    if (value === undefined) throw new UserError(`${name} needs a value, as in ${name}=VALUE`);
    if (name in request) throw new UserError(`${name} is given twice`);
    Object.assign(request, { [name]: parse(value, name) });
  }
  BEHAVIOURS[kind].check?.(request);
  return request as Workload;
}
