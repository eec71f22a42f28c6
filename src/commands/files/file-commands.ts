// cat, ls, rm, mv, mkdir, touch and chmod.
import { byteLength } from '../../base/encoding.ts';
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { baseName, folderName, pathWithin } from '../../base/paths.ts';
import { PAGE } from '../../base/sizes.ts';
import { lines, printable, right, wrap } from '../../base/text.ts';
import { type Entry, notFound } from '../../partition/files.ts';
import type { FileStatus } from '../../store/installation.ts';
import { type Command, type Context, onDemand, program } from '../command.ts';
import { misuse, notSimulated, parseCall, parseFlags } from '../flags.ts';
import { copyData } from '../storage/dd.ts';
import { formatDate, inZoneOf } from '../system/dates.ts';
import { chunks, sourcesOf } from '../text/input.ts';
import { changedMode, modeLetters, timeAsked } from './status.ts';

const MANY = 2000;

/** Tries every operand, reporting those that fail. */
async function forEach(context: Context, names: string[], action: (name: string) => unknown): Promise<number> {
  let status = 0;
  for (const name of names) {
    try {
      await action(name);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      await context.err(`${context.name}: ${printable(error.message)}\n`);
      status = error.status;
    }
  }
  return status;
}

function cat(context: Context): Promise<number> {
  return forEach(context, sourcesOf(parseFlags(context, 'u', 'benqrsStvZ').operands), async (name) => {
    const entry = name === '-' ? undefined : context.files.find(name);
    if (entry?.kind === 'text' && entry.text && context.files.resolve(name) === context.stdout.path)
      throw new UserError(`${name}: the input file is the output file`);
    if (entry?.kind === 'data' && context.stdout.kind === 'null')
      await copyData(context, entry.file, '/dev/null', entry.file.bytes);
    else for await (const text of chunks(context, [name])) await context.out(text);
  });
}

/** The programs in /usr/bin and /usr/sbin are listed with the files. */
const programsIn = ({ shell, files }: Context, folder: string): string[] => shell.programsIn(files.resolve(folder));

export function sizeOf(entry: Entry | undefined): number {
  if (entry?.kind === 'text') return byteLength(entry.text);
  return entry?.kind === 'data' ? entry.file.bytes : entry?.kind === 'folder' ? 256 : 0;
}

const KIND_LETTERS = { folder: 'd', device: 'c', text: '-', data: '-' };
const HALF_A_YEAR = 182.5 * 86_400_000;

/** A path that is no file is one of the programs. */
const statusOf = ({ files, partition }: Context, path: string): FileStatus =>
  files.find(path) ? files.status(path) : { mode: 0o555, modified: partition.date(0).getTime() };

export function longLine(context: Context, name: string, entry: Entry | undefined, path = name): string {
  const { mode, modified } = statusOf(context, path);
  const age = context.partition.date().getTime() - modified;
  const format = Math.abs(age) < HALF_A_YEAR ? '%b %d %H:%M' : '%b %d %Y ';
  const date = formatDate(inZoneOf(context, new Date(modified)), format);
  return `${KIND_LETTERS[entry?.kind ?? 'text']}${modeLetters(mode)}    1 root     system   ${right(sizeOf(entry), 12)} ${date} ${name}`;
}

async function ls(context: Context): Promise<number> {
  const flags = parseFlags(context, 'laA1drt', 'bcCeEfFgHiLmnNopqRsuUxX');
  const { files } = context;
  const operands = flags.operands.length ? flags.operands.toSorted() : ['.'];
  const found: string[] = [];
  const status = await forEach(context, operands, (name) => {
    if (!files.find(name) && !programsIn(context, folderName(name)).includes(baseName(name))) throw notFound(name);
    found.push(name);
  });
  const ordered = (names: string[], folder = ''): string[] => {
    const times = new Map(names.map((name) => [name, flags.has('t') ? statusOf(context, folder + name).modified : 0]));
    const sorted = names.toSorted((a, b) => (times.get(b) ?? 0) - (times.get(a) ?? 0));
    return flags.has('r') ? sorted.reverse() : sorted;
  };
  const rows = (unordered: string[], folder = ''): string[] => {
    const names = ordered(unordered, folder);
    if (flags.has('l')) return names.map((name) => longLine(context, name, files.find(folder + name), folder + name));
    return context.stdout.kind === 'terminal' && !flags.has('1') ? wrap(names.join(' ')) : names;
  };
  const folders = found.filter((name) => files.find(name)?.kind === 'folder' && !flags.has('d'));
  const plain = found.filter((name) => !folders.includes(name));
  await context.out(lines(rows(plain)));
  for (const [index, folder] of ordered(folders).entries()) {
    const all = ['.', '..', ...files.list(folder), ...programsIn(context, folder)];
    const names = all.filter((name) => flags.has('a') || !(flags.has('A') ? /^\.\.?$/ : /^\./).test(name)).sort();
    const heading = operands.length > 1 ? [...(index + plain.length > 0 ? [''] : []), `${folder}:`] : [];
    const blocks = sum(names.map((name) => 8 * Math.ceil(sizeOf(files.find(`${folder}/${name}`)) / PAGE)));
    await context.out(
      lines([...heading, ...(flags.has('l') ? [`total ${blocks}`] : []), ...rows(names, `${folder}/`)]),
    );
  }
  return status;
}

