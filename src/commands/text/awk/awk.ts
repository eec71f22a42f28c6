// Feeds lines to a compiled awk program, and writes what it printed after each one.
import { splitAssignment } from '../../../base/text.ts';
import type { Context } from '../../command.ts';
import { misuse, notSimulated, parseFlags } from '../../flags.ts';
import { interpretEscapes } from '../format.ts';
import { Channels } from './channels.ts';
import type { Action } from './flow.ts';
import { InputText, Runtime } from './runtime.ts';
import { compile, Leave } from './statements.ts';
import { checkVariable } from './tokens.ts';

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
  runtime.timeOfDay = () => Math.floor(context.partition.date().getTime() / 1000);
  const assign = (word: string): void => {
    const [name, value] = splitAssignment(word);
    if (value === undefined) throw misuse(context, `Expected Name=Value: ${word}`);
    checkVariable(name);
    runtime.set(name, new InputText(interpretEscapes(value)));
  };
  for (const word of [...flags.values('F').map((separator) => `FS=${separator}`), ...flags.values('v')]) assign(word);

  for (const [name, value] of context.shell.exported())
    runtime.store(runtime.table('ENVIRON'), name, new InputText(value));
  for (const [index, word] of ['awk', ...operands].entries())
    runtime.store(runtime.table('ARGV'), String(index), new InputText(word));
  runtime.set('ARGC', operands.length + 1);
  const channels = new Channels(context, runtime, assign);
  const program = compile(source, runtime, channels);

  let status = 0;
  /** Returns false once the program has exited. */
  const perform = async (actions: Action[]): Promise<boolean> => {
    runtime.steps = 0;
    try {
      for (const action of actions) await action();
    } catch (thrown) {
      if (!(thrown instanceof Leave)) throw thrown;
      status = thrown.status ?? status;
      return !thrown.exits;
    } finally {
      await channels.flush();
    }
    return true;
  };
  const readInput = async (): Promise<void> => {
    for (let line = await channels.nextRecord(); line !== undefined; line = await channels.nextRecord()) {
      runtime.setField(0, line);
      if (!(await perform(program.rules))) return;
    }
  };
  try {
    if ((await perform(program.begin)) && program.rules.length + program.end.length > 0) await readInput();
    await perform(program.end);
  } finally {
    await channels.closeAll();
  }
  return status & 255;
}
