// Large text files from the host, read as a stream: gzipped or not, in UTF-8 or UTF-16.
import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, constants as zlib } from 'node:zlib';
import { encodingOf } from '../base/encoding.ts';
import { causeOf, codeOf, UserError } from '../base/errors.ts';
import { formatSize, GB, MB } from '../base/sizes.ts';

const LARGEST_INPUT = 4 * GB;
const MOST_EXPANSION = 200;
const SNIFFED = 512;

/** Gathers enough of a stream's start to tell what it is, and gives the whole stream back. */
async function sniff(source: AsyncIterable<Buffer>): Promise<[start: Buffer, whole: AsyncIterable<Buffer>]> {
  const chunks = source[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    start = Buffer.concat([start, next.value]);
    if (start.length >= SNIFFED) break;
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return [start, whole()];
}

/** `-` is standard input. `progress` is given the share of the file that has been read. */
export async function* hostTextStream(path: string, progress?: (share: number) => void): AsyncGenerator<string> {
  const tooLarge = new UserError(`it is larger than the limit of ${formatSize(LARGEST_INPUT)}`);
  let [read, expanded] = [0, 0];
  async function* raw(): AsyncGenerator<Buffer> {
    const size = path === '-' ? 0 : statSync(path).size;
    if (size > LARGEST_INPUT) throw tooLarge;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      read += chunk.length;
      if (size > 0) progress?.(read / size);
      yield chunk;
    }
  }
  try {
    let [start, bytes] = await sniff(raw());
    if (start[0] === 0x1f && start[1] === 0x8b) {
      // The flush setting keeps what came before the end of a file that was cut off.
      [start, bytes] = await sniff(
        pipeline(Readable.from(bytes), createGunzip({ finishFlush: zlib.Z_SYNC_FLUSH }), () => {}),
      );
    }
    const decoder = new TextDecoder(encodingOf(start));
    for await (const chunk of bytes) {
      expanded += chunk.length;
      if (expanded > LARGEST_INPUT) throw tooLarge;
      if (expanded > 16 * MB && expanded > MOST_EXPANSION * read)
        throw new UserError(`it expands more than ${MOST_EXPANSION} times`);
      yield decoder.decode(chunk, { stream: true });
    }
  } catch (error) {
    if (!codeOf(error)) throw error;
    throw new UserError(
      codeOf(error)?.startsWith('Z_') ? 'its gzip data is damaged' : `cannot be read: ${causeOf(error)}`,
    );
  }
}

/** Puts a file's name before any error from reading it. */
export async function naming<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(`${path === '-' ? 'standard input' : path}: ${error.message}`)
      : error;
  }
}
