// Large text files from the host, read as a stream: gzipped or not, in UTF-8 or UTF-16.
import { encodingOf } from '../base/encoding.ts';
import { causeOf, codeOf, UserError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { formatSize, GB, MB } from '../base/sizes.ts';
import { sniff } from '../base/sniff.ts';

const LARGEST_INPUT = 4 * GB;
const MOST_EXPANSION = 200;

/** `-` is standard input. `progress` is given the share of the file that has been read. */
export async function* hostTextStream(
  { files }: Host,
  path: string,
  progress?: (share: number) => void,
): AsyncGenerator<string> {
  const tooLarge = new UserError(`it is larger than the limit of ${formatSize(LARGEST_INPUT)}`);
  let [read, expanded] = [0, 0];
  const count = (bytes: number, size: number): void => {
    if (size > LARGEST_INPUT) throw tooLarge;
    read = bytes;
    if (size > 0) progress?.(read / size);
  };
  try {
    const [start, bytes] = await sniff(files.stream(path, count));
    const decoder = new TextDecoder(encodingOf(start));
    for await (const chunk of bytes) {
      expanded += chunk.length;
      if (expanded > LARGEST_INPUT) throw tooLarge;
      if (expanded > 16 * MB && expanded > MOST_EXPANSION * read)
        throw new UserError(`it expands more than ${MOST_EXPANSION} times`);
      yield decoder.decode(chunk, { stream: true });
    }
  } catch (error) {
    throw codeOf(error) ? new UserError(`cannot be read: ${causeOf(error)}`) : error;
  }
}

/** Reads the start of a text, until `isEnough`. `chunks` is then the whole text, start and all. */
export async function peek(
  text: AsyncIterable<string> | Iterable<string>,
  isEnough: (start: string) => boolean,
): Promise<{ start: string; chunks: AsyncIterable<string> }> {
  const rest = (async function* () {
    yield* text;
  })();
  let start = '';
  while (!isEnough(start)) {
    const next = await rest.next();
    if (next.done) break;
    start += next.value;
  }
  async function* chunks(): AsyncGenerator<string> {
    try {
      yield start;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { start, chunks: chunks() };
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
