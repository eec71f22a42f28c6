// Everything outside src/node/ runs on any host.
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { vmstatRows } from '../../scripts/testing/aix.ts';
import { nodeHost } from '../node/host.ts';
import { packagePath } from '../node/package-files.ts';

const PROGRAM = `
import { openPartition } from './partition/open.ts';
import { Session } from './shell/session.ts';

globalThis.run = async (host, commands) => {
  const session = new Session(await openPartition(host, {}));
  return session.run(commands, new AbortController().signal);
};`;

function memoryHost() {
  const stored = new Map();
  const documents = {
    locate: String,
    read: (name) => stored.get(name),
    update: async (name, change) => void stored.set(name, change(stored.get(name))),
  };
  return { ...nodeHost, files: undefined, documents };
}

test('the shell, bundled for a browser, keeps a change across a reboot and a restart', async () => {
  const stdin = { contents: PROGRAM, resolveDir: packagePath('src') };
  const { outputFiles } = await build({ stdin, bundle: true, platform: 'browser', write: false });
  const browser = createContext({ AbortController, TextDecoder, TextEncoder, performance, structuredClone });
  runInContext(outputFiles[0].text, browser);
  expect(runInContext('typeof process + typeof Buffer + typeof setImmediate', browser)).toBe('undefined'.repeat(3));

  const host = memoryHost();
  const first = await browser.run(host, 'vmo -p -o minfree=1000; reboot; vmo -o minfree; vmstat 1 3');
  expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining('Rebooting . . .\nminfree = 1000\n') });
  expect(vmstatRows(first.stdout)).toHaveLength(3);
  expect((await browser.run(host, 'vmo -o minfree')).stdout).toBe('minfree = 1000\n');
});
