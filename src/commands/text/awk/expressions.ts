// Compiles awk expressions to closures, from the loosest operator to the tightest.
import { checkHeld, joinHeld } from '../../../partition/streams.ts';
import { call, callOwn, type Expression, isBuiltin, regexOf } from './functions.ts';
import { getline } from './getline.ts';
import { isNumeric, isTrue, type Outside, type Runtime, toNumber, type Value } from './runtime.ts';
import { checkVariable, fail, type Tokens } from './tokens.ts';
import type { Waits } from './waits.ts';

function nonZero(value: number): number {
  if (value === 0) throw fail('division by zero');
  return value;
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / nonZero(b),
  '%': (a, b) => a % nonZero(b),
  '^': (a, b) => a ** b,
};

const COMPARISONS: Record<string, <T>(a: T, b: T) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

const truth = (test: () => boolean): Expression => ({ get: () => Number(test()) });
const calculated = (operator: string, a: Expression, b: Expression): Expression => ({
  get: () => ARITHMETIC[operator](toNumber(a.get()), toNumber(b.get())),
});
const assignable = (locate: NonNullable<Expression['locate']>, name?: string): Expression => ({
  get: () => locate().get(),
  locate,
  name,
});

export class Expressions {
  /** Within print, where an unbracketed `>` redirects. */
  printing = false;

  /** `waiting` names the program's functions that wait. */
  constructor(
    private readonly tokens: Tokens,
    private readonly runtime: Runtime,
    private readonly outside: Outside,
    private readonly waits: Waits,
    private readonly waiting: Set<string>,
  ) {}

  expression(): Expression {
    const { tokens, waits } = this;
    const test = this.logical('||');
    if (!tokens.accept('?')) return test;
    return waits.choice(test, () => {
      const yes = waits.value(() => this.expression());
      tokens.expect(':');
      return [yes, waits.value(() => this.expression())];
    });
  }

  list(): Expression[] {
    const items = [this.expression()];
    while (this.tokens.accept(',')) {
      this.tokens.skip('\n');
      this.waits.append(items, () => this.expression());
    }
    return items;
  }

  /** A list whose opening bracket has been read. */
  enclosed(closing: string): Expression[] {
    const { printing } = this;
    this.printing = false;
    const items = this.tokens.is(closing) ? [] : this.list();
    this.tokens.expect(closing);
    this.printing = printing;
    return items;
  }

  key(items: Expression[]): string {
    return joinHeld(
      items.map((item) => this.runtime.text(item.get())),
      this.runtime.setting('SUBSEP'),
    );
  }

  concatenation(): Expression {
    const parts = [this.sum()];
    while (!['symbol', 'end'].includes(this.tokens.peek().kind) || this.tokens.is('(', '$', '++', '--'))
      this.waits.append(parts, () => this.sum());
    if (parts.length === 1) return parts[0];
    return {
      get: () => {
        const text = parts.reduce((joined, part) => joined + this.runtime.piece(part.get()), '');
        checkHeld(text.length);
        return text;
      },
    };
  }

  private logical(operator: '||' | '&&'): Expression {
    const operand = (): Expression => (operator === '||' ? this.logical('&&') : this.relation());
    let result = operand();
    while (this.tokens.accept(operator)) {
      this.tokens.skip('\n');
      result = this.waits.choice(result, () => {
        const other = this.waits.value(() => {
          const { get } = operand();
          return truth(() => isTrue(get()));
        });
        return operator === '||' ? [() => 1, other] : [other, () => 0];
      });
    }
    return result;
  }

  /** What follows the word getline. */
  private getline(command?: Expression): Expression {
    const { tokens } = this;
    const target = tokens.peek().kind === 'name' || tokens.is('$') ? this.primary() : undefined;
    const source = command ?? (tokens.accept('<') ? this.primary() : undefined);
    return this.waits.hoist(getline(this.runtime, this.outside, { target, source, isCommand: command !== undefined }));
  }

  private piped(): Expression {
    let result = this.concatenation();
    while (!this.printing && this.tokens.accept('|')) {
      this.tokens.expect('getline');
      result = this.getline(result);
    }
    return result;
  }

  private call(name: string, args: Expression[]): Expression {
    const { runtime, waits } = this;
    if (this.waiting.has(name)) return waits.hoist(() => callOwn(runtime, name, args));
    if (name !== 'system' && name !== 'close') return call(runtime, name, args);
    if (args.length !== 1) throw fail(`${name} is given ${args.length} values`);
    return waits.hoist(() => this.outside[name](runtime.text(args[0].get())));
  }

