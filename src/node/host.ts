// The host's services, from Node.
import type { Host, Time } from '../base/host.ts';
import { hostFiles } from './files.ts';
import { hasRoom } from './memory.ts';
import { packagedFiles } from './package-files.ts';
import { storedDocuments } from './store/documents.ts';
import { workerThreads } from './workers.ts';

const time: Time = {
  date: Date.now,
  elapsed: () => performance.now(),
  after(milliseconds, action) {
    if (milliseconds > 0) {
      const timeout = setTimeout(action, milliseconds);
      return () => clearTimeout(timeout);
    }
    const immediate = setImmediate(action);
    return () => clearImmediate(immediate);
  },
};

export const nodeHost: Host = {
  documents: storedDocuments,
  files: hostFiles,
  packaged: packagedFiles,
  time,
  workers: workerThreads,
  hasRoom,
};
