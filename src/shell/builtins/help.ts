// help, man, and the commands that need a terminal.
import { UserError } from '../../base/errors.ts';
import { left, lines, right, wrap } from '../../base/text.ts';
import { usageOf } from '../../commands/flags.ts';
import { type Builtin, findCommand, type ShellContext } from '../invoke.ts';
import { builtin } from './language.ts';

const HEADING_WIDTH = 14;
const KEYS =
  'Tab completes, Ctrl-R searches the history, Ctrl-T shows the dashboard, Ctrl-C ends a command, and Ctrl-D leaves. Pipes, loops, variables and & work as in ksh.';

function manualPage({ frame, out }: ShellContext, name: string): Promise<void> {
  const command = frame.session.commands.get(name);
  if (!command) throw new UserError(`there is no entry for ${name}; help lists the commands`);
  const paragraphs = (command.manual?.split('\n') ?? []).flatMap((paragraph) => ['', ...wrap(paragraph)]);
  return out(lines([`${command.name} - ${command.summary}`, '', usageOf(command), ...paragraphs]));
}

function help(context: ShellContext): Promise<void> {
  if (context.args.length > 0) return manualPage(context, context.args[0]);
  const groups = Object.entries(context.frame.session.groups).flatMap(([heading, commands]) => {
    const [first, ...rest] = wrap(commands.map((command) => command.name).join(' '), ' '.repeat(HEADING_WIDTH));
    return [left(heading, HEADING_WIDTH) + first.trimStart(), ...rest];
  });
  return context.out(
    lines([...groups, '', ...wrap(`man NAME explains a command, and vmo -h NAME a tunable. ${KEYS}`)]),
  );
}

async function which({ frame, name, args, out }: ShellContext): Promise<number> {
  if (name === 'command' && args[0] !== '-v') throw new UserError('only command -v is supported');
  let status = 0;
  for (const word of args.filter((argument) => argument !== '-v')) {
    const command = findCommand(frame.session.commands, word);
    if (command) await out(`${command.folder ? `${command.folder}/` : ''}${word.replace(/.*\//, '')}\n`);
    else status = 1;
  }
  return status;
}

export const HELP: Builtin[] = [
  builtin('help', '[Command]', 'list the commands', help),
  builtin('man', 'Command', 'explain a command', (context) => manualPage(context, context.args[0] ?? 'man')),
  builtin('which whence command', 'Command...', 'show where a command is', which),
  builtin('history', '', 'list recent commands', ({ frame, out }) => {
    const numbered = (frame.session.terminal?.history() ?? []).map((line, index) => `${right(index + 1, 4)}  ${line}`);
    return out(lines(numbered.slice(-16)));
  }),
  builtin('clear', '', 'clear the screen', ({ frame }) => frame.session.terminal?.clear()),
  builtin('topas', '', 'show or hide the live dashboard (also Ctrl-T)', ({ frame, args }) => {
    if (args.length > 0) throw new UserError(`${args[0]} is not simulated`);
    if (!frame.session.terminal) throw new UserError('the dashboard needs the interactive shell');
    frame.session.terminal.toggleDashboard();
  }),
];
