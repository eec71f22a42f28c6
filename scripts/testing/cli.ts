// The built program, run as users run it.
import { spawn } from 'node:child_process';
import { expect } from 'vitest';
import { packagePath } from '../../src/node/package-files.ts';

export const PROGRAM = packagePath('dist', 'aixsim.js');

export function start(command, args, { input, env, cwd } = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, cwd });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text;
    });
  }
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input ?? '');
  const done = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...seen })));
  return { child, seen, done };
}

export const startAixsim = (args, options?) => start(process.execPath, [PROGRAM, ...args], options);
export const aixsim = (args, options?) => startAixsim(args, options).done;

/** Runs a command that must succeed, and returns what it prints. */
export async function output(args, options?) {
  const { status, stdout, stderr } = await aixsim(args, options);
  expect(status, `aixsim ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

export const outputJson = async (args, options?) => JSON.parse(await output([...args, '--json'], options));

export const NO_TRACE = /^\s+at .*:\d+|internal error/m;

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 25 });
