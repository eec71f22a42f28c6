// help, man, and the commands that need a terminal.
import { UserError } from '../../base/errors.ts';
import { left, lines, right, wrap } from '../../base/text.ts';
import { notSimulated, parseCall, usageOf } from '../../commands/flags.ts';
import { type Builtin, builtin, type ShellContext } from '../environment.ts';
import { WHENCE } from './whence.ts';

const HEADING_WIDTH = 14;
const KEYS =
  'Tab completes, Ctrl-R searches the history, F2 or Ctrl-T shows the dashboard, Ctrl-C ends a command, and Ctrl-D leaves. Pipes, loops, variables and & work as in ksh.';

function manualPage({ env, out }: ShellContext, name: string): Promise<void> {
  const command = env.session.commands.get(name);
  if (!command) throw new UserError(`there is no entry for ${name}; help lists the commands`);
  const paragraphs = (command.manual?.split('\n') ?? []).flatMap((paragraph) => ['', ...wrap(paragraph)]);
  return out(lines([`${command.name} - ${command.summary}`, '', usageOf(command), ...paragraphs]));
}

function help(context: ShellContext): Promise<void> {
  const [name] = parseCall(context, '', '', 0, 1).operands;
  if (name !== undefined) return manualPage(context, name);
  const groups = Object.entries(context.env.session.groups).flatMap(([heading, commands]) => {
    const [first, ...rest] = wrap(commands.map((command) => command.name).join(' '), ' '.repeat(HEADING_WIDTH));
    return [left(heading, HEADING_WIDTH) + first.trimStart(), ...rest];
  });
  return context.out(
    lines([...groups, '', ...wrap(`man NAME explains a command, and vmo -h NAME a tunable. ${KEYS}`)]),
  );
}

export const HELP: Builtin[] = [
  builtin('help', '[Command]', 'list the commands', help),
  builtin('man', 'Command', 'explain a command', (context) =>
    manualPage(context, parseCall(context, '', 'afkw', 0, 1).operands[0] ?? 'man'),
  ),
  ...WHENCE,
  builtin('history', '', 'list recent commands', (context) => {
    const { env, out } = context;
    if (context.args.length > 0) throw notSimulated(`history ${context.args[0]}`);
    const numbered = (env.session.terminal?.history() ?? []).map((line, index) => `${right(index + 1, 4)}  ${line}`);
    return out(lines(numbered.slice(-16)));
  }),
  builtin('clear', '', 'clear the screen', (context) => {
    parseCall(context, '');
    context.env.session.terminal?.clear();
  }),
  builtin(
    'dashboard',
    '[explain]',
    'show or hide the live dashboard (F2, Ctrl-T), or explain its next part (F4)',
    ({ env, args }) => {
      const [unknown] = args.slice(args[0] === 'explain' ? 1 : 0);
      if (unknown !== undefined)
        throw new UserError(`${unknown} is not simulated; try dashboard, or dashboard explain`);
      if (!env.session.terminal) throw new UserError('the dashboard needs the interactive shell');
      if (args.length > 0) env.session.terminal.explainDashboard();
      else env.session.terminal.toggleDashboard();
    },
  ),
];
