// The files that options such as --html write on the host.
import { chmodSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../base/encoding.ts';
import { causeOf, UsageError, UserError } from '../base/errors.ts';
import { hostFiles } from './files.ts';
import { behindLinks, publish } from './store/whole-file.ts';

const SNIFFED = 1024;

export interface OutputKind {
  option: string;
  /** Such as "a report". */
  name: string;
  /** Matches the start of an earlier output. */
  start: RegExp;
}

function writing<R>(path: string, action: () => R): R {
  try {
    return action();
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

export const isEarlierOutput = (path: string, kind: OutputKind): boolean =>
  kind.start.test(decodeText(hostFiles.start(path, SNIFFED)));

function checkReplaceable(path: string, kind: OutputKind): void {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status?.isFile() || status.size === 0 || isEarlierOutput(path, kind)) return;
  const problem = `${kind.option} ${path} would replace a file that is not ${kind.name} of aixsim's`;
  throw new UsageError(`${problem}; name another, or add --force`);
}

function replace(path: string, text: string): void {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile()) {
    writeFileSync(path, text);
    return;
  }
  const file = behindLinks(path);
  const folder = mkdtempSync(join(dirname(file), '.aixsim-'));
  try {
    const draft = join(folder, 'draft');
    writeFileSync(draft, text);
    if (status) chmodSync(draft, status.mode);
    publish(draft, file);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Refuses at once, before the work is done, to replace anything but an earlier output. Returns the way to write it. */
export function outputFile(path: string, kind: OutputKind, force: boolean): (text: string) => void {
  const check = (): unknown => force || writing(path, () => checkReplaceable(path, kind));
  check();
  return (text) => {
    check();
    writing(path, () => replace(path, text));
  };
}
