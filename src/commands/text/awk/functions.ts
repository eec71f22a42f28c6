// Calls: awk's built-in functions, and the program's own.
import { fraction, seeded } from '../../../base/random.ts';
import { lookup } from '../../../base/text.ts';
import { sprintf } from '../format.ts';
import { type Regex, replace } from '../regex.ts';
import { isNumeric, type Runtime, type Scope, toNumber, type Value } from './runtime.ts';
import { fail } from './tokens.ts';

const MOST_DEPTH = 200;

/** A compiled expression. What else it is decides where it may stand. */
export interface Expression {
  get(): Value;
  /** For something that can be assigned to: works out where it is, once. */
  locate?(): { get(): Value; set(value: Value): void };
  name?: string;
  pattern?: string;
  /** For a list in brackets. */
  list?: Expression[];
}

export const regexOf = (runtime: Runtime, expression: Expression): Regex =>
  runtime.regex(expression.pattern ?? runtime.text(expression.get()));

export function formatted(runtime: Runtime, [format, ...rest]: Expression[]): string {
  const values = rest.map((expression) => expression.get());
  const next = (): Value => {
    if (values.length === 0) throw fail('the format needs more values than it was given');
    return values.shift();
  };
  const character = (value: Value): string =>
    isNumeric(value) ? String.fromCharCode(toNumber(value)) : runtime.text(value).slice(0, 1);
  const text = sprintf(runtime.text(format.get()), {
    text: () => runtime.text(next()),
    number: () => toNumber(next()),
    character: () => character(next()),
    keepsLonePercent: true,
  });
  runtime.step(5 * rest.length + (text.length >> 4));
  return text;
}

function substitute(runtime: Runtime, [pattern, replacement, target]: Expression[], all: boolean): number {
  const place = target
    ? target.locate?.()
    : { get: () => runtime.field(0), set: (value: Value) => runtime.setField(0, value) };
  if (!place) throw fail('sub and gsub can only change a variable or a field');
  const template = runtime.text(replacement.get());
  const parts = template.match(/\\[\\&]|&|\\|[^\\&]+/g) ?? [];
  const before = runtime.text(place.get());
  const { text, count } = replace(
    runtime.searching(regexOf(runtime, pattern), before),
    before,
    1,
    all ? -1 : 1,
    (match) => {
      runtime.step(10 + parts.length);
      return parts.map((part) => (part === '&' ? match.group(0) : part.replace(/^\\(?=.)/, '')));
    },
  );
  if (count > 0) place.set(text);
  return count;
}

type Builtin = [least: number, most: number, run: (runtime: Runtime, args: Expression[]) => Value];

const textOf = (runtime: Runtime, expression: Expression): string => runtime.text(expression.get());

const math = (operation: (...values: number[]) => number): Builtin => [
  operation.length,
  operation.length,
  (_, args) => operation(...args.map((argument) => toNumber(argument.get()))),
];

