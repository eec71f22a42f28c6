// The machine's end of keeping its large files in step with their stand-ins in the sandbox.
import { UserError } from '../../base/errors.ts';
import { MB } from '../../base/sizes.ts';
import { recordFile } from '../../commands/storage/dd.ts';
import type { FileChanges } from '../../link/protocol.ts';
import { ensureFile, fileSystemOf, findFile, isOpen, removeFile } from '../../machine/devices/file-systems.ts';
import type { Files } from '../../partition/files.ts';
import type { Partition } from '../../partition/partition.ts';

export class DataMirror {
  private readonly partition: Partition;
  private readonly files: Files;
  /** What both sides last had. */
  private readonly agreed = new Map<string, { bytes: number; modified: number | undefined }>();

  constructor(partition: Partition, files: Files) {
    this.partition = partition;
    this.files = files;
  }

  private stateOf(path: string, bytes: number) {
    return { bytes, modified: this.partition.installation.statuses?.[path]?.modified };
  }

  /** What the machine refuses is tried again at the next command, so a file in use is freed once it is closed. */
  async take(sent: FileChanges, isSettled: (path: string) => boolean): Promise<void> {
    const gone = [...this.agreed.keys()].filter((path) => typeof sent[path] !== 'number' && isSettled(path));
    const steps = Object.entries(sent).flatMap(([path, bytes]) =>
      typeof bytes === 'number' && bytes !== this.agreed.get(path)?.bytes && isSettled(path)
        ? () => this.put(path, bytes, gone)
        : [],
    );
    for (const step of [...steps, ...gone.map((path) => () => this.remove(path))])
      await step().catch((error) => {
        if (!(error instanceof UserError)) throw error;
      });
  }

  private async put(path: string, bytes: number, gone: string[]): Promise<void> {
    const { machine: m } = this.partition;
    const moved = gone
      .map((one) => findFile(m, one))
      .find((file) => file?.bytes === bytes && !isOpen(file) && fileSystemOf(m, file.path) === fileSystemOf(m, path));
    if (!moved && !this.agreed.has(path) && bytes <= MB) return;
    const entry = this.files.find(path);
    const grows = !moved && entry?.kind === 'data' && entry.file.bytes <= bytes;
    // At once, or another command would be told that the file has gone.
    if (entry?.kind === 'data' && !grows) removeFile(m, entry.file);
    if (entry?.kind === 'text') await this.files.remove(path);
    const former = moved?.path;
    if (moved) moved.path = path;
    ensureFile(m, path, bytes);
    this.agreed.set(path, this.stateOf(path, bytes));
    await recordFile(this.partition, path, bytes, former);
  }

  private async remove(path: string): Promise<void> {
    if (findFile(this.partition.machine, path)) await this.files.remove(path);
    this.agreed.delete(path);
  }

  give(): FileChanges {
    const { machine: m } = this.partition;
    const changes: FileChanges = {};
    for (const path of new Set([...m.files.map((file) => file.path), ...this.agreed.keys()])) {
      const [file, before] = [findFile(m, path), this.agreed.get(path)];
      const now = file && this.stateOf(path, file.bytes);
      if (now?.bytes === before?.bytes && now?.modified === before?.modified) continue;
      changes[path] = now?.bytes ?? null;
      if (now) this.agreed.set(path, now);
      else this.agreed.delete(path);
    }
    return changes;
  }
}
