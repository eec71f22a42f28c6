// The machine's time, in a file that the sandbox can read without the cost of a command.
import { closeSync, openSync, writeSync } from 'node:fs';
import type { Partition } from '../../partition/partition.ts';

const EVERY_MS = 100;

export class ClockFile {
  private readonly partition: Partition;
  private readonly descriptor: number;
  private readonly timer: NodeJS.Timeout;

  constructor(partition: Partition, path: string) {
    this.partition = partition;
    this.descriptor = openSync(path, 'w');
    this.timer = setInterval(() => {
      partition.clock.catchUp();
      this.update();
    }, EVERY_MS).unref();
    this.update();
  }

  /** One write, always of the same length, so that a reader never finds the file empty. */
  update(): void {
    writeSync(this.descriptor, `${(this.partition.date().getTime() / 1000).toFixed(3).padEnd(16, '0')}\n`, 0);
  }

  close(): void {
    clearInterval(this.timer);
    closeSync(this.descriptor);
  }
}
