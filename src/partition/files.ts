// The machine's file tree as one user sees it: folders, small text files, and the large files that fill the cache.
import { UserError } from '../base/errors.ts';
import { sum } from '../base/numbers.ts';
import { baseName, folderName, resolvePath } from '../base/paths.ts';
import { MB } from '../base/sizes.ts';
import { fileSystemOf, findFile, removeFile } from '../machine/devices/file-systems.ts';
import type { DataFile } from '../machine/memory/types.ts';
import { type FileStatus, stamp } from '../store/installation.ts';
import type { InstallationChange, Partition } from './partition.ts';
import { SYSTEM_FILES } from './system-files.ts';
import { homeOf, USERS } from './users.ts';

export const LARGEST_TEXT_FILE = 4 * MB;
export const ALL_TEXT_FILES = 16 * MB;
export const MOST_FILES = 2000;
const LONGEST_PATH = 1023;

const FOLDERS = [
  '/dev',
  '/etc',
  '/etc/security',
  '/etc/tunables',
  '/home',
  '/opt',
  '/proc',
  '/proc/sys',
  '/proc/sys/fs',
  '/proc/sys/fs/jfs2',
  '/tmp',
  '/usr',
  '/usr/bin',
  '/usr/sbin',
  '/var',
  '/var/adm',
  '/var/log',
  '/var/tmp',
];
const DEVICES = ['/dev/null', '/dev/zero'];

export type Entry = { kind: 'folder' | 'device' } | { kind: 'text'; text: string } | { kind: 'data'; file: DataFile };

export interface FileWriter {
  write(text: string): void;
  /** Stores the file in the profile. */
  close(): Promise<void>;
}

export const notFound = (path: string): UserError => new UserError(`${path}: No such file or directory`, 2);

const isScratch = (path: string): boolean => path.startsWith('/tmp/');

function checkRoom(name: string, length: number, others: number): void {
  if (length > LARGEST_TEXT_FILE || others + length > ALL_TEXT_FILES)
    throw new UserError(`${name}: File too large; the limit is 4M a text file, and 16M in all`);
}

const USUAL_MODES = { folder: 0o755, device: 0o666, text: 0o644, data: 0o644 };

export class Files {
  private readonly partition: Partition;
  private readonly folder: string;
  private readonly user: string;

  constructor(partition: Partition, folder: string, user: string) {
    this.partition = partition;
    this.folder = folder;
    this.user = user;
  }

  private get texts(): Record<string, string> {
    return this.partition.installation.files;
  }

  private get now(): Partial<FileStatus> {
    return { modified: this.partition.date().getTime() };
  }

  resolve(path: string): string {
    if (path.length > LONGEST_PATH) throw new UserError(`a path may have at most ${LONGEST_PATH} characters`);
    return resolvePath(this.folder, path);
  }

  private fixedFolders(): string[] {
    const mounted = this.partition.machine.fileSystems.map((fileSystem) => fileSystem.mountPoint);
    return [...FOLDERS, ...Object.keys(USERS).map(homeOf), ...mounted];
  }

  /** Whatever stands before a slash, a . or a .. must be a folder. */
  private isReachable(name: string): boolean {
    const turns = [...name.matchAll(/\/(?=\.{1,2}(\/|$)|$)/g)];
    return turns.every(({ index }) => this.at(this.resolve(name.slice(0, index + 1)))?.kind === 'folder');
  }

  find(name: string): Entry | undefined {
    const entry = name ? this.at(this.resolve(name)) : undefined;
    return entry && this.isReachable(name) ? entry : undefined;
  }

  private at(path: string): Entry | undefined {
    if (DEVICES.includes(path)) return { kind: 'device' };
    if (path in this.texts) return { kind: 'text', text: this.texts[path] };
    if (path in SYSTEM_FILES && !SYSTEM_FILES[path].notOn?.includes(this.partition.machine.spec.level))
      return { kind: 'text', text: SYSTEM_FILES[path].text(this.partition) };
    const file = findFile(this.partition.machine, path);
    if (file) return { kind: 'data', file };
    return `${path}/` in this.texts || this.fixedFolders().includes(path) ? { kind: 'folder' } : undefined;
  }

  /** The names in a folder, in order. */
  list(name: string): string[] {
    const folder = this.resolve(name);
    const paths = [
      ...this.fixedFolders(),
      ...DEVICES,
      ...Object.keys(SYSTEM_FILES),
      ...Object.keys(this.texts),
      ...this.partition.machine.files.map((file) => file.path),
    ];
    const isInside = (path: string): boolean => path !== '/' && path.startsWith(folder) && folderName(path) === folder;
    const inside = paths.filter((path) => isInside(path) && this.find(path));
    return [...new Set(inside.map((path) => baseName(path)))].sort();
  }

  read(name: string): string {
    const entry = this.find(name);
    if (!entry) throw notFound(name);
    if (entry.kind === 'text') return entry.text;
    if (this.resolve(name) === '/dev/null') return '';
    throw new UserError(
      entry.kind === 'folder' ? `${name}: Is a directory` : `${name} holds no text; dd and cp can read it`,
      2,
    );
  }

  /** A file that nobody has written dates from the boot. */
  status(name: string): FileStatus {
    const entry = this.find(name);
    if (!entry) throw notFound(name);
    const { modified, mode } = this.partition.installation.statuses?.[this.resolve(name)] ?? {};
    return { modified: modified ?? this.partition.date(0).getTime(), mode: mode ?? USUAL_MODES[entry.kind] };
  }

