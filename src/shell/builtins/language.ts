// The builtins that work on the shell's own state.

import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, lookup, shellQuote, splitAssignment } from '../../base/text.ts';
import { parseCall, parseFlags } from '../../commands/flags.ts';
import {
  type Builtin,
  builtin,
  deeper,
  lineOf,
  OPTION_LETTERS,
  type ShellContext,
  type ShellOption,
  type ShellState,
} from '../environment.ts';
import { Jump, unsupported } from '../errors.ts';
import { subscripted } from '../expand.ts';
import { untilReturn } from '../failures.ts';
import { invoke, runInput, runScript } from '../invoke.ts';
import { isName, setArray } from '../variables.ts';
import { getopts } from './getopts.ts';
import { read } from './read.ts';
import { leaveSu, su } from './su.ts';

export const special = (...definition: Parameters<typeof builtin>): Builtin => ({
  ...builtin(...definition),
  special: true,
});

export function variableName(name: string): string {
  if (isName(name)) return name;
  throw new UserError(`${name}: invalid variable name`);
}

function listVariables({ env, out }: ShellContext, which: 'all' | 'exported', prefix = ''): Promise<void> {
  return out(lines(env.state.variables.list(which).map(([name, value]) => `${prefix}${name}=${shellQuote(value)}`)));
}

function onlyWord({ args }: ShellContext): string | undefined {
  if (args.length > 1) throw new UserError(`Unexpected parameter: ${args[1]}`);
  return args[0];
}

function leaveLoop(context: ShellContext): void {
  const levels = parseCount(onlyWord(context) ?? '1', 'levels', 1, 2 ** 31);
  const { loops } = context.env;
  if (loops > 0) throw new Jump(context.name === 'break' ? 'break' : 'continue', Math.min(levels, loops));
}

function leave(context: ShellContext): number {
  const { state } = context.env;
  const status = parseCount(onlyWord(context) ?? String(state.status), 'status', -(2 ** 31), 2 ** 31);
  if (context.name === 'return' && status !== (status & 255)) throw unsupported(`return ${status}, outside 0 to 255,`);
  if (context.name === 'return') throw new Jump('return', status);
  if (!leaveSu(context.env)) throw new Jump('exit', status & 255);
  return status & 255;
}

const OPTIONS: ShellOption[] = [...Object.values(OPTION_LETTERS), 'pipefail', 'emacs', 'vi'];

function setArrayFrom({ env }: ShellContext, sign: string, [name = '', ...words]: string[]): void {
  if (sign === '+' || /^[-+][^-]/.test(words[0] ?? '')) throw unsupported('set +A, or a flag after set -A,');
  setArray(env.state.variables, variableName(name), words.slice(Number(words[0] === '--')));
}

function setOption({ options, variables }: ShellState, name: string | undefined, on: boolean): boolean {
  const option = OPTIONS.find((known) => known === name);
  if (name === 'allexport') variables.exportsAll = on;
  if (on && option === 'emacs') options.delete('vi');
  if (option && on) options.add(option);
  else if (option) options.delete(option);
  return option !== undefined || name === 'allexport';
}

function set(context: ShellContext): unknown {
  const { state } = context.env;
  const args = [...context.args];
  if (args.length === 0) return listVariables(context, 'all');
  while (/^[-+]/.test(args[0] ?? '') && args[0] !== '--') {
    const [sign, ...letters] = args.shift() ?? '';
    if (letters.length === 0) throw unsupported(`set ${sign}`);
    if (letters.join('') === 'A') return setArrayFrom(context, sign, args);
    for (const letter of letters) {
      const name = letter === 'o' ? (args.shift() ?? '') : lookup({ ...OPTION_LETTERS, a: 'allexport' }, letter);
      if (!setOption(state, name, sign === '-'))
        throw unsupported(`set ${sign}${letter}${letter === 'o' ? ` ${name}` : ''}`);
    }
  }
  if (args.length > 0) state.positional = [state.positional[0], ...args.slice(args[0] === '--' ? 1 : 0)];
  return 0;
}

async function cd(context: ShellContext): Promise<void> {
  const { state } = context.env;
  const [given, replacement] = parseCall(context, 'LP', '', 0, 2).operands;
  if (replacement !== undefined) throw unsupported('cd with two words');
  const folder = given === '-' ? state.variables.get('OLDPWD') : (given ?? state.variables.get('HOME'));
  if (context.files.find(folder ?? '')?.kind !== 'folder')
    throw new UserError(`${folder ?? given ?? 'HOME'}: not found`);
  state.variables.set('OLDPWD', state.folder);
  state.folder = context.files.resolve(folder ?? '');
  state.variables.set('PWD', state.folder);
  if (given === '-') await context.out(`${state.folder}\n`);
}

