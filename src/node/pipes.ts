// Pipes among the user's files. Each can be read only once, so what it gives is kept for later readings.
import {
  createReadStream,
  existsSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { causeOf, UserError } from '../base/errors.ts';
import type { HostFiles } from '../base/host.ts';
import { hostFiles, unpacked } from './files.ts';

const CHUNK = 65_536;

export function isPipe(path: string): boolean {
  const status = existsSync(path) ? statSync(path) : undefined;
  return status !== undefined && !status.isFile() && !status.isDirectory();
}

/** A file without a name, which goes when the program ends, however it does. */
function namelessFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'aixsim-'));
  try {
    return openSync(join(folder, 'pipe'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

class Spool {
  private readonly source: AsyncIterator<Uint8Array>;
  private descriptor: number | undefined;
  private kept = 0;

  constructor(path: string) {
    this.source = createReadStream(path)[Symbol.asyncIterator]();
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < this.kept || (await this.keepMore()); ) {
      const buffer = Buffer.allocUnsafe(CHUNK);
      const count = readSync(this.descriptor ?? -1, buffer, 0, CHUNK, at);
      at += count;
      yield buffer.subarray(0, count);
    }
  }

  private async keepMore(): Promise<boolean> {
    const { done, value } = await this.source.next();
    if (done) return false;
    try {
      this.descriptor ??= namelessFile();
      writeFileSync(this.descriptor, value);
    } catch (error) {
      throw new UserError(`a copy of it cannot be kept in ${tmpdir()}: ${causeOf(error)}`);
    }
    this.kept += value.length;
    return true;
  }
}

/** The host's files, with pipes that can be read again, by this thread alone. */
export function filesKeepingPipes(): HostFiles {
  const spools = new Map<string, Spool>();
  return {
    ...hostFiles,
    stream(path, progress) {
      const spool = spools.get(path) ?? (path !== '-' && isPipe(path) ? new Spool(path) : undefined);
      if (!spool) return hostFiles.stream(path, progress);
      spools.set(path, spool);
      return unpacked(spool.chunks(), 0, progress);
    },
  };
}