const BUILTINS: Record<string, Builtin> = {
  int: math(Math.trunc),
  sqrt: math(Math.sqrt),
  exp: math(Math.exp),
  log: math(Math.log),
  sin: math(Math.sin),
  cos: math(Math.cos),
  atan2: math(Math.atan2),
  rand: [0, 0, (runtime) => fraction(runtime.random)],
  srand: [
    0,
    1,
    (runtime, [given]) => {
      const { seed } = runtime;
      runtime.seed = given ? toNumber(given.get()) : runtime.timeOfDay();
      Object.assign(runtime.random, seeded(runtime.seed));
      return seed;
    },
  ],
  fflush: [0, 1, () => 0],
  sprintf: [1, 1000, formatted],
  toupper: [1, 1, (runtime, [text]) => textOf(runtime, text).toUpperCase()],
  tolower: [1, 1, (runtime, [text]) => textOf(runtime, text).toLowerCase()],
  index: [2, 2, (runtime, [text, part]) => textOf(runtime, text).indexOf(textOf(runtime, part)) + 1],
  sub: [2, 3, (runtime, args) => substitute(runtime, args, false)],
  gsub: [2, 3, (runtime, args) => substitute(runtime, args, true)],
  length: [
    0,
    1,
    (runtime, [what]) => {
      const table = what?.name && runtime.scopeOf(what.name).get(what.name);
      return table instanceof Map ? table.size : runtime.text(what ? what.get() : runtime.field(0)).length;
    },
  ],
  substr: [
    2,
    3,
    (runtime, [text, from, count]) => {
      const whole = textOf(runtime, text);
      const start = Math.max(0, Math.trunc(toNumber(from.get())) - 1);
      return whole.slice(start, count && start + Math.max(0, Math.trunc(toNumber(count.get()))));
    },
  ],
  match: [
    2,
    2,
    (runtime, [text, pattern]) => {
      const whole = runtime.text(text.get());
      const [match] = runtime.searching(regexOf(runtime, pattern), whole).matches(whole);
      runtime.set('RSTART', match ? match.start + 1 : 0);
      runtime.set('RLENGTH', match ? match.end - match.start : -1);
      return runtime.get('RSTART');
    },
  ],
  split: [
    2,
    3,
    (runtime, [text, array, separator]) => {
      if (!array.name) throw fail("split needs an array's name");
      const by = separator ? (separator.pattern ?? textOf(runtime, separator)) : runtime.setting('FS');
      const parts = runtime.split(textOf(runtime, text), by, separator?.pattern !== undefined);
      const table = runtime.table(array.name);
      runtime.remove(table);
      runtime.step(parts.length);
      for (const [index, part] of parts.entries()) runtime.store(table, String(index + 1), part);
      return parts.length;
    },
  ],
};

export const isBuiltin = (name: string): boolean => Object.hasOwn(BUILTINS, name);

/** Gives a promise only for a function that waits. */
export function callOwn(runtime: Runtime, name: string, args: Expression[]): Value | Promise<Value> {
  const definition = runtime.functions.get(name);
  if (!definition) throw fail(`the function ${name} is not defined, or is not supported`);
  if (runtime.depth >= MOST_DEPTH) throw fail(`functions are nested more than ${MOST_DEPTH} deep`);
  const held = ({ name: variable }: Expression) => (variable ? runtime.scopeOf(variable).get(variable) : undefined);
  if (args.length > definition.parameters.length) throw fail(`${name} is given ${args.length} values`);
  const locals: Scope = new Map();
  for (const [index, parameter] of definition.parameters.entries()) {
    const value = args[index] && (held(args[index]) ?? args[index].get());
    runtime.store(locals, parameter, value instanceof Map ? undefined : value);
    locals.set(parameter, value);
  }
  const outer = runtime.locals;
  runtime.step(10);
  runtime.locals = locals;
  runtime.depth++;
  const leave = (): void => {
    runtime.locals = outer;
    runtime.depth--;
    // A variable that the function was first to use as an array becomes one for the caller too.
    for (const [index, { name: variable }] of args.entries()) {
      const value = locals.get(definition.parameters[index]);
      if (variable && value instanceof Map) runtime.scopeOf(variable).set(variable, value);
    }
    for (const table of [...locals.values()].slice(args.length)) if (table instanceof Map) runtime.remove(table);
    runtime.remove(locals);
  };
  const valueAfter = (flow: unknown): Value => (flow === 'return' ? runtime.returned : undefined);
  let flow: unknown;
  try {
    flow = definition.body();
    return flow instanceof Promise ? flow.then(valueAfter).finally(leave) : valueAfter(flow);
  } finally {
    if (!(flow instanceof Promise)) leave();
  }
}

export function call(runtime: Runtime, name: string, args: Expression[]): Expression {
  const builtin = lookup(BUILTINS, name);
  if (!builtin) return { get: () => callOwn(runtime, name, args) as Value };
  const [least, most, run] = builtin;
  if (args.length < least || args.length > most) throw fail(`${name} is given ${args.length} values`);
  return { get: () => run(runtime, args) };
}
