// Where sockets live: in a folder that only the user can open.
import { createHash } from 'node:crypto';
import { chmodSync, lstatSync, mkdirSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { causeOf, UserError } from '../../base/errors.ts';
import { profileDocument } from '../../store/profiles.ts';
import { storedDocuments, storePath } from '../store/documents.ts';

/** The system cuts a socket's path at about this length. */
const LONGEST_PATH = 100;

/** Names the socket of the machine that `exec` runs, for the programs under it. */
export const SOCKET_VARIABLE = 'AIXSIM_SOCKET';

/** Short enough for a socket's path, and without the character that would split it on the PATH. */
export const shortTemporaryFolder = (): string =>
  tmpdir().length < LONGEST_PATH / 2 && !tmpdir().includes(delimiter) ? resolve(tmpdir()) : '/tmp';

export function makePrivate(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const status = lstatSync(folder);
    if (!status.isDirectory() || status.uid !== (process.getuid?.() ?? status.uid))
      throw new Error('it is not a folder of yours');
    if (status.mode & 0o077) chmodSync(folder, 0o700);
  } catch (error) {
    throw new UserError(`cannot keep a socket in ${folder}: ${causeOf(error)}`);
  }
}

/** A temporary machine has no profile, and leaves nothing in the store. */
export function profileSocket(profile: string | undefined): string {
  const owner = profile === undefined ? storePath() : storedDocuments.locate(profileDocument(profile));
  const digest = createHash('sha256').update(owner).digest('hex').slice(0, 16);
  const inStore = storePath('run', `${profile}.sock`);
  if (profile !== undefined && Buffer.byteLength(inStore) <= LONGEST_PATH) return inStore;
  const folder = join(shortTemporaryFolder(), `aixsim-${process.getuid?.()}`);
  makePrivate(folder);
  return join(folder, `${digest}.sock`);
}

export function isServed(path: string): Promise<boolean> {
  return new Promise((answer) => {
    const socket = connect(path);
    socket.on('error', () => answer(false));
    socket.on('connect', () => {
      socket.destroy();
      answer(true);
    });
  });
}
