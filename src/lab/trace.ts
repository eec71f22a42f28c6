// Traces: a page number a line with an optional R or W, or the output of valgrind's lackey.
import { UserError } from '../base/errors.ts';
import { forEachLine } from '../base/line-reader.ts';
import { naming } from '../input/text-stream.ts';
import type { LabHost } from './experiment.ts';

const LONGEST_LINE = 4096;
const MOST_ACCESSES = 100_000_000;
export const MOST_PAGES = 16_000_000;

const PLAIN = /^(\d{1,20}|0x[\da-f]{1,16})(?:[\s,;]*([rw]))?$/i;
const LACKEY = /^([ILSM])\s+([\da-fA-F]{1,16}),\d+$/;
/** Blank lines, comments, valgrind's own messages, and the heading of a spreadsheet's export. */
const IGNORED = /^($|#|(==|--)\d+(==|--)|page\b)/i;

/** A number wherever that is exact, so that one page has one spelling. */
export type Page = number | bigint;

export type Access = 'read' | 'write' | 'fetch' | 'load';

function toPage(digits: string): Page {
  const number = Number(digits);
  if (Number.isSafeInteger(number)) return number;
  if (BigInt(digits) >= 2n ** 64n) throw new UserError('the page number does not fit in 64 bits');
  return BigInt(digits);
}

/** `fetch` and `load` come only from lackey, which tells instructions from data. */
function parseAccess(raw: string, each: (page: Page, access: Access) => void): void {
  const line = raw.trim();
  const plain = PLAIN.exec(line);
  const lackey = plain ? undefined : LACKEY.exec(line);
  if (plain) each(toPage(plain[1]), plain[2] === 'W' || plain[2] === 'w' ? 'write' : 'read');
  else if (lackey)
    each(
      Number.parseInt(lackey[2].slice(0, -3) || '0', 16),
      lackey[1] === 'I' ? 'fetch' : lackey[1] === 'L' ? 'load' : 'write',
    );
  else if (!IGNORED.test(line))
    throw new UserError(`expected a page number, with R or W if you like, but found "${line.slice(0, 40)}"`);
}

export async function readTrace(
  host: LabHost,
  path: string,
  each: (page: Page, access: Access) => void,
): Promise<void> {
  const chunks = host.read(path, (share) => {
    host.signal.throwIfAborted();
    host.progress('reading', share);
  });
  let accesses = 0;
  const counted = (page: Page, access: Access): void => {
    if (++accesses > MOST_ACCESSES) throw new UserError(`the limit is ${MOST_ACCESSES} accesses`);
    each(page, access);
  };
  const read = async (): Promise<void> => {
    await forEachLine(chunks, LONGEST_LINE, (line, number) => {
      try {
        parseAccess(line, counted);
      } catch (error) {
        throw error instanceof UserError ? new UserError(`line ${number}: ${error.message}`) : error;
      }
    });
    if (accesses === 0) throw new UserError('it holds no accesses');
  };
  await naming(path, read());
}

/** Accesses in order, with pages renumbered from 0. Each entry is page × 2, plus 1 for a write. */
export class Accesses {
  length = 0;
  private buffer = new Int32Array(1024);
  private readonly numbers = new Map<Page, number>();

  get pages(): number {
    return this.numbers.size;
  }

  get entries(): Int32Array {
    return this.buffer.subarray(0, this.length);
  }

  add(page: Page, write: boolean): void {
    let number = this.numbers.get(page);
    if (number === undefined) {
      number = this.numbers.size;
      if (number >= MOST_PAGES) throw new UserError(`the limit is ${MOST_PAGES} different pages`);
      this.numbers.set(page, number);
    }
    if (this.length === this.buffer.length) {
      const buffer = new Int32Array(this.length * 2);
      buffer.set(this.buffer);
      this.buffer = buffer;
    }
    this.buffer[this.length++] = number * 2 + Number(write);
  }
}
