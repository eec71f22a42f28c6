// help, man, and the commands that need a terminal.
import { UserError } from '../../base/errors.ts';
import { left, lines, right, wrap } from '../../base/text.ts';
import { notSimulated, parseCall, usageOf } from '../../commands/flags.ts';
import { type Builtin, builtin, deeper, type ShellContext } from '../environment.ts';
import { invoke } from '../invoke.ts';
import { lookUp } from '../look-up.ts';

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

async function which(context: ShellContext): Promise<number> {
  const { env, name, out } = context;
  let status = 0;
  for (const word of parseCall(context, name === 'command' ? 'v' : '', 'apvV', 1, 1000).operands) {
    const found = lookUp(env, word);
    // which is a program, and cannot see the shell's functions.
    if (name !== 'which' && env.state.functions.has(word)) await out(`${word}\n`);
    else if (found) await out(`${found.path ?? word}\n`);
    else status = 1;
  }
  return status;
}

async function command(context: ShellContext): Promise<number> {
  const { env, args } = context;
  if (args.length === 0) return 0;
  return args[0].startsWith('-') ? which(context) : invoke(deeper(env), args, false);
}

export const HELP: Builtin[] = [
  builtin('help', '[Command]', 'list the commands', help),
  builtin('man', 'Command', 'explain a command', (context) =>
    manualPage(context, parseCall(context, '', 'afkw', 0, 1).operands[0] ?? 'man'),
  ),
  builtin('which whence', 'Command...', 'show where a command is', which),
  builtin('command', '[-v] Command [Word...]', 'run a command, passing over functions; -v shows where it is', command),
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
  builtin('dashboard', '', 'show or hide the live dashboard (also F2 or Ctrl-T)', ({ env, args }) => {
    if (args.length > 0) throw new UserError(`${args[0]} is not simulated`);
    if (!env.session.terminal) throw new UserError('the dashboard needs the interactive shell');
    env.session.terminal.toggleDashboard();
  }),
];