function rm(context: Context): Promise<number> {
  const flags = parseFlags(context, 'frR', 'ei');
  if (flags.operands.length === 0 && !flags.has('f')) throw misuse(context, 'A parameter is missing.');
  const { files } = context;
  const remove = async (name: string): Promise<void> => {
    const kind = files.find(name)?.kind;
    if (kind === 'folder' && !flags.has('r') && !flags.has('R')) throw new UserError(`${name} is a directory`);
    if (kind && /(^|\/)\.\.?\/*$/.test(name)) throw new UserError('Cannot remove . or ..');
    const path = files.resolve(name);
    if (kind === 'folder') await forEach(context, files.list(path), (inner) => remove(pathWithin(path, inner)));
    if (kind || !flags.has('f')) await files.remove(kind ? path : name);
  };
  return forEach(context, flags.operands, remove);
}

function rmdir(context: Context): Promise<number> {
  const { files } = context;
  return forEach(context, parseCall(context, '', 'p', 1, MANY).operands, (name) => {
    if ((files.find(name)?.kind ?? 'folder') !== 'folder') throw new UserError(`${name} is not a directory`);
    if (/(^|\/)\.\.?\/*$/.test(name)) throw new UserError('Cannot remove . or ..');
    return files.remove(name);
  });
}

async function mv(context: Context): Promise<void> {
  const { files } = context;
  const [from, given] = parseCall(context, 'f', 'iIE', 2).operands;
  if (files.find(from) && files.find(from)?.kind !== 'text') throw notSimulated('moving anything but a text file');
  const to = files.find(given)?.kind === 'folder' ? pathWithin(given, baseName(from)) : given;
  if (files.find(to)?.kind === 'device') throw notSimulated('replacing a device');
  await files.rename(from, to);
}

function mkdir(context: Context): Promise<number> {
  const flags = parseCall(context, 'p', 'em', 1, MANY);
  const { files } = context;
  return forEach(context, flags.operands, (name) =>
    flags.has('p') ? files.makeFolders(files.resolve(name)) : files.makeFolder(name),
  );
}

function touch(context: Context): Promise<number> {
  const flags = parseCall(context, 'acfmr:t:', '', 1, MANY);
  const { files } = context;
  const modified = timeAsked(context, flags);
  return forEach(context, flags.operands, async (name) => {
    if (!files.find(name) && flags.has('c')) return;
    if (!files.find(name)) await files.write(name, '');
    if (flags.has('m') || !flags.has('a')) await files.setStatus(name, { modified });
  });
}

function chmod(context: Context): Promise<number> {
  const { files, args } = context;
  const [change = '', ...names] = args;
  if (names.length === 0) throw misuse(context, 'A parameter is missing.');
  if (/^-[Rfh]/.test(change)) throw notSimulated(change);
  return forEach(context, names, (name) =>
    files.setStatus(name, { mode: changedMode(files.status(name).mode, change) }),
  );
}

export const FILE_COMMANDS: Command[] = [
  program('cat', '[File...]', 'print files', cat),
  program('ls', '[-l] [-a|-A] [-d] [-t] [-r] [-1] [File...]', 'list files', ls),
  program('rm', '[-f] [-r] File...', 'remove files, freeing their cached pages', rm),
  program('rmdir', 'Folder...', 'remove empty folders', rmdir),
  program('mv', 'File Target', 'rename a text file', mv),
  program('mkdir', '[-p] Folder...', 'make folders', mkdir),
  {
    ...program(
      'vi view',
      '[-R] [+Line] [File]',
      'edit a text file',
      onDemand(() => import('../screens/vi.ts'), 'vi'),
    ),
    manual:
      'It has motions with counts, i a I A o O R, x r ~ J, the operators d c y < >, p P u and the dot, / ? n N, and ZZ. After a colon: w q wq x e r d y s g set. As on AIX, u undoes only the last change. A key that it lacks says so.',
  },
  program(
    'diff',
    '[-b|-w] [-i] [-u|-c|-q] File1 File2',
    'show how two text files differ',
    onDemand(() => import('./diff.ts'), 'diff'),
  ),
  program('basename', 'Path [Suffix]', "print a path's last part", (context) => {
    const [path, suffix = ''] = parseCall(context, '', '', 1, 2).operands;
    const name = baseName(path);
    return context.out(
      `${suffix && name !== suffix && name.endsWith(suffix) ? name.slice(0, -suffix.length) : name}\n`,
    );
  }),
  program('dirname', 'Path', 'print all but the last part of a path', (context) => {
    const [path] = parseCall(context, '', '', 1).operands;
    const folder = path
      .replace(/\/+$/, '')
      .replace(/[^/]*$/, '')
      .replace(/(?<=.)\/+$/, '');
    return context.out(`${folder || (path.startsWith('/') ? '/' : '.')}\n`);
  }),
  program('touch', '[-c] [-r File | -t [[CC]YY]MMDDhhmm[.SS]] File...', "set files' times, or make empty files", touch),
  program('chmod', 'Mode File...', 'set the modes that ls and test see; any text file can be run', chmod),
];
