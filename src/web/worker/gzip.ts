// gzip (RFC 1952), read as Node's zlib reads it. fflate's own reader checks no trailer and refuses padding, and
// a browser's DecompressionStream refuses padding, a second member and a file that was cut off.

import { Inflate } from 'fflate';
import { UserError } from '../../base/errors.ts';
import { isGzip } from '../../base/sniff.ts';

/** Small, since each piece is unpacked whole before its size can be checked. */
const PACKED_PIECE = 2 ** 14;
const DEFLATE = 8;
const [HEADER_CRC, EXTRA, NAME, COMMENT, RESERVED] = [2, 4, 8, 16, 0xe0];

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let index = 0; index < bytes.length; index++) crc = CRC_TABLE[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
  return ~crc;
}

const damaged = (): UserError => new UserError('its gzip data is damaged');

/** Ends the reading, and what came before is kept. */
class CutOff extends Error {}

class Packed {
  private readonly held: Uint8Array[] = [];

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  /** At least one byte. */
  async take(most: number): Promise<Uint8Array> {
    const bytes: Uint8Array | undefined = this.held.pop() ?? (await this.chunks.next()).value;
    if (!bytes) throw new CutOff();
    this.giveBack(bytes.subarray(most));
    return bytes.length > 0 ? bytes.subarray(0, most) : this.take(most);
  }

  giveBack(bytes: Uint8Array): void {
    if (bytes.length > 0) this.held.push(bytes);
  }

  /** The lowest byte comes first. */
  async number(size: number): Promise<number> {
    let value = 0;
    for (let place = 0; place < size; place++) value |= (await this.take(1))[0] << (8 * place);
    return value;
  }
}

async function skipHeader(packed: Packed): Promise<void> {
  let crc = 0;
  const byte = async (): Promise<number> => {
    const bytes = await packed.take(1);
    crc = crc32(bytes, crc);
    return bytes[0];
  };
  const skip = async (count: number): Promise<void> => {
    for (let left = count; left > 0; left--) await byte();
  };
  if (!isGzip(Uint8Array.of(await byte(), await byte()))) throw damaged();
  const [method, flags] = [await byte(), await byte()];
  if (method !== DEFLATE || flags & RESERVED) throw damaged();
  await skip(6);
  if (flags & EXTRA) await skip((await byte()) + 256 * (await byte()));
  for (const text of [NAME, COMMENT]) if (flags & text) while ((await byte()) !== 0);
  if (flags & HEADER_CRC && (await packed.number(2)) !== (crc & 0xffff)) throw damaged();
}

/** fflate has no call that says where its data ended. `s.f`: in the last block; `s.l`: within one; `s.p`: bits used. */
interface InflateState {
  s: { f?: number; l?: Uint16Array | null; p: number };
  p: Uint8Array;
}

function leftOver(inflate: Inflate): Uint8Array | undefined {
  const { s: block, p: input } = inflate as unknown as InflateState;
  return block.f && !block.l ? input.subarray(Math.ceil(block.p / 8)) : undefined;
}

async function* member(packed: Packed): AsyncGenerator<Uint8Array> {
  await skipHeader(packed);
  const unpacked: Uint8Array[] = [];
  let [crc, size] = [0, 0];
  const inflate = new Inflate((piece) => {
    [crc, size] = [crc32(piece, crc), (size + piece.length) | 0];
    unpacked.push(piece);
  });
  let rest: Uint8Array | undefined;
  while (!rest) {
    const piece = await packed.take(PACKED_PIECE);
    try {
      inflate.push(piece);
    } catch {
      throw damaged();
    }
    yield* unpacked.splice(0);
    rest = leftOver(inflate);
  }
  packed.giveBack(rest);
  if ((await packed.number(4)) !== crc || (await packed.number(4)) !== size) throw damaged();
}

export async function* gunzipped(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const packed = new Packed(bytes[Symbol.asyncIterator]());
  try {
    // A zero where a member would start is padding, as from a tape.
    for (let next = await packed.take(1); next[0] !== 0; next = await packed.take(1)) {
      packed.giveBack(next);
      yield* member(packed);
    }
  } catch (error) {
    if (!(error instanceof CutOff)) throw error;
  }
}
