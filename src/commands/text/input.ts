// What the text filters share: their input.
import { UserError } from '../../base/errors.ts';
import { printable } from '../../base/text.ts';
import { Input } from '../../partition/streams.ts';
import type { Context } from '../command.ts';

/** The named files, or standard input when there are none. */
export const sourcesOf = (operands: string[]): string[] => (operands.length ? operands : ['-']);

const openInput = (context: Context, name: string): Input =>
  name === '-' ? context.stdin : Input.of(context.files.read(name));

/** The sources that can be read. Each of the others is reported, unless `silent`, and makes the status 2. */
export async function readable(context: Context, operands: string[], silent = false) {
  const names: string[] = [];
  for (const name of sourcesOf(operands)) {
    try {
      openInput(context, name);
      names.push(name);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (!silent) await context.err(`${context.name}: ${printable(error.message)}\n`);
    }
  }
  return { names, status: names.length < operands.length ? 2 : 0 };
}

export const chomp = (line: string): string => (line.endsWith('\n') ? line.slice(0, -1) : line);

/** Lines as they arrive, each with its newline if it has one. */
export async function* rawLines(context: Context, operands: string[]): AsyncGenerator<string> {
  for (const name of sourcesOf(operands)) {
    const input = openInput(context, name);
    for (
      let line = await input.readLine(context.signal);
      line !== undefined;
      line = await input.readLine(context.signal)
    ) {
      yield line;
      await context.pace(0.25 + (line.length >> 8));
    }
  }
}

export async function* chunks(context: Context, operands: string[]): AsyncGenerator<string> {
  for (const name of sourcesOf(operands)) {
    const input = openInput(context, name);
    for (let text = await input.read(context.signal); text !== undefined; text = await input.read(context.signal)) {
      yield text;
      await context.pace(text.length >> 8);
    }
  }
}
