// Tests that need something outside the project skip, saying so, where it is absent.
import { existsSync, readFileSync } from 'node:fs';
import { describe } from 'vitest';
import { packagePath } from '../../src/node/package-files.ts';
import { hostProgram } from './host-program.ts';

export const sharedPath = (name) => packagePath('..', 'shared', name);
export const shared = (name) => readFileSync(sharedPath(name), 'utf8');

function needing(what, present) {
  return (title, body) => {
    if (!present) console.warn(`skipped, since ${what} is absent: ${title}`);
    describe.skipIf(!present)(present ? title : `${title} (needs ${what})`, body);
  };
}

export const describeWithShared = needing('../shared', existsSync(sharedPath('captures')));

export const describeWith = (...names) => needing(names[0], Boolean(hostProgram(...names)));

/** What a command printed in a captured terminal log. */
export function captured(log, command) {
  return shared(log)
    .split(/^# /m)
    .find((part) => part.startsWith(`${command}\n`))
    .slice(command.length + 1);
}
