// The host's services in a browser, as far as the page and its workers have them alike.
import { UserError } from '../base/errors.ts';
import type { Documents, Host, HostFiles, Packaged, Time, Workers } from '../base/host.ts';

/** Browsers hold a timeout back by 4 ms or more, and a message not at all. */
function browserTime(): Time {
  const waiting: { action?: () => void }[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => waiting.shift()?.action?.();
  return {
    date: Date.now,
    elapsed: () => performance.now(),
    after(milliseconds, action) {
      if (milliseconds > 0) {
        const timeout = setTimeout(action, milliseconds);
        return () => clearTimeout(timeout);
      }
      const turn: (typeof waiting)[number] = { action };
      waiting.push(turn);
      port2.postMessage(0);
      return () => {
        turn.action = undefined;
      };
    },
  };
}

/** The last parts of the paths that lie in a folder. */
export const namesIn = (folder: string, paths: string[]): string[] =>
  paths.flatMap((path) => (path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : [])).sort();

const packagedFrom = (texts: Record<string, string>): Packaged => ({
  list: (folder) => namesIn(folder, Object.keys(texts)),
  read: (path) => texts[path],
});

function noFile(): never {
  throw new UserError('a page cannot read files by their names');
}

const NO_FILES: HostFiles = { find: () => undefined, within: () => undefined, start: noFile, stream: noFile };
const NO_WORKERS: Workers = { cores: 1, run: () => Promise.reject(new UserError('that needs a worker')) };

export const browserHost = (packaged: Record<string, string>, documents: Documents): Host => ({
  documents,
  packaged: packagedFrom(packaged),
  time: browserTime(),
  files: NO_FILES,
  workers: NO_WORKERS,
  hasRoom: () => true,
});

/** Where a damaged document goes: never over an earlier one. */
export function asideName(name: string, documents: Pick<Documents, 'read'>): string {
  let aside = `damaged/${name}`;
  for (let number = 2; documents.read(aside) !== undefined; number++) aside = `damaged-${number}/${name}`;
  return aside;
}

export const locateInBrowser = (name: string): string => `this browser's ${name}`;
