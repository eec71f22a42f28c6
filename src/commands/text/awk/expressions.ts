// Compiles awk expressions to closures, from the loosest operator to the tightest.
import { checkHeld, joinHeld } from '../../../partition/streams.ts';
import { call, type Expression, isBuiltin, regexOf } from './functions.ts';
import { isNumeric, isTrue, type Runtime, toNumber, type Value } from './runtime.ts';
import { checkVariable, fail, type Tokens } from './tokens.ts';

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
  private readonly tokens: Tokens;
  private readonly runtime: Runtime;

  constructor(tokens: Tokens, runtime: Runtime) {
    this.tokens = tokens;
    this.runtime = runtime;
  }

  expression(): Expression {
    const test = this.logical('||');
    if (!this.tokens.accept('?')) return test;
    const yes = this.expression();
    this.tokens.expect(':');
    const no = this.expression();
    return { get: () => (isTrue(test.get()) ? yes : no).get() };
  }

  list(): Expression[] {
    const items = [this.expression()];
    while (this.tokens.accept(',')) {
      this.tokens.skip('\n');
      items.push(this.expression());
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
      parts.push(this.sum());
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
    const operands = [operand()];
    while (this.tokens.accept(operator)) {
      this.tokens.skip('\n');
      operands.push(operand());
    }
    return operands.length === 1
      ? operands[0]
      : truth(() => operands[operator === '||' ? 'some' : 'every']((one) => isTrue(one.get())));
  }

  private relation(): Expression {
    const { tokens, runtime } = this;
    const operators = [
      'in',
      '~',
      '!~',
      ...Object.keys(COMPARISONS).filter((operator) => operator !== '>' || !this.printing),
    ];
    let result = this.concatenation();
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
    while (this.tokens.is(...operators)) result = calculated(this.tokens.next().text, result, operand());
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
    if (kind === 'call' || isBuiltin(text)) return call(runtime, text, tokens.accept('(') ? this.enclosed(')') : []);
    return this.variable(text);
  }

  private misplacedList(): never {
    throw fail('a list in brackets belongs before `in`, or after print');
  }
}
