// getline, in all its forms.
import type { Expression } from './functions.ts';
import { InputText, type Outside, type Runtime } from './runtime.ts';
import { fail } from './tokens.ts';
import type { Work } from './waits.ts';

export interface Getline {
  target?: Expression;
  /** Without one, it reads the program's own input. */
  source?: Expression;
  isCommand: boolean;
}

export function getline(runtime: Runtime, outside: Outside, { target, source, isCommand }: Getline): Work<number> {
  if (target && !target.locate) throw fail('getline can only set a variable or a field');
  return async () => {
    const line = await (source ? outside.readLine(runtime.text(source.get()), isCommand) : outside.nextRecord());
    if (typeof line !== 'string') return line === null ? -1 : 0;
    if (target) target.locate?.().set(new InputText(line));
    else runtime.setField(0, line);
    return 1;
  };
}
