// The baseline: a second-chance loop with a page table, and nothing else.
import { xorshift } from '../../src/base/random.ts';

export class BareClock {
  private readonly table: Int32Array;
  private readonly owner: Int32Array;
  private readonly referenced: Uint8Array;
  private readonly heapPages: number;
  private misses = 0;
  private hand = 0;
  private position = 0;
  private seed = 1;

  constructor(frames: number, heapPages: number, filePages: number) {
    this.table = new Int32Array(heapPages + filePages);
    this.owner = new Int32Array(frames).fill(-1);
    this.referenced = new Uint8Array(frames);
    this.heapPages = heapPages;
    for (let page = 0; page < heapPages; page++) this.access(page);
  }

  /** Random accesses to the heap and sequential ones to the file, interleaved in a thousand batches. */
  run(heapAccesses: number, fileAccesses: number): void {
    const { heapPages } = this;
    const filePages = this.table.length - heapPages;
    let { seed, position } = this;
    for (let batch = 0; batch < 1000; batch++) {
      for (let count = 0; count < heapAccesses / 1000; count++) {
        seed = xorshift(seed);
        this.access(((seed >>> 0) * heapPages * 2 ** -32) | 0);
      }
      for (let count = 0; count < fileAccesses / 1000; count++) {
        this.access(heapPages + position);
        position = position + 1 === filePages ? 0 : position + 1;
      }
    }
    Object.assign(this, { seed, position });
  }

  /** The same, but the file is read on only until there have been `misses`; its other accesses hit. It must not fit. */
  runToMisses(heapAccesses: number, fileAccesses: number, misses: number): void {
    const { heapPages, misses: before } = this;
    const filePages = this.table.length - heapPages;
    let { seed, position } = this;
    for (let batch = 1; batch <= 1000; batch++) {
      for (let count = 0; count < heapAccesses / 1000; count++) {
        seed = xorshift(seed);
        this.access(((seed >>> 0) * heapPages * 2 ** -32) | 0);
      }
      const due = before + Math.floor((misses * batch) / 1000) - this.misses;
      for (let count = 0; count < due; count++) {
        position = position + 1 === filePages ? 0 : position + 1;
        this.access(heapPages + position);
      }
      for (let count = Math.max(0, due); count < fileAccesses / 1000; count++) this.access(heapPages + position);
    }
    Object.assign(this, { seed, position });
  }

  private access(page: number): void {
    const { table, owner, referenced } = this;
    let frame = table[page] - 1;
    if (frame < 0) {
      this.misses++;
      for (frame = this.hand; referenced[frame]; frame = frame + 1 === owner.length ? 0 : frame + 1)
        referenced[frame] = 0;
      if (owner[frame] >= 0) table[owner[frame]] = 0;
      owner[frame] = page;
      table[page] = frame + 1;
      this.hand = frame + 1 === owner.length ? 0 : frame + 1;
    }
    referenced[frame] = 1;
  }
}
