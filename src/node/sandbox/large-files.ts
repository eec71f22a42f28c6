// Which side runs a command that may touch the machine's large files.
import { resolve } from 'node:path';
import { MB } from '../../base/sizes.ts';
import { largeFiles, statusOf } from './carry.ts';
import { isData } from './layout.ts';

const UNITS: Record<string, number> = { b: 512, k: 1024, m: MB, g: 1024 * MB };

/** A large file that the host's tool made has a content, which the machine would lose. */
const standsIn = (name: string): boolean =>
  largeFiles(name).some(([path, bytes]) => (statusOf(path)?.blocks ?? 0) * 512 < bytes / 2);

function amount(text: string): number {
  const [, count, unit = ''] = /^(\d+)([a-z])?/.exec(text.toLowerCase()) ?? [];
  return Number(count) * (UNITS[unit] ?? 1);
}

/** The machine also gets, and refuses, a large file outside its data file systems, since it would not count it. */
function isMachinesDd(args: string[]): boolean {
  const operand = (name: string) => args.findLast((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  const [from = '/dev/stdin', to = '/dev/stdout'] = ['if', 'of'].map(operand);
  if (!/^\/dev\/(zero|u?random)$/.test(from)) return standsIn(from);
  const isSmall = amount(operand('bs') ?? operand('ibs') ?? '512') * amount(operand('count') ?? '') <= MB;
  return !to.startsWith('/dev/') && (!isSmall || (from === '/dev/zero' && isData(resolve(to))));
}

export const IS_MACHINES: Record<string, (args: string[]) => boolean> = {
  dd: isMachinesDd,
  cp: (args) => args.slice(0, -1).some((word) => !word.startsWith('-') && standsIn(word)),
};

/** The machine's part in a host's tool that reads files: their pages go through its cache. */
export function reading(args: string[]): string[] {
  const paths = args
    .filter((word) => !word.startsWith('-'))
    .flatMap((word) => largeFiles(word).filter(([path, bytes]) => bytes > MB || standsIn(path)));
  return paths.length > 0 ? ['ksh', '-c', 'cat "$@" >/dev/null', 'ksh', ...paths.map(([path]) => path)] : ['true'];
}
