// Items numbered from 0, each in at most one of several queues. Every operation takes constant time.

export const NOWHERE = -1;

export class Queues {
  readonly sizes: Int32Array;
  /** The queue that each item is in. */
  readonly of: Int8Array;
  // Circular lists; each queue's own node comes after the items'.
  private readonly next: Int32Array;
  private readonly previous: Int32Array;

  constructor(items: number, queues: number) {
    this.sizes = new Int32Array(queues);
    this.of = new Int8Array(items).fill(NOWHERE);
    this.next = Int32Array.from({ length: items + queues }, (_, node) => node);
    this.previous = this.next.slice();
  }

  /** The item at the front. The queue must not be empty. */
  front(queue: number): number {
    return this.next[this.of.length + queue];
  }

  remove(item: number): void {
    if (this.of[item] === NOWHERE) return;
    this.next[this.previous[item]] = this.next[item];
    this.previous[this.next[item]] = this.previous[item];
    this.sizes[this.of[item]]--;
    this.of[item] = NOWHERE;
  }

  move(item: number, queue: number, toFront = false): void {
    this.remove(item);
    const node = this.of.length + queue;
    const before = toFront ? node : this.previous[node];
    this.next[item] = this.next[before];
    this.previous[item] = before;
    this.previous[this.next[before]] = item;
    this.next[before] = item;
    this.sizes[queue]++;
    this.of[item] = queue;
  }
}