  private relation(): Expression {
    const { tokens, runtime } = this;
    const operators = [
      'in',
      '~',
      '!~',
      ...Object.keys(COMPARISONS).filter((operator) => operator !== '>' || !this.printing),
    ];
    let result = this.piped();
    for (let operator = tokens.accept(...operators); operator; operator = tokens.accept(...operators)) {
      result =
        operator === 'in'
          ? this.membership(result, tokens.name())
          : this.compared(operator, result, this.concatenation(), runtime);
    }
    return result;
  }

  private membership(item: Expression, array: string): Expression {
    return truth(() => this.runtime.table(array).has(this.key(item.list ?? [item])));
  }

  private compared(operator: string, left: Expression, right: Expression, runtime: Runtime): Expression {
    return truth(() => {
      const a = left.get();
      if (operator.endsWith('~')) {
        const text = runtime.text(a);
        return runtime.searching(regexOf(runtime, right), text).test(text) === (operator === '~');
      }
      const b = right.get();
      const compare = COMPARISONS[operator];
      return isNumeric(a) && isNumeric(b)
        ? compare(toNumber(a), toNumber(b))
        : compare(runtime.text(a), runtime.text(b));
    });
  }

  private chain(operators: string[], operand: () => Expression): Expression {
    let result = operand();
    while (this.tokens.is(...operators)) {
      const [operator, pair] = [this.tokens.next().text, [result]];
      this.waits.append(pair, operand);
      result = calculated(operator, pair[0], pair[1]);
    }
    return result;
  }

  private sum(): Expression {
    return this.chain(['+', '-'], () => this.chain(['*', '/', '%'], () => this.unary()));
  }

  private unary(): Expression {
    const operator = this.tokens.accept('!', '-', '+');
    if (!operator) {
      const base = this.update();
      return this.tokens.accept('^') ? calculated('^', base, this.unary()) : base;
    }
    const operand = this.unary();
    return operator === '!'
      ? truth(() => !isTrue(operand.get()))
      : calculated('*', { get: () => Number(`${operator}1`) }, operand);
  }

  /** Increments and assignments, which start with something that can be assigned to. */
  private update(): Expression {
    const { tokens } = this;
    const prefix = tokens.accept('++', '--');
    const target = this.primary();
    const { locate } = target;
    if (!locate && prefix) throw tokens.unexpected();
    const operator = locate && (prefix ?? tokens.accept('++', '--', '=', '+=', '-=', '*=', '/=', '%=', '^='));
    if (!locate || !operator) return target;
    const operand = operator.endsWith('=') ? this.expression() : undefined;
    return {
      get: () => {
        const given = operand ? operand.get() : 1;
        const place = locate();
        const old = operator === '=' ? 0 : toNumber(place.get());
        const value = operator === '=' ? given : ARITHMETIC[operator[0]](old, toNumber(given));
        place.set(value);
        return operand || prefix ? value : old;
      },
    };
  }

  private variable(name: string): Expression {
    const { runtime } = this;
    checkVariable(name);
    if (!this.tokens.accept('[')) {
      const place = { get: () => runtime.get(name), set: (value: Value) => runtime.set(name, value) };
      return assignable(() => place, name);
    }
    const subscripts = this.enclosed(']');
    return assignable(() => {
      const [table, key] = [runtime.table(name), this.key(subscripts)];
      if (!table.has(key)) runtime.store(table, key, undefined);
      return { get: () => table.get(key), set: (value) => runtime.store(table, key, value) };
    });
  }

  private primary(): Expression {
    const { tokens, runtime } = this;
    if (tokens.accept('getline')) return this.getline();
    if (tokens.accept('$')) {
      const index = tokens.is('++', '--', '-') ? this.unary() : this.primary();
      return assignable(() => {
        const number = Math.trunc(toNumber(index.get()));
        return { get: () => runtime.field(number), set: (value) => runtime.setField(number, value) };
      });
    }
    if (tokens.accept('(')) {
      const list = this.enclosed(')');
      return { list, get: () => (list.length === 1 ? list[0].get() : this.misplacedList()) };
    }
    if (['symbol', 'end'].includes(tokens.peek().kind)) throw tokens.unexpected();
    const { kind, text } = tokens.next();
    if (kind === 'number' || kind === 'string') return { get: () => (kind === 'number' ? Number(text) : text) };
    if (kind === 'regex') {
      const regex = runtime.regex(text);
      const holds = (record: string): number => Number(runtime.searching(regex, record).test(record));
      return { pattern: text, get: () => holds(runtime.text(runtime.field(0))) };
    }
    if (kind === 'call' || isBuiltin(text) || text === 'system' || text === 'close')
      return this.call(text, tokens.accept('(') ? this.enclosed(')') : []);
    return this.variable(text);
  }

  private misplacedList(): never {
    throw fail('a list in brackets belongs before `in`, or after print');
  }
}
