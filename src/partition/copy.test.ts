import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { MB } from '../base/sizes.ts';
import { advance } from '../machine/advance.ts';
import { boot } from '../machine/boot.ts';
import { launchOf } from '../machine/processes/launch.ts';
import { SECOND } from '../machine/timers.ts';
import { copyWithMachine } from './copy.ts';

const SPEC = { name: 'copy', level: '5.3', memory: '200M', mediumPages: true, warmup: 2 };

test.each([
  [1, 7],
  [24, 7],
  [24, 300],
])('a copy equals a clone, and shares nothing, with %i CPUs and a file of %i MB', (cpus, megabytes) => {
  const launches = [
    { kind: 'heap', size: 30 * MB, touch: 2000, psize: '64K' },
    { kind: 'reader', size: megabytes * MB, rate: 150 * MB },
  ].map(launchOf);
  const state = { machine: boot({ ...SPEC, cpus, pagingSpaces: [{ name: 'hd6', size: '1G' }] }, {}, 1, launches) };
  const clone = structuredClone(state);
  const copy = copyWithMachine(state);
  expect(isDeepStrictEqual(copy, clone)).toBe(true);
  advance(copy.machine, copy.machine.time + SECOND);
  expect(isDeepStrictEqual(state, clone)).toBe(true);
});
