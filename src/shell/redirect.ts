// Redirections, to and from the machine's own files.

import type { HereDoc, Redirection } from 'unbash';
import { UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import type { FileWriter } from '../partition/files.ts';
import { Input, NULL_OUTPUT, type Output } from '../partition/streams.ts';
import { current, type Stream, withStream } from './descriptors.ts';
import { type Environment, filesOf } from './environment.ts';
import { ShellError, unsupported } from './errors.ts';
import { expandQuoted, expandText } from './expand.ts';
import { partsOfText } from './syntax.ts';

async function hereDocument(env: Environment, { body, delimiter, operator }: HereDoc): Promise<string> {
  const text = operator === '<<-' ? body.text.replace(/^\t+/gm, '') : body.text;
  if (delimiter?.quoted) return text;
  if (!body.parts) return text.replace(/\\([$`\\])|\\\n/g, '$1');
  return expandQuoted(env, text === body.text ? body.parts : partsOfText(text.slice(0, -1)));
}

function opening<T>(path: string, verb: string, open: () => T): T {
  try {
    return open();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${path}: cannot ${verb} [${error.message.replace(`${path}: `, '')}]`);
  }
}

/** A file that `exec` opens may never be closed, so each write is saved as it is made. */
async function lastingOutput(env: Environment, name: string, writer: FileWriter): Promise<Output> {
  const files = filesOf(env);
  await writer.close();
  const write = async (text: string): Promise<void> => {
    if (!files.find(name)) return;
    const end = files.open(name, true);
    end.write(text);
    await end.close();
  };
  return { kind: 'other', path: files.resolve(name), write };
}

async function outputTo(env: Environment, path: string, operator: string, opened?: FileWriter[]): Promise<Output> {
  const files = filesOf(env);
  const kind = files.find(path)?.kind;
  if (kind === 'device') return NULL_OUTPUT;
  if (operator === '>' && env.state.options.has('noclobber') && (kind === 'text' || kind === 'data'))
    throw new UserError(`${path}: file already exists`);
  const writer = opening(path, 'create', () => files.open(path, operator.endsWith('>>')));
  if (!opened) return lastingOutput(env, path, writer);
  opened.push(writer);
  return { kind: 'other', path: files.resolve(path), write: (text) => writer.write(text) };
}

function duplicate({ descriptors }: Environment, number: string): Stream {
  const { stream } = descriptors[Number(number)];
  if (!stream) throw new UserError(`${number}: cannot open [Bad file descriptor]`);
  return stream;
}

const STANDARD_PATHS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

/** The descriptors that a redirection sets, and what they then hold. */
async function resolve(env: Environment, redirection: Redirection, opened?: FileWriter[]): Promise<[number[], Stream]> {
  const { operator, descriptor } = redirection;
  const reads = operator.startsWith('<');
  const number = descriptor ? (descriptor.type === 'FileDescriptor' ? descriptor.value : -1) : Number(!reads);
  const text = env.source.text.slice(redirection.pos, redirection.end);
  if (number < 0 || number > 9 || operator === '<>') throw unsupported(text);
  const numbers = operator.startsWith('&') ? [1, 2] : [number];
  if (redirection.type === 'HereDoc') return [numbers, Input.of(await hereDocument(env, redirection))];
  const target = redirection.target ? await expandText(env, redirection.target) : '';
  if (operator === '<<<') return [numbers, Input.of(`${target}\n`)];
  if (operator.endsWith('&')) {
    if (!/^[-\d]$/.test(target)) throw unsupported(text);
    return [numbers, target === '-' ? undefined : duplicate(env, target)];
  }
  const named = /^\/dev\/fd\/(\d)$/.exec(target)?.[1] ?? String(STANDARD_PATHS.indexOf(target));
  if (named !== '-1') return [numbers, duplicate(env, named)];
  if (reads) return [numbers, Input.of(opening(target, 'open', () => filesOf(env).read(target)))];
  return [numbers, await outputTo(env, target, operator, opened)];
}

/** `exec` with no command: the redirections last. One that fails ends a script. */
export async function redirectShell(env: Environment, redirections: readonly Redirection[]): Promise<number> {
  for (const redirection of redirections) {
    const [numbers, stream] = await resolve(current(env), redirection).catch((error) => {
      throw error?.constructor === UserError ? new ShellError(error.message) : error;
    });
    if (env.session.terminal && env.depth === 0 && numbers[0] <= 2)
      throw unsupported("exec on the terminal's own descriptors");
    for (const number of numbers) env.descriptors[number].stream = stream;
  }
  return 0;
}

/** A file that cannot be opened or saved fails the command, and the script goes on. */
export async function redirected(
  outer: Environment,
  redirections: readonly Redirection[],
  run: (env: Environment) => Promise<number>,
  failed = (): number => 1,
): Promise<number> {
  if (redirections.length === 0) return run(outer);
  let env = outer;
  const opened: FileWriter[] = [];
  const attempt = async (errors: () => Output, work: () => Promise<number>): Promise<number | undefined> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof UserError) || error.constructor !== UserError) throw error;
      await errors().write(`ksh: ${printable(error.message)}\n`, outer.signal);
      return undefined;
    }
  };
  let status: number | undefined;
  try {
    status = await attempt(
      () => env.stderr,
      async () => {
        for (const redirection of redirections) {
          const [numbers, stream] = await resolve(env, redirection, opened);
          for (const number of numbers) env = withStream(env, number, stream);
        }
        return run(env);
      },
    );
  } finally {
    // A failed save is said even under 2>/dev/null, and does not keep the other files from being saved.
    for (const writer of opened)
      if (
        (await attempt(
          () => outer.stderr,
          () => writer.close().then(() => 0),
        )) === undefined
      )
        status = undefined;
  }
  return status ?? failed();
}
