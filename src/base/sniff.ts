const SNIFFED = 512;

export const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** Gathers enough of a stream's start to tell what it is, and gives the whole stream back. */
export async function sniff(
  source: AsyncIterable<Uint8Array>,
): Promise<[start: Uint8Array, whole: AsyncIterable<Uint8Array>]> {
  const chunks = source[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  const start: number[] = [];
  while (start.length < SNIFFED) {
    const { done, value } = await chunks.next();
    if (done) break;
    taken.push(value);
    start.push(...value.subarray(0, SNIFFED));
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield* taken;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return [Uint8Array.from(start), whole()];
}
