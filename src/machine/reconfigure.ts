// Changes to a running machine: tunables, reserved memory, WLM classes and more memory.

import { UserError } from '../base/errors.ts';
import { formatSize, LARGE_PAGE_BYTES, PAGE } from '../base/sizes.ts';
import { numberOf, type Settings } from '../tunables/values.ts';
import { setHeapSize } from './behaviours/heap.ts';
import { providePool } from './expansion.ts';
import { newCap } from './memory/caps.ts';
import { KINDS, newFrameTable } from './memory/frames.ts';
import { newList } from './memory/lists.ts';
import { dealFrames, rowsFor } from './memory/pools.ts';
import { endProcess, startProcess } from './processes/lifecycle.ts';
import type { Process } from './processes/process.ts';
import { rouse } from './processes/threads.ts';
import { kernelOf, type MachineSpec, MOST_EXACT_FRAMES, memoryFramesOf } from './spec.ts';
import { resizedSrads } from './srads.ts';
import type { Machine } from './state.ts';
import { largePagesInUse, retune, tuningOf } from './tuning.ts';

const MOST_CLASSES = 16;

export function resizeHeap(m: Machine, process: Process, frames: number): void {
  setHeapSize(m, process, frames);
  rouse(m, process);
}

/** Takes memory out of the pools. What is not free now is taken as lrud frees it. */
export function reserve(m: Machine, name: 'lgpg' | 'rmss' | 'removed', bytes: number): void {
  const holder = m.processes.find((process) => process.role === 'reserve' && process.name === name);
  if (holder && bytes === 0) endProcess(m, holder);
  else if (holder) resizeHeap(m, holder, Math.ceil(bytes / PAGE / m.scale));
  else if (bytes > 0)
    startProcess(m, { kind: 'heap', name, size: bytes, pin: true, warm: true, cpu: 0.1 }, { role: 'reserve' });
  retune(m);
}

export function applySettings(m: Machine, settings: Settings): void {
  const inUse = largePagesInUse(m);
  if (numberOf({ ...tuningOf(m), settings }, 'lgpg_regions') < inUse)
    throw new UserError(`${inUse} large pages are in use; stop what uses them before lowering lgpg_regions`);
  m.settings = settings;
  retune(m);
  reserve(m, 'lgpg', numberOf(tuningOf(m), 'lgpg_regions') * LARGE_PAGE_BYTES);
}

export function addClass(m: Machine, name: string, limit: number): void {
  if (m.classes.length >= MOST_CLASSES) throw new UserError(`at most ${MOST_CLASSES} WLM classes are simulated`);
  const index = m.classes.length;
  m.classes.push({ name, index, limit, cap: newCap() });
  for (const pool of m.pools) for (let kind = 1; kind <= KINDS; kind++) pool.lists.push(newList(kind, index));
}

/** The machine's description with more memory, of which the kernel's tables take their usual share. */
export function withMemory(spec: MachineSpec, bytes: number): MachineSpec {
  const kernel = kernelOf(spec);
  const lruable = Math.floor((kernel.lruable * bytes) / PAGE / memoryFramesOf(spec));
  return {
    ...spec,
    ...(spec.srads && { srads: resizedSrads(spec.srads, bytes, spec.cpus) }),
    memory: formatSize(bytes),
    kernel: { ...kernel, lruable },
  };
}

export function checkGrowth(m: Machine, bytes: number): void {
  if (bytes / PAGE <= m.memoryFrames) throw new UserError(`the machine has ${m.spec.memory} already`);
  const most = 2 * MOST_EXACT_FRAMES * m.scale * PAGE;
  if (bytes > most) throw new UserError(`this machine can grow to ${formatSize(most)} while it runs`);
}

/** Frame tables never shrink: the frames that a smaller machine lacks are held out of the pools. */
export const holdFramesBeyond = (m: Machine, spec: MachineSpec): void =>
  reserve(m, 'removed', Math.max(0, m.poolFrames - kernelOf(spec).lruable) * PAGE);

/** The fields of a description that change with its memory. */
export const sizeFields = ({ memory, kernel, srads }: MachineSpec) => ({ memory, kernel, ...(srads && { srads }) });

/** Gives the machine a size that its frame tables already cover. A smaller one's frames must be held first. */
export function adoptSize(m: Machine, spec: MachineSpec): void {
  m.spec = { ...m.spec, ...sizeFields(spec) };
  m.memoryFrames = memoryFramesOf(spec);
  holdFramesBeyond(m, spec);
}

/** Adds memory while the machine runs, as a dynamic LPAR operation does. */
export function growMemory(m: Machine, bytes: number): void {
  checkGrowth(m, bytes);
  const spec = withMemory(m.spec, bytes);
  const { lruable } = kernelOf(spec);
  if (lruable <= m.poolFrames) {
    adoptSize(m, spec);
    return;
  }
  // Both tables come first, so that a host without the memory leaves the machine as it was.
  [m.small.frames, m.medium.frames] = [m.small, m.medium].map(({ shift, pools, frames }) =>
    newFrameTable(rowsFor(Math.floor(lruable / m.scale), shift, pools.length), frames),
  );
  m.spec = spec;
  m.memoryFrames = memoryFramesOf(spec);
  m.poolFrames = lruable;
  dealFrames(m);
  providePool(m);
  holdFramesBeyond(m, spec);
}
