// Documents in the browser's localStorage, which all the tabs share. What it refuses is kept until the tab closes.

import type { Documents } from '../../base/host.ts';
import { asideName, locateInBrowser, namesIn } from '../host.ts';

const PREFIX = 'aixsim/';
/** Another tab's copy of the storage is brought up to date a moment after a write, so the lock outlasts that. */
const SETTLE_MS = 30;

/** A page from a plain http: host has no locks. A change is still read and written within one task there. */
function exclusively<T>(name: string, work: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    const run = (): Promise<void> => (async () => work())().then(resolve, reject);
    const holding = async (): Promise<void> => {
      await run();
      await new Promise((settled) => setTimeout(settled, SETTLE_MS));
    };
    if ('locks' in navigator) navigator.locks.request(PREFIX + name, holding).catch(run);
    else void run();
  });
}

export class BrowserStorage implements Documents {
  readonly listeners = new Set<(name: string, text: string | undefined) => void>();
  readonly locate = locateInBrowser;
  private readonly unsaved = new Map<string, string | undefined>();
  private readonly complain: (problem: string) => void;

  constructor(complain: (problem: string) => void) {
    this.complain = complain;
    addEventListener('storage', ({ key }) => key?.startsWith(PREFIX) && this.tell(key.slice(PREFIX.length)));
  }

  read(name: string): string | undefined {
    if (this.unsaved.has(name)) return this.unsaved.get(name);
    return this.attempt(() => localStorage.getItem(PREFIX + name)) ?? undefined;
  }

  all(): Map<string, string | undefined> {
    const stored = namesIn(PREFIX.slice(0, -1), this.attempt(() => Object.keys(localStorage)) ?? []);
    return new Map([...stored, ...this.unsaved.keys()].map((name) => [name, this.read(name)]));
  }

  /** The documents that only this tab has. */
  refused(): [name: string, text: string][] {
    return [...this.unsaved].flatMap(([name, text]) => (text === undefined ? [] : [[name, text]]));
  }

  list(folder: string): string[] {
    return namesIn(
      folder,
      [...this.all()].flatMap(([name, text]) => (text === undefined ? [] : name)),
    );
  }

  update(name: string, change: (stored: string | undefined) => string): Promise<void> {
    return exclusively(name, () => this.write(name, change(this.read(name))));
  }

  remove(name: string): Promise<void> {
    return exclusively(name, () => this.write(name, undefined));
  }

  swap(name: string, expected: string | undefined, text: string | undefined): Promise<string | undefined> {
    return exclusively(name, () => {
      const found = this.read(name);
      if (found === expected) this.write(name, text);
      return found;
    });
  }

  keepAside(name: string): string {
    const aside = asideName(name, this);
    this.write(aside, this.read(name));
    if (this.unsaved.has(aside)) this.unsaved.set(name, undefined);
    else this.write(name, undefined);
    return locateInBrowser(aside);
  }

  private write(name: string, text: string | undefined): void {
    this.unsaved.set(name, text);
    this.attempt(() => {
      if (text === undefined) localStorage.removeItem(PREFIX + name);
      else localStorage.setItem(PREFIX + name, text);
      this.unsaved.delete(name);
    });
    this.tell(name);
  }

  private tell(name: string): void {
    for (const listener of this.listeners) listener(name, this.read(name));
  }

  private attempt<T>(use: () => T): T | undefined {
    try {
      return use();
    } catch (error) {
      const state = error instanceof DOMException && error.name === 'QuotaExceededError' ? 'full' : 'blocked';
      this.complain(
        `This browser's storage is ${state}, so changes last only until this tab closes. Download the profile to keep it.`,
      );
      return undefined;
    }
  }
}
