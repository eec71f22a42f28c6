// Redirections, to and from the machine's own files.
import type { HereDoc, Redirection } from 'unbash';
import { UserError } from '../base/errors.ts';
import type { FileWriter } from '../partition/files.ts';
import { Input, NULL_OUTPUT, type Output } from '../partition/streams.ts';
import { expandQuoted, expandText } from './expand.ts';
import { type Frame, filesOf, unsupported } from './frame.ts';

async function hereDocument(frame: Frame, { body, delimiter, operator }: HereDoc): Promise<string> {
  const plain = delimiter?.quoted ? body.text : body.text.replace(/\\([$`\\])|\\\n/g, '$1');
  const text = body.parts && !delimiter?.quoted ? await expandQuoted(frame, body.parts) : plain;
  return operator === '<<-' ? text.replace(/^\t+/gm, '') : text;
}

function outputTo(frame: Frame, path: string, append: boolean, opened: FileWriter[]): Output {
  if (path === '/dev/null') return NULL_OUTPUT;
  if (path === '/dev/stdout' || path === '/dev/stderr') return path === '/dev/stdout' ? frame.stdout : frame.stderr;
  const writer = filesOf(frame).open(path, append);
  opened.push(writer);
  return { kind: 'other', write: (text) => writer.write(text) };
}

async function apply(frame: Frame, redirection: Redirection, opened: FileWriter[]): Promise<void> {
  const { operator, descriptor } = redirection;
  const reads = operator.startsWith('<');
  const number = descriptor ? (descriptor.type === 'FileDescriptor' ? descriptor.value : -1) : Number(!reads);
  const text = frame.source.slice(redirection.pos, redirection.end);
  if (reads ? number !== 0 || operator === '<>' || operator === '<&' : number !== 1 && number !== 2)
    throw unsupported(text);
  if (redirection.type === 'HereDoc') {
    frame.stdin = Input.of(await hereDocument(frame, redirection));
    return;
  }
  const target = redirection.target ? await expandText(frame, redirection.target) : '';
  if (reads) frame.stdin = Input.of(operator === '<<<' ? `${target}\n` : filesOf(frame).read(target));
  else {
    const duplicated = { '1': frame.stdout, '2': frame.stderr, '-': NULL_OUTPUT };
    if (operator === '>&' && !Object.hasOwn(duplicated, target)) throw unsupported(text);
    const output =
      operator === '>&' ? duplicated[target as '1'] : outputTo(frame, target, operator.endsWith('>>'), opened);
    if (number === 1) frame.stdout = output;
    if (number === 2 || operator.startsWith('&')) frame.stderr = output;
  }
}

/** A file that cannot be opened or saved fails the command, and the script goes on. */
export async function redirected(
  outer: Frame,
  redirections: readonly Redirection[],
  run: (frame: Frame) => Promise<number>,
): Promise<number> {
  if (redirections.length === 0) return run(outer);
  const frame = { ...outer };
  const opened: FileWriter[] = [];
  try {
    try {
      for (const redirection of redirections) await apply(frame, redirection, opened);
      return await run(frame);
    } finally {
      for (const writer of opened) await writer.close();
    }
  } catch (error) {
    if (!(error instanceof UserError) || error.constructor !== UserError) throw error;
    await outer.stderr.write(`ksh: ${error.message}\n`, outer.signal);
    return 1;
  }
}
