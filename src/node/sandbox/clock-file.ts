// The machine's time, in a file that the sandbox can read without the cost of a command.
import { closeSync, openSync, writeSync } from 'node:fs';
import type { Partition } from '../../partition/partition.ts';

const EVERY_MS = 100;
const LEAST_DRIFT_MS = 1000;
/** Linux dates a file by a clock that may be this far behind. */
const JIFFY_MS = 10;

export class ClockFile {
  private readonly partition: Partition;
  private readonly descriptor: number;
  private readonly drifts: number;
  private readonly timer: NodeJS.Timeout;
  private drift = 0;

  constructor(partition: Partition, path: string, driftPath: string) {
    this.partition = partition;
    this.descriptor = openSync(path, 'w');
    this.drifts = openSync(driftPath, 'w');
    this.timer = setInterval(() => {
      partition.clock.catchUp();
      this.update();
    }, EVERY_MS).unref();
    this.update();
  }

  /** One write, always of the same length, so that a reader never finds the file empty. */
  update(): void {
    const [now, host] = [this.partition.date().getTime(), Date.now()];
    writeSync(this.descriptor, `${(now / 1000).toFixed(3).padEnd(16, '0')}\n`, 0);
    if (Math.abs(now - host - this.drift) < LEAST_DRIFT_MS) return;
    this.drift = now - host;
    writeSync(this.drifts, `${host - JIFFY_MS} ${this.drift}\n`);
  }

  close(): void {
    clearInterval(this.timer);
    closeSync(this.descriptor);
    closeSync(this.drifts);
  }
}
