// The data file systems, and the large files on them. A file has a segment only while it may have pages in memory.
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { GB, PAGE } from '../../base/sizes.ts';
import type { WlmClass } from '../memory/caps.ts';
import { CLIENT, COMPRESSED, PERSISTENT } from '../memory/frames.ts';
import { createSegment, resizeSegment } from '../memory/segments.ts';
import type { DataFile, Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import { addDisk, dataDiskModel, nfsModel } from './disk.ts';
import { FILE_SYSTEM_TYPES, type FileSystem, type FileSystemType } from './types.ts';

const MOST_FILES = 1000;
const NFS_BUFS = 1000;

const TYPES = {
  jfs2: { mountPoint: '/data', device: '/dev/datalv', kind: CLIENT, blockedCounter: 'noPagerFsbuf' },
  jfs: { mountPoint: '/jfs', device: '/dev/jfslv', kind: PERSISTENT, blockedCounter: 'noFsbuf' },
  nfs: { mountPoint: '/nfs', device: 'nfssrv:/export', kind: CLIENT, blockedCounter: 'noClientFsbuf' },
  compressed: { mountPoint: '/cjfs', device: '/dev/cjfslv', kind: COMPRESSED, blockedCounter: 'noFsbuf' },
} as const;

export const mountPointOf = (type: FileSystemType): string => TYPES[type].mountPoint;

export function mount(m: Machine, fileSystem: FileSystem, options: string[]): void {
  const has = (...names: string[]): boolean => names.some((name) => options.includes(name));
  fileSystem.mounted = true;
  fileSystem.options = options;
  fileSystem.direct = has('cio', 'dio');
  fileSystem.releaseAfterRead = fileSystem.direct || has('rbr', 'rbrw');
  fileSystem.releaseAfterWrite = fileSystem.direct || has('rbw', 'rbrw');
  fileSystem.fsbufs = fileSystem.type === 'nfs' ? NFS_BUFS : m.limits.byType[fileSystem.type].fsbufs;
}

export function addFileSystems(m: Machine): void {
  for (const type of FILE_SYSTEM_TYPES) {
    const disk = type === 'nfs' ? addDisk(m, nfsModel(m.spec), '') : addDisk(m, dataDiskModel(m.spec));
    const bytes = 1024 * GB * m.scale;
    const unmounted = { mounted: false, releaseAfterRead: false, releaseAfterWrite: false, direct: false, fsbufs: 0 };
    const fileSystem: FileSystem = { type, ...TYPES[type], bytes, disk, options: [], ...unmounted };
    m.fileSystems.push(fileSystem);
    mount(m, fileSystem, m.spec.mountOptions?.[fileSystem.mountPoint] ?? []);
  }
}

export const fileSystemOf = (m: Machine, path: string): FileSystem | undefined =>
  m.fileSystems.find(({ mountPoint }) => path === mountPoint || path.startsWith(`${mountPoint}/`));

export const filesOn = (m: Machine, fileSystem: FileSystem): DataFile[] =>
  m.files.filter((file) => fileSystemOf(m, file.path) === fileSystem);

export const findFile = (m: Machine, path: string): DataFile | undefined =>
  fileSystemOf(m, path)?.mounted ? m.files.find((file) => file.path === path) : undefined;

export const framesFor = (m: Machine, bytes: number, psize = m.small): number =>
  Math.max(1, Math.ceil(bytes / (PAGE << psize.shift) / m.scale));

function mountedAt(m: Machine, path: string): FileSystem {
  const fileSystem = fileSystemOf(m, path);
  if (fileSystem?.mounted && path !== fileSystem.mountPoint) return fileSystem;
  if (fileSystem && !fileSystem.mounted) throw new UserError(`${fileSystem.mountPoint} is not mounted`);
  throw new UserError(`${path}: large files belong under ${m.fileSystems.map((one) => one.mountPoint).join(', ')}`);
}

export function checkRoomForFile(m: Machine, path: string, bytes: number): void {
  const fileSystem = mountedAt(m, path);
  const others = filesOn(m, fileSystem).filter((file) => file.path !== path);
  const tooMany = !findFile(m, path) && m.files.length >= MOST_FILES;
  if (tooMany || sum(others.map((file) => file.bytes)) + bytes > fileSystem.bytes)
    throw new UserError(`${path}: There is not enough space in the file system.`);
}

/** Creates a file, or lengthens one. */
export function ensureFile(m: Machine, path: string, bytes: number): DataFile {
  checkRoomForFile(m, path, bytes);
  const found = findFile(m, path);
  const file = found ?? { path, bytes: 0, segment: undefined };
  if (!found) m.files.push(file);
  file.bytes = Math.max(file.bytes, bytes);
  return file;
}

/** The file's segment. Its pages are charged to the class that opens it first. */
export function openFile(m: Machine, file: DataFile, wlmClass: WlmClass): Segment {
  const fileSystem = mountedAt(m, file.path);
  const size = framesFor(m, file.bytes);
  file.segment ??= createSegment(m, { use: 'file', kind: fileSystem.kind, size, wlmClass, fileSystem });
  if (file.segment.size < size) resizeSegment(m, file.segment, size);
  return file.segment;
}

export const isOpen = ({ segment }: DataFile): boolean => (segment?.attached ?? 0) > 0;

/** Frees a file's pages, modified or not. */
export function dropPages(m: Machine, file: DataFile): void {
  if (isOpen(file)) throw new UserError(`${file.path}: The requested resource is busy.`);
  if (file.segment) resizeSegment(m, file.segment, 0);
  file.segment = undefined;
}

export function removeFile(m: Machine, file: DataFile): void {
  dropPages(m, file);
  m.files.splice(m.files.indexOf(file), 1);
}
