// Redirections, to and from the machine's own files.
import type { HereDoc, Redirection } from 'unbash';
import { UserError } from '../base/errors.ts';
import { printable } from '../base/text.ts';
import type { FileWriter } from '../partition/files.ts';
import { Input, NULL_OUTPUT, type Output } from '../partition/streams.ts';
import { type Environment, filesOf } from './environment.ts';
import { unsupported } from './errors.ts';
import { expandQuoted, expandText } from './expand.ts';
import { partsOfText } from './syntax.ts';

const CLOSED: Output = {
  kind: 'other',
  write() {
    throw new UserError('write error: Bad file number');
  },
};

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

function outputTo(env: Environment, path: string, append: boolean, opened: FileWriter[]): Output {
  if (filesOf(env).find(path)?.kind === 'device') return NULL_OUTPUT;
  if (path === '/dev/stdout' || path === '/dev/stderr') return path === '/dev/stdout' ? env.stdout : env.stderr;
  const writer = opening(path, 'create', () => filesOf(env).open(path, append));
  opened.push(writer);
  return { kind: 'other', path: filesOf(env).resolve(path), write: (text) => writer.write(text) };
}

async function apply(env: Environment, redirection: Redirection, opened: FileWriter[]): Promise<void> {
  const { operator, descriptor } = redirection;
  const reads = operator.startsWith('<');
  const number = descriptor ? (descriptor.type === 'FileDescriptor' ? descriptor.value : -1) : Number(!reads);
  const text = env.source.text.slice(redirection.pos, redirection.end);
  if (reads ? number !== 0 || operator === '<>' || operator === '<&' : number !== 1 && number !== 2)
    throw unsupported(text);
  if (redirection.type === 'HereDoc') {
    env.stdin = Input.of(await hereDocument(env, redirection));
    return;
  }
  const target = redirection.target ? await expandText(env, redirection.target) : '';
  if (reads)
    env.stdin = Input.of(operator === '<<<' ? `${target}\n` : opening(target, 'open', () => filesOf(env).read(target)));
  else {
    const duplicated = { '1': env.stdout, '2': env.stderr, '-': CLOSED };
    if (operator === '>&' && !Object.hasOwn(duplicated, target)) throw unsupported(text);
    if (
      operator === '>' &&
      env.state.options.has('noclobber') &&
      ['text', 'data'].includes(filesOf(env).find(target)?.kind ?? '')
    )
      throw new UserError(`${target}: file already exists`);
    const output =
      operator === '>&' ? duplicated[target as '1'] : outputTo(env, target, operator.endsWith('>>'), opened);
    if (number === 1) env.stdout = output;
    if (number === 2 || operator.startsWith('&')) env.stderr = output === CLOSED ? NULL_OUTPUT : output;
  }
}

/** A file that cannot be opened or saved fails the command, and the script goes on. */
export async function redirected(
  outer: Environment,
  redirections: readonly Redirection[],
  run: (env: Environment) => Promise<number>,
  failed = (): number => 1,
): Promise<number> {
  if (redirections.length === 0) return run(outer);
  const env = { ...outer };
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
        for (const redirection of redirections) await apply(env, redirection, opened);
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
