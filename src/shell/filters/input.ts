// What the text filters share: their definition, and their input.
import { Input } from '../../partition/streams.ts';
import { builtin } from '../builtins/language.ts';
import { pace } from '../frame.ts';
import type { Builtin, ShellContext } from '../invoke.ts';

export const filter = (...definition: Parameters<typeof builtin>): Builtin => ({
  ...builtin(...definition),
  folder: '/usr/bin',
});

/** The named files, or standard input when there are none. */
export const sourcesOf = (operands: string[]): string[] => (operands.length ? operands : ['-']);

const openInput = (context: ShellContext, name: string): Input =>
  name === '-' ? context.stdin : Input.of(context.files.read(name));

export const chomp = (line: string): string => (line.endsWith('\n') ? line.slice(0, -1) : line);

/** Lines as they arrive, each with its newline if it has one. */
export async function* rawLines(context: ShellContext, operands: string[]): AsyncGenerator<string> {
  for (const name of sourcesOf(operands)) {
    const input = openInput(context, name);
    for (
      let line = await input.readLine(context.signal);
      line !== undefined;
      line = await input.readLine(context.signal)
    ) {
      yield line;
      await pace(context.frame, 0.25);
    }
  }
}

export async function* chunks(context: ShellContext, operands: string[]): AsyncGenerator<string> {
  for (const name of sourcesOf(operands)) {
    const input = openInput(context, name);
    for (let text = await input.read(context.signal); text !== undefined; text = await input.read(context.signal))
      yield text;
  }
}
