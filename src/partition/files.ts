// The machine's file tree as one user sees it: folders, small text files, and the large files that fill the cache.
import { UserError } from '../base/errors.ts';
import { baseName, folderName, resolvePath } from '../base/paths.ts';
import { MB } from '../base/sizes.ts';
import { fileSystemOf, findFile, removeFile } from '../machine/devices/file-systems.ts';
import type { DataFile } from '../machine/memory/types.ts';
import type { Partition } from './partition.ts';
import { homeOf, USERS } from './users.ts';

const LARGEST_TEXT_FILE = 4 * MB;
const ALL_TEXT_FILES = 16 * MB;
const MOST_FILES = 2000;
const LONGEST_PATH = 1023;

const FOLDERS = [
  '/dev',
  '/etc',
  '/etc/tunables',
  '/home',
  '/opt',
  '/tmp',
  '/usr',
  '/usr/bin',
  '/usr/sbin',
  '/var',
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

  /** The absolute path of a file that this user may create or change. */
  writable(name: string): string {
    const path = this.resolve(name);
    const reachable = name !== '' && this.isReachable(name.replace(/(?<=.)\/+$/, ''));
    if (!reachable || this.at(folderName(path))?.kind !== 'folder') throw notFound(name);
    const shared = /^(\/var)?\/tmp\//.test(path) || fileSystemOf(this.partition.machine, path);
    if (this.user !== 'root' && !shared && !path.startsWith(`${homeOf(this.user)}/`)) {
      throw new UserError(`${name}: The file access permissions do not allow the specified action.`);
    }
    if (!(path in this.texts) && Object.keys(this.texts).length >= MOST_FILES) {
      throw new UserError(`${name}: the limit is ${MOST_FILES} files`);
    }
    return path;
  }

  open(name: string, append: boolean): FileWriter {
    const entry = this.find(name);
    if (entry?.kind === 'device') return { write: () => {}, close: async () => {} };
    if (entry?.kind === 'folder') throw new UserError(`${name}: Is a directory`);
    if (entry?.kind === 'data') throw new UserError(`${name} holds no text; rm it first`);
    if (name.endsWith('/')) throw notFound(name);
    const path = this.writable(name);
    const { texts, partition } = this;
    if (!append || !entry) texts[path] = '';
    const others = Object.values(texts).reduce((bytes, text) => bytes + text.length, -texts[path].length);
    let written = '';
    return {
      write: (text) => {
        const length = (texts[path]?.length ?? 0) + text.length;
        if (length > LARGEST_TEXT_FILE || others + length > ALL_TEXT_FILES) {
          throw new UserError(`${name}: File too large; the limit is 4M a text file, and 16M in all`);
        }
        if (path in texts) texts[path] += text;
        written += text;
      },
      close: async () => {
        if (path.startsWith('/tmp/') || this.texts !== texts || !(path in texts)) return;
        await partition.store(({ files }) => {
          files[path] = append ? (files[path] ?? '') + written : texts[path];
        });
      },
    };
  }

  async write(name: string, text: string): Promise<void> {
    const writer = this.open(name, false);
    writer.write(text);
    await writer.close();
  }

  async makeFolder(name: string): Promise<void> {
    if (this.find(name)) throw new UserError(`${name}: File exists`);
    const path = this.writable(name);
    await this.partition.commit(({ files }) => {
      files[`${path}/`] = '';
    });
  }

  async remove(name: string): Promise<void> {
    const entry = this.find(name);
    if (!entry) throw notFound(name);
    const path = this.writable(name);
    if (entry.kind === 'device' || (entry.kind === 'folder' && !(`${path}/` in this.texts))) {
      throw new UserError(`${name} belongs to the system, and stays`);
    }
    if (entry.kind === 'folder' && this.list(name).length > 0) throw new UserError(`${name}: Directory not empty`);
    if (entry.kind === 'data') removeFile(this.partition.machine, entry.file);
    await this.partition.commit(({ files, spec }) => {
      delete files[path];
      delete files[`${path}/`];
      spec.files &&= spec.files.filter((file) => file.path !== path);
    });
  }
}
