// Moves simulated time. In virtual time it jumps to the next sleeper once every command is waiting; in real time it
// follows the host's clock. Either way the engine runs in short slices, so keys and signals are never kept waiting.

import { nextTurn, type Time } from '../base/host.ts';
import { interruptible } from '../base/interrupt.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND, TICK } from '../machine/timers.ts';
import { advanceAndRecord, type Recorded } from './history.ts';

export const PAUSED = 0;
/** More than the engine can keep up with on a busy machine. */
export const MAX_SPEED = 100_000;

const SLICE_MS = 6;
const SLICE_EVENTS = 200;
const IDLE_MS = 250;
/** A machine that falls further behind the host's clock than this does not catch up. */
const MOST_LAG_MS = 500;

interface Sleeper {
  until: number;
  wake: () => void;
}

export class Clock {
  private sleepers: Sleeper[] = [];
  private holds = 0;
  private realTime = false;
  private currentSpeed = 1;
  private anchor = { host: 0, simulated: 0 };
  private cancelPump: (() => void) | undefined;
  private readonly time: Time;
  private readonly state: () => Recorded;
  private readonly afterSlice: () => void;

  constructor(time: Time, state: () => Recorded, afterSlice: () => void) {
    this.time = time;
    this.state = state;
    this.afterSlice = afterSlice;
  }

  private machine(): Machine {
    return this.state().machine;
  }

  get speed(): number {
    return this.currentSpeed;
  }

  set speed(speed: number) {
    this.currentSpeed = speed;
    this.anchor = { host: this.time.elapsed(), simulated: this.machine().time };
    this.schedule(0);
  }

  /** From now on the machine runs whether or not a command is waiting for it. */
  runInRealTime(speed: number): void {
    this.realTime = true;
    this.speed = speed;
  }

  get isRealTime(): boolean {
    return this.realTime;
  }

  /** From now on the machine runs only for a command that waits, and as fast as it can. */
  runInVirtualTime(): void {
    this.realTime = false;
    this.schedule(0);
  }

  /** Stops the machine, and returns the way to start it again. Other shells see it paused, and may set it going. */
  standBy(): () => void {
    const { speed } = this;
    const holds = Number(!this.realTime);
    this.holds += holds;
    this.speed = PAUSED;
    return () => {
      this.holds -= holds;
      if (this.speed === PAUSED) this.speed = speed;
    };
  }

  /** An idle machine is moved on only now and then, and a command must not start in its past. */
  catchUp(): void {
    if (!this.realTime) return;
    this.cancelPump?.();
    this.pump();
  }

  /** Keeps each sleeper's remaining time across a boot or a rewind. */
  jumped(by: number): void {
    for (const sleeper of this.sleepers) sleeper.until += by;
    this.speed = this.currentSpeed;
  }

  sleep(seconds: number, signal: AbortSignal): Promise<void> {
    return interruptible<void>(signal, (wake) => {
      const sleeper = { until: this.machine().time + Math.round(seconds * SECOND), wake };
      this.sleepers.splice(this.sleepers.findLastIndex((other) => other.until <= sleeper.until) + 1, 0, sleeper);
      this.schedule(0);
      return () => {
        this.sleepers = this.sleepers.filter((other) => other !== sleeper);
      };
    });
  }

  /** For a command that computes without waiting: lets a tick pass, so that it can be interrupted and outlasted. */
  async breathe(signal: AbortSignal): Promise<void> {
    if (!this.realTime) return this.sleep(TICK / SECOND, signal);
    await nextTurn(this.time);
    signal.throwIfAborted();
  }

  /** Stops simulated time while the host does something, so that results do not depend on how long it takes. */
  async hold<T>(work: Promise<T>): Promise<T> {
    this.holds++;
    try {
      return await work;
    } finally {
      this.holds--;
      this.schedule(0);
    }
  }

  /** Lets keys and signals be heard, while no simulated time passes. */
  giveWay(): Promise<void> {
    return this.hold(nextTurn(this.time));
  }

  private schedule(milliseconds: number): void {
    this.cancelPump?.();
    this.cancelPump = undefined;
    if (!this.realTime && this.sleepers.length === 0) return;
    this.cancelPump = this.time.after(milliseconds, () => this.pump());
  }

  /** The simulated time that the host's clock has reached. */
  private due(): number {
    if (!this.realTime) return Number.POSITIVE_INFINITY;
    const perMillisecond = this.currentSpeed * 1000;
    const host = this.time.elapsed();
    const due = this.anchor.simulated + (host - this.anchor.host) * perMillisecond;
    const most = this.machine().time + MOST_LAG_MS * perMillisecond;
    if (due > most) this.anchor = { host, simulated: most };
    return Math.floor(Math.min(due, most));
  }

  private pump(): void {
    this.cancelPump = undefined;
    if (this.holds > 0 || (!this.realTime && this.sleepers.length === 0)) return;
    const due = this.due();
    const target = Math.min(due, this.sleepers[0]?.until ?? due);
    const deadline = this.time.elapsed() + SLICE_MS;
    let reached = false;
    while (!reached && this.time.elapsed() < deadline) reached = advanceAndRecord(this.state(), target, SLICE_EVENTS);
    this.afterSlice();
    const { time } = this.machine();
    const woken = this.sleepers.length > 0 && this.sleepers[0].until <= time;
    while (this.sleepers.length > 0 && this.sleepers[0].until <= time) this.sleepers.shift()?.wake();
    if (woken || time < due) this.schedule(0);
    else {
      const untilSleeper = ((this.sleepers[0]?.until ?? Number.POSITIVE_INFINITY) - time) / (this.currentSpeed * 1000);
      this.schedule(Math.max(1, Math.min(untilSleeper, IDLE_MS / Math.max(1, this.currentSpeed))));
    }
  }
}
