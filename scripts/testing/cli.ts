// The built program, run as users run it.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { Readable, Writable } from 'node:stream';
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

const { runCommandLine } = createRequire(import.meta.url)(packagePath('dist', 'command-line.js'));
let lastRun = Promise.resolve();

export async function inThisProcess(args, { input = '', env = {}, cwd = '.', run = runCommandLine } = {}) {
  const seen = { stdout: '', stderr: '' };
  const keeping = (name) =>
    new Writable({
      write(bytes, _, done) {
        seen[name] += bytes;
        done();
      },
    });
  const stdin = Readable.from([Buffer.from(input)], { objectMode: false });
  const streams = {
    stdin: () => stdin,
    stdout: keeping('stdout'),
    stderr: keeping('stderr'),
    signal: () => new AbortController().signal,
  };
  const outer = process.env;
  const folder = process.cwd();
  process.env = { ...outer, ...env };
  process.chdir(cwd);
  try {
    return { status: await run(args, streams), ...seen };
  } finally {
    process.env = outer;
    process.chdir(folder);
  }
}

/** Runs a command line to its end. That is done in this process, one at a time, unless it needs a process of its own. */
export function aixsim(args, options?) {
  const usesDescriptors = args.some((word) => ['exec', 'serve', 'attach', '-'].includes(word));
  if (usesDescriptors || options?.input === null || options?.spawned) return startAixsim(args, options).done;
  const result = lastRun.then(() => inThisProcess(args, options));
  lastRun = result.catch(() => {});
  return result;
}

/** Runs a command that must succeed, and returns what it prints. */
export async function output(args, options?) {
  const { status, stdout, stderr } = await aixsim(args, options);
  expect(status, `aixsim ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

export const outputJson = async (args, options?) => JSON.parse(await output([...args, '--json'], options));

export const NO_TRACE = /^\s+at .*:\d+|internal error/m;

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 25 });