function exportVariables(context: ShellContext): unknown {
  const { variables } = context.env.state;
  const flags = parseFlags(context, 'p');
  for (const [name, value] of flags.operands.map(splitAssignment)) {
    if (value !== undefined) variables.set(variableName(name), value);
    variables.export(variableName(name));
  }
  return flags.operands.length === 0 ? listVariables(context, 'exported', flags.has('p') ? 'export ' : '') : 0;
}

async function unset(context: ShellContext): Promise<void> {
  const { variables, functions } = context.env.state;
  const flags = parseCall(context, 'fv', '', 1, 1000);
  for (const name of flags.operands) {
    const [, array, index] = /^(\w+)\[(.+)\]$/s.exec(name) ?? [];
    if (flags.has('f')) functions.delete(name);
    else if (index === undefined) variables.unset(variableName(name));
    else variables.put(await subscripted(context.env, array, index), undefined);
  }
}

function shift(context: ShellContext): void {
  const { state } = context.env;
  const count = parseCount(onlyWord(context) ?? '1', 'count', 0, state.positional.length - 1);
  state.positional = state.positional.toSpliced(1, count);
}

async function dot(context: ShellContext): Promise<number> {
  const { env, files } = context;
  const [path = '', ...words] = context.args;
  const { positional } = env.state;
  const text = files.read(path);
  if (words.length > 0) env.state.positional = [positional[0], ...words];
  try {
    return await untilReturn(() => env.session.interpreter.runSource(deeper(env), text));
  } finally {
    if (words.length > 0) env.state.positional = positional;
  }
}

function umask(context: ShellContext): unknown {
  const { state } = context.env;
  const mask = onlyWord(context);
  if (mask === undefined) return context.out(`${state.umask ?? '0022'}\n`);
  if (!/^0?[0-7]{1,3}$/.test(mask)) throw unsupported(`umask ${mask}`);
  state.umask = mask.padStart(4, '0');
  return 0;
}

async function exec({ env, args }: ShellContext): Promise<never> {
  const words = args.slice(Number(args[0] === '--'));
  if (words.length === 0 || words[0].startsWith('-')) throw unsupported(`this form of exec`);
  // The command takes the shell's place, so no trap is left to run.
  env.state.traps.clear();
  throw new Jump('exit', await invoke(env, words, false));
}

async function ksh(context: ShellContext): Promise<number> {
  const flags = /^-[eux]+$/.test(context.args[0] ?? '') ? context.args[0] : '';
  const options = [...flags.slice(1)].map((letter) => OPTION_LETTERS[letter]);
  const [first, ...rest] = context.args.slice(flags ? 1 : 0);
  if (first === '-c' && rest.length > 0)
    return runScript(context.env, rest[0], rest.length > 1 ? rest.slice(1) : ['ksh'], options);
  const { env } = context;
  if (first === undefined || first === '-s') {
    if (env.session.terminal && env.stdin === env.loginInput) throw unsupported('a second interactive ksh');
    return runInput(env, [context.name, ...rest.slice(Number(rest[0] === '--'))], options);
  }
  if (first.startsWith('-')) throw unsupported(`ksh ${first}`);
  return runScript(context.env, context.files.read(first), [first, ...rest], options);
}

export const LANGUAGE: Builtin[] = [
  builtin('true', '', 'succeed', () => 0),
  special(':', '', 'succeed', () => 0),
  builtin('false', '', 'fail', () => 1),
  special('exit logout', '[Status]', 'leave the shell, or return from su', leave),
  special('return', '[Status]', 'leave a function', leave),
  special('break', '[Levels]', 'leave a loop', leaveLoop),
  special('continue', '[Levels]', "start a loop's next turn", leaveLoop),
  special('set', '[-Caefux] [-o Option] [-A Name] [--] [Word...]', 'set options or the positional parameters', set),
  builtin('read', '[-r] [-A] [-u Descriptor] Name...', 'read a line into variables', read),
  builtin('getopts', 'Letters Name [Word...]', "read a script's next flag", getopts),
  builtin('umask', '[Mask]', 'remember a mask for new files', umask),
  builtin('pwd', '', 'show the current folder', (context) => {
    parseCall(context, 'LP');
    return context.out(`${context.env.state.folder}\n`);
  }),
  builtin('cd', '[Folder | -]', 'change the current folder', cd),
  special('export', 'Name[=Value]...', 'pass variables on to scripts', exportVariables),
  special('unset', '[-f] Name...', 'remove variables or functions', unset),
  special('shift', '[Count]', 'drop positional parameters', shift),
  special('eval', 'Word...', 'run words as commands', ({ env, args }) =>
    env.session.interpreter.runSource(deeper(env), args.join(' '), lineOf(env)),
  ),
  special('exec', '[Command [Word...]]', 'run a command and exit, or make redirections last', exec),
  special('. source', 'File [Word...]', "run a file's commands in this shell", dot),
  {
    ...builtin('ksh sh', '[-eux] [File [Word...] | -s [Word...] | -c Commands]', 'run a script', ksh),
    folder: '/usr/bin',
  },
  su,
];