  async setStatus(name: string, status: Partial<FileStatus>): Promise<void> {
    if (this.find(name)?.kind === 'device') return;
    const path = this.permitted(name);
    await this.change([path], (installation) => stamp(installation, path, status));
  }

  /** The absolute path of a file that this user may create or change. */
  writable(name: string): string {
    const path = this.permitted(name);
    if (!(path in this.texts) && Object.keys(this.texts).length >= MOST_FILES) {
      throw new UserError(`${name}: the limit is ${MOST_FILES} files`);
    }
    return path;
  }

  private permitted(name: string): string {
    const path = this.resolve(name);
    const reachable = name !== '' && this.isReachable(name.replace(/(?<=.)\/+$/, ''));
    if (!reachable || this.at(folderName(path))?.kind !== 'folder') throw notFound(name);
    const shared = /^(\/var)?\/tmp\//.test(path) || fileSystemOf(this.partition.machine, path);
    const isOthers = this.user !== 'root' && !shared && !path.startsWith(`${homeOf(this.user)}/`);
    if (isOthers || SYSTEM_FILES[path]?.generated) {
      throw new UserError(`${name}: The file access permissions do not allow the specified action.`);
    }
    return path;
  }

  private checkTakesText(name: string): void {
    const kind = this.find(name)?.kind;
    if (kind === 'folder') throw new UserError(`${name}: Is a directory`);
    if (kind === 'data') throw new UserError(`${name} holds no text; rm it first`);
    if (name.endsWith('/')) throw notFound(name);
  }

  private lengthOfOthers(path: string): number {
    return sum(Object.values(this.texts).map((text) => text.length)) - (this.texts[path]?.length ?? 0);
  }

  /** As a redirection does: unless it appends, the file is emptied at once. */
  open(name: string, append: boolean): FileWriter {
    const entry = this.find(name);
    if (entry?.kind === 'device') return { write: () => {}, close: async () => {} };
    this.checkTakesText(name);
    const path = this.writable(name);
    const { texts, partition } = this;
    const usual = SYSTEM_FILES[path]?.text(partition) ?? '';
    if (!append || !entry) stamp(partition.installation, path, this.now);
    texts[path] = append ? (texts[path] ?? usual) : '';
    const others = this.lengthOfOthers(path);
    let written = '';
    return {
      write: (text) => {
        checkRoom(name, (texts[path]?.length ?? 0) + text.length, others);
        written += text;
        if (!(path in texts)) return;
        texts[path] += text;
        stamp(partition.installation, path, this.now);
      },
      close: async () => {
        if (isScratch(path) || this.texts !== texts || !(path in texts)) return;
        await partition.store((stored) => {
          const { files } = stored;
          stamp(stored, path, partition.installation.statuses?.[path] ?? {});
          files[path] = append ? (files[path] ?? usual) + written : texts[path];
        });
      },
    };
  }

  /** Writes all of the text, or leaves the file as it was. */
  async write(name: string, text: string): Promise<void> {
    if (this.find(name)?.kind === 'device') return;
    this.checkTakesText(name);
    const path = this.writable(name);
    if (text.length > (this.texts[path]?.length ?? 0)) checkRoom(name, text.length, this.lengthOfOthers(path));
    const { now } = this;
    await this.change([path], (installation) => {
      installation.files[path] = text;
      stamp(installation, path, now);
    });
  }

  /** One step, which needs no room. */
  async rename(from: string, to: string): Promise<void> {
    const text = this.read(from);
    this.checkTakesText(to);
    const [source, target] = [this.permitted(from), this.permitted(to)];
    if (source in SYSTEM_FILES) throw new UserError(`${from} belongs to the system, and stays; cp can copy it`);
    if (source === target) throw new UserError(`${from} and ${to} are identical`);
    const status = this.status(from);
    await this.change([source, target], (installation) => {
      installation.files[target] = text;
      stamp(installation, target, status);
      delete installation.files[source];
      delete installation.statuses?.[source];
    });
  }

  private async change(paths: string[], change: InstallationChange): Promise<void> {
    if (paths.every(isScratch)) change(this.partition.installation);
    else await this.partition.commit(change);
  }

  async makeFolder(name: string): Promise<void> {
    if (this.find(name)) throw new UserError(`${name}: File exists`);
    const path = this.writable(name);
    const { now } = this;
    await this.change([path], (installation) => {
      installation.files[`${path}/`] = '';
      stamp(installation, path, now);
    });
  }

  /** Makes the folders of an absolute path that are missing. */
  async makeFolders(path: string): Promise<void> {
    if (this.find(path)?.kind === 'folder') return;
    await this.makeFolders(folderName(path));
    await this.makeFolder(path);
  }

  async remove(name: string): Promise<void> {
    const entry = this.find(name);
    if (!entry) throw notFound(name);
    const path = this.writable(name);
    if (entry.kind === 'device' || path in SYSTEM_FILES || (entry.kind === 'folder' && !(`${path}/` in this.texts))) {
      throw new UserError(`${name} belongs to the system, and stays`);
    }
    if (entry.kind === 'folder' && this.list(name).length > 0) throw new UserError(`${name}: Directory not empty`);
    if (entry.kind === 'data') removeFile(this.partition.machine, entry.file);
    await this.partition.commit(({ files, statuses, spec }) => {
      delete statuses?.[path];
      delete files[path];
      delete files[`${path}/`];
      spec.files &&= spec.files.filter((file) => file.path !== path);
    });
  }
}
