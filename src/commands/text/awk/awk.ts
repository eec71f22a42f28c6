// Feeds lines to a compiled awk program, and writes what it printed after each one.
import { splitAssignment } from '../../../base/text.ts';
import type { FileWriter } from '../../../partition/files.ts';
import type { Context } from '../../command.ts';
import { misuse, notSimulated, parseFlags } from '../../flags.ts';
import { interpretEscapes } from '../format.ts';
import { chomp, rawLines } from '../input.ts';
import { InputText, Runtime, toNumber } from './runtime.ts';
import { type Action, Compiler, Leave } from './statements.ts';
import { checkVariable } from './tokens.ts';

const isAssignment = (word: string): boolean => /^[A-Za-z_]\w*=/.test(word);

export async function run(context: Context): Promise<number> {
  const flags = parseFlags(context, 'F:v:f:', 'u');
  if (flags.value('F') === 't') throw notSimulated("-Ft (write -F'\\t' for a tab)");
  const operands = [...flags.operands];
  const source = flags.has('f')
    ? flags
        .values('f')
        .map((name) => context.files.read(name))
        .join('\n')
    : operands.shift();
  if (source === undefined) throw misuse(context, 'A program is required.');
  const runtime = new Runtime();
  const program = new Compiler(source, runtime).program();
  const assign = (word: string): void => {
    const [name, value] = splitAssignment(word);
    if (value === undefined) throw misuse(context, `Expected Name=Value: ${word}`);
    checkVariable(name);
    runtime.set(name, new InputText(interpretEscapes(value)));
  };
  for (const word of [...flags.values('F').map((separator) => `FS=${separator}`), ...flags.values('v')]) assign(word);

  const writers = new Map<string, FileWriter>();
  const flush = async (): Promise<void> => {
    const pending = [...runtime.pending];
    runtime.pending.clear();
    runtime.unwritten = 0;
    for (const [name, { text, append }] of pending) {
      if (['', '/dev/stdout', '/dev/stderr'].includes(name))
        await (name === '/dev/stderr' ? context.err : context.out)(text);
      else
        writers
          .set(name, writers.get(name) ?? context.files.open(name, append))
          .get(name)
          ?.write(text);
    }
  };
  let status = 0;
  /** Returns false once the program has exited. */
  const perform = async (actions: Action[]): Promise<boolean> => {
    runtime.steps = 0;
    try {
      for (const action of actions) action();
    } catch (thrown) {
      if (!(thrown instanceof Leave)) throw thrown;
      status = thrown.status ?? status;
      return !thrown.exits;
    } finally {
      await flush();
      await context.pace(runtime.steps >> 7);
    }
    return true;
  };
  const readInput = async (): Promise<void> => {
    for (const word of operands.every(isAssignment) ? [...operands, '-'] : operands) {
      if (isAssignment(word)) assign(word);
      else runtime.globals.set('FILENAME', word).set('FNR', 0);
      for await (const line of isAssignment(word) ? [] : rawLines(context, [word])) {
        for (const counter of ['NR', 'FNR']) runtime.set(counter, toNumber(runtime.get(counter)) + 1);
        runtime.setField(0, chomp(line));
        if (!(await perform(program.rules))) return;
      }
    }
  };
  try {
    if ((await perform(program.begin)) && program.rules.length + program.end.length > 0) await readInput();
    await perform(program.end);
  } finally {
    for (const writer of writers.values()) await writer.close();
  }
  return status & 255;
}
