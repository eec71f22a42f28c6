// What a kind of workload must provide. To add one, write its file and name it in behaviours.ts.
import { PAGE } from '../../base/sizes.ts';
import type { Segment } from '../memory/types.ts';
import type { AddressSpace } from '../processes/address-space.ts';
import type { Activity, Demand, Process, Thread } from '../processes/process.ts';
import type { Request } from '../processes/request.ts';
import type { Machine } from '../state.ts';

export type Parsers<R> = { [Key in keyof R]?: (text: string, name: string) => R[Key] };
export type Owner = Pick<Process, 'name' | 'role' | 'wlmClass' | 'workload'>;

export interface Start<A extends Activity> {
  activity: A;
  segments: Segment[];
  /** What is left out has the values of a program that copies files. */
  demand: Partial<Demand>;
  /** Where shared memory makes it differ from a plain program's. */
  space?: AddressSpace;
  /** Real accesses in a request, unless the user says otherwise. Without it, nobody waits for this work. */
  usualRequest?: number;
}

export interface Behaviour<R extends Request = Request, A extends Activity = Activity> {
  /** Its options for `sim start`. Without them, only commands start it. */
  options?: Parsers<R>;
  /** Refuses options that are missing, or do not go together. */
  check?(request: R): void;
  /** Whether several threads can share its work. */
  isParallel?(request: R): boolean;
  start(m: Machine, request: R, owner: Owner): Start<A>;
  /** Called once the process exists, before its threads first run. */
  ready?(m: Machine, process: Process, activity: A, request: R): void;
  /** One turn on a CPU. Returns READY, BLOCKED, IDLE or FINISHED. */
  run(m: Machine, thread: Thread, activity: A): number;
  /** How heavy it is, besides its rate. A stand-in with less of any of these is not the same work. */
  weights(m: Machine, activity: A): number[];
}

/** Frames a second: more than any CPU can do. */
const FLAT_OUT = 2 ** 28;

export const framesASecond = (m: Machine, bytes?: number): number =>
  bytes === undefined ? FLAT_OUT : bytes / PAGE / m.scale;
