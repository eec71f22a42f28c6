// The builtins that work on the shell's own state.
import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, shellQuote, splitAssignment } from '../../base/text.ts';
import { parseCall, parseFlags } from '../../commands/flags.ts';
import { notFound } from '../../partition/files.ts';
import { homeOf, USERS } from '../../partition/users.ts';
import { separatorOf } from '../expand.ts';
import { deeper, Jump, type ShellState, subshellOf, unsupported, userOf } from '../frame.ts';
import { runSource } from '../interpreter.ts';
import { type Builtin, runScript, type ShellContext, untilReturn } from '../invoke.ts';

export function builtin(
  name: string,
  synopsis: string,
  summary: string,
  run: (context: ShellContext) => unknown,
): Builtin {
  const [first, ...aliases] = name.split(' ');
  return { name: first, aliases, synopsis: [synopsis], summary, run: async (context) => run(context) };
}

function variableName(name: string): string {
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  throw new UserError(`${name}: not a variable's name`);
}

function listVariables({ frame, out }: ShellContext, wanted: (name: string) => boolean): Promise<void> {
  const shown = [...frame.state.variables].filter(([name]) => wanted(name));
  return out(lines(shown.map(([name, value]) => `${name}=${shellQuote(value)}`).sort()));
}

function becomeUser(state: ShellState, users: string[]): void {
  state.users = users;
  state.variables.set('USER', userOf(state)).set('HOME', homeOf(userOf(state)));
}

function jump({ name, args, frame }: ShellContext): number {
  const kind = name === 'logout' ? 'exit' : (name as Jump['kind']);
  const leavesLoop = kind === 'break' || kind === 'continue';
  const value =
    parseCount(args[0] ?? String(leavesLoop ? 1 : frame.state.status), name, leavesLoop ? 1 : -255, 65_535) & 255;
  if (kind !== 'exit' || frame.state.users.length === 1) throw new Jump(kind, value);
  becomeUser(frame.state, frame.state.users.slice(0, -1));
  return value;
}

function set(context: ShellContext): unknown {
  const { state } = context.frame;
  const args = [...context.args];
  if (args.length === 0) return listVariables(context, () => true);
  while (/^[-+]\w/.test(args[0] ?? '')) {
    const [sign, ...letters] = args.shift() ?? '';
    for (const letter of letters) {
      const option = letter === 'o' ? (args.shift() ?? '') : letter;
      if (!['e', 'u', 'x', 'pipefail', 'emacs'].includes(option))
        throw unsupported(`set ${sign}${letter === 'o' ? 'o ' : ''}${option}`);
      if (sign === '-') state.options.add(option);
      else state.options.delete(option);
    }
  }
  if (args.length > 0) state.positional = [state.positional[0], ...args.slice(args[0] === '--' ? 1 : 0)];
  return 0;
}

async function read(context: ShellContext): Promise<number> {
  const flags = parseFlags(context, 'r', 'psu');
  const names = flags.operands.length ? flags.operands.map(variableName) : ['REPLY'];
  const line = await context.stdin.readLine(context.signal);
  const separator = separatorOf(context.frame);
  const trims = ' '.search(separator) === 0;
  let rest = (line ?? '').replace(/\n$/, '');
  if (!flags.has('r')) rest = rest.replace(/\\(.?)/g, '$1');
  if (trims) rest = rest.trim();
  for (const [index, name] of names.entries()) {
    const [match] = index < names.length - 1 ? rest.matchAll(separator) : [];
    context.frame.state.variables.set(name, match ? rest.slice(0, match.index) : rest);
    rest = match ? rest.slice(match.index + match[0].length) : '';
  }
  return line?.endsWith('\n') ? 0 : 1;
}

function su(context: ShellContext): unknown {
  const flags = parseCall(context, 'c:', '', 0, 2);
  const [user = 'root'] = flags.operands.filter((word) => word !== '-');
  if (!/^[A-Za-z_][\w.-]{0,31}$/.test(user)) throw new UserError(`"${user}" cannot be a user's name.`);
  const commands = flags.value('c');
  const frame = commands === undefined ? context.frame : subshellOf(context.frame);
  becomeUser(frame.state, [...frame.state.users, user]);
  return commands === undefined ? 0 : runScript(frame, commands, ['ksh']);
}

async function ksh(context: ShellContext): Promise<number> {
  const [first, ...rest] = context.args;
  if (first === '-c' && rest.length > 0)
    return runScript(context.frame, rest[0], rest.length > 1 ? rest.slice(1) : ['ksh']);
  if (first === undefined || first.startsWith('-')) throw unsupported('ksh without -c or a file');
  return runScript(context.frame, context.files.read(first), [first, ...rest]);
}

export const LANGUAGE: Builtin[] = [
  builtin('true :', '', 'succeed', () => 0),
  builtin('false', '', 'fail', () => 1),
  builtin('exit logout', '[Status]', 'leave the shell, or return from su', jump),
  builtin('return', '[Status]', 'leave a function', jump),
  builtin('break', '[Levels]', 'leave a loop', jump),
  builtin('continue', '[Levels]', "start a loop's next turn", jump),
  builtin('set', '[-eux] [-o pipefail] [--] [Word...]', 'set options or the positional parameters', set),
  builtin('read', '[-r] Name...', 'read a line into variables', read),
  builtin('pwd', '', 'show the current folder', ({ frame, out }) => out(`${frame.state.folder}\n`)),
  builtin(
    'cd',
    '[Folder]',
    'change the current folder',
    ({ frame, files, args: [folder = frame.state.variables.get('HOME') ?? '/'] }) => {
      if (files.find(folder)?.kind !== 'folder') throw notFound(folder);
      frame.state.folder = files.resolve(folder);
    },
  ),
  builtin('export', 'Name[=Value]...', 'pass variables on to scripts', (context) => {
    const { exported, variables } = context.frame.state;
    for (const [name, value] of context.args.map(splitAssignment)) {
      exported.add(variableName(name));
      if (value !== undefined) variables.set(name, value);
    }
    return context.args.length === 0 ? listVariables(context, (name) => exported.has(name)) : 0;
  }),
  builtin('unset', '[-f] Name...', 'remove variables or functions', (context) => {
    const flags = parseFlags(context, 'fv');
    for (const name of flags.operands) context.frame.state[flags.has('f') ? 'functions' : 'variables'].delete(name);
  }),
  builtin('shift', '[Count]', 'drop positional parameters', ({ frame: { state }, args: [count = '1'] }) => {
    state.positional = state.positional.toSpliced(1, parseCount(count, 'count', 0, state.positional.length - 1));
  }),
  builtin('eval', 'Word...', 'run words as commands', ({ frame, args }) => runSource(deeper(frame), args.join(' '))),
  builtin('.', 'File', "run a file's commands in this shell", ({ frame, files, args: [path = ''] }) =>
    untilReturn(() => runSource(deeper(frame), files.read(path))),
  ),
  { ...builtin('ksh sh', 'File [Word...] | -c Commands', 'run a script', ksh), folder: '/usr/bin' },
  {
    ...builtin('su', '[-] [User] [-c Commands]', 'become another user, until exit', su),
    folder: '/usr/bin',
    complete: () => Object.keys(USERS),
  },
];
