// Work that only this tab holds, and the question before it is lost.

import type { Host } from '../../base/host.ts';
import { newInstallation } from '../../store/installation.ts';
import { builtInMachine, DEFAULT_MACHINE } from '../../store/machines.ts';
import { DEFAULT_PROFILE, parseProfile, profileDocument, profileText } from '../../store/profiles.ts';
import type { BrowserStorage } from './storage.ts';

/** A profile's fields in one order, to compare by. Any other text stays as it is. */
function canonical(text: string): string {
  try {
    return profileText(parseProfile(text, ''));
  } catch {
    return text;
  }
}

export class UnsavedWork {
  /** The file whose changes are only in vi. */
  edited: string | undefined;
  private readonly downloads = new Set<string>();

  constructor(
    private readonly host: Host,
    private readonly storage: BrowserStorage,
  ) {
    addEventListener('beforeunload', (event) => {
      if (this.edited !== undefined || this.storage.refused().some(([name, text]) => this.isWork(name, text)))
        event.preventDefault();
    });
  }

  downloaded(text: string): void {
    this.downloads.add(canonical(text));
  }

  /** What storage refused outlasts a machine, so only vi matters here. */
  mayEndMachine(): boolean {
    return this.edited === undefined || confirm(`vi has not written its changes to ${this.edited}. Drop them?`);
  }

  /** The history is not work, nor is a default profile that the next visit would make again. */
  private isWork(name: string, text: string): boolean {
    if (name === 'history' || this.downloads.has(canonical(text))) return false;
    const fresh = profileText(newInstallation(builtInMachine(this.host, DEFAULT_MACHINE)));
    return name !== profileDocument(DEFAULT_PROFILE) || canonical(text) !== canonical(fresh);
  }
}
