// A worker cannot reach the browser's storage. It reads a copy, and has the page make each change.

import type { Documents } from '../../base/host.ts';
import { asideName, locateInBrowser, namesIn } from '../host.ts';

export interface Keeper {
  /** Stores `text`, or with none removes the document, unless it is no longer `expected`. Says what was there. */
  swap(name: string, expected: string | undefined, text: string | undefined): Promise<string | undefined>;
  keepAside(name: string): unknown;
}

export function copiedDocuments(copy: Map<string, string | undefined>, keeper: Keeper): Documents {
  async function update(name: string, change: (stored: string | undefined) => string | undefined): Promise<void> {
    for (;;) {
      const expected = copy.get(name);
      const text = change(expected);
      const found = await keeper.swap(name, expected, text);
      copy.set(name, found === expected ? text : found);
      if (found === expected) return;
    }
  }
  return {
    locate: locateInBrowser,
    read: (name) => copy.get(name),
    list: (folder) =>
      namesIn(
        folder,
        [...copy.keys()].filter((name) => copy.get(name) !== undefined),
      ),
    update,
    remove: (name) => update(name, () => undefined),
    keepAside(name) {
      const aside = asideName(name, { read: (other) => copy.get(other) });
      copy.set(aside, copy.get(name));
      copy.delete(name);
      keeper.keepAside(name);
      return locateInBrowser(aside);
    },
  };
}
