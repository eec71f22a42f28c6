// Compiles awk statements and rules to closures.
import { joinHeld } from '../../../partition/streams.ts';
import { Expressions } from './expressions.ts';
import { type Expression, formatted } from './functions.ts';
import { isTrue, type Runtime, toNumber } from './runtime.ts';
import { fail, Tokens } from './tokens.ts';

type Flow = 'break' | 'continue' | 'return' | undefined;
export type Action = () => Flow;

/** `next` and `exit`, which leave functions too. */
export class Leave {
  readonly exits: boolean;
  readonly status: number | undefined;

  constructor(exits: boolean, status?: number) {
    this.exits = exits;
    this.status = status;
  }
}

export interface Program {
  begin: Action[];
  rules: Action[];
  end: Action[];
}

const effect =
  (run: () => unknown): Action =>
  () =>
    void run();

export class Compiler {
  private readonly tokens: Tokens;
  private readonly runtime: Runtime;
  private readonly expressions: Expressions;
  /** Which of break, continue, next and return may stand where the compiler is. */
  private allowed: string[] = [];

  constructor(source: string, runtime: Runtime) {
    this.tokens = new Tokens(source);
    this.runtime = runtime;
    this.expressions = new Expressions(this.tokens, runtime);
  }

  program(): Program {
    const { tokens } = this;
    const program: Program = { begin: [], rules: [], end: [] };
    for (tokens.skip('\n', ';'); tokens.peek().kind !== 'end'; tokens.skip('\n', ';')) {
      if (tokens.accept('BEGIN')) program.begin.push(this.block());
      else if (tokens.accept('END')) program.end.push(this.block());
      else if (tokens.accept('function')) this.definition();
      else program.rules.push(this.allowing(['next'], () => this.rule()));
    }
    return program;
  }

  private allowing(keywords: string[], compile: () => Action): Action {
    const { allowed } = this;
    this.allowed = [...allowed, ...keywords];
    const action = compile();
    this.allowed = allowed;
    return action;
  }

  private loopBody(): Action {
    return this.allowing(['break', 'continue'], () => this.statement());
  }

  private definition(): void {
    const { text } = this.tokens.next();
    this.tokens.expect('(');
    const parameters = this.expressions.enclosed(')').map(({ name }) => name ?? '');
    this.tokens.skip('\n');
    this.runtime.functions.set(text, { parameters, body: this.allowing(['next', 'return'], () => this.block()) });
  }

  private rule(): Action {
    if (this.tokens.is('{')) return this.block();
    const [from, to, extra] = this.expressions.list();
    if (extra) throw fail('syntax error: a range has two ends');
    const action = this.tokens.is('{') ? this.block() : this.printer('print', []);
    let inRange = false;
    return () => {
      if (!inRange && !isTrue(from.get())) return undefined;
      inRange = to !== undefined && !isTrue(to.get());
      return action();
    };
  }

  private block(): Action {
    const { tokens } = this;
    const actions: Action[] = [];
    tokens.expect('{');
    for (tokens.skip('\n', ';'); !tokens.accept('}'); tokens.skip('\n', ';')) actions.push(this.statement());
    return () => {
      for (const action of actions) {
        const flow = action();
        if (flow) return flow;
      }
      return undefined;
    };
  }

  private condition(): Expression {
    this.tokens.expect('(');
    const test = this.expressions.expression();
    this.tokens.expect(')');
    return test;
  }

  private loop(start: () => () => boolean, body: Action): Action {
    return () => {
      for (const more = start(); more(); ) {
        this.runtime.step();
        const flow = body();
        if (flow === 'break') break;
        if (flow === 'return') return flow;
      }
      return undefined;
    };
  }

  /** `turn` is told whether this is the loop's first. */
  private counted(turn: (first: boolean) => boolean, body: Action): Action {
    return this.loop(() => {
      let turns = 0;
      return () => turn(turns++ === 0);
    }, body);
  }

  private forLoop(): Action {
    const { tokens, runtime } = this;
    tokens.expect('(');
    if (tokens.peek(1).text === 'in' && tokens.peek(3).text === ')') {
      const [variable, , array] = [tokens.name(), tokens.next(), tokens.name(), tokens.next()] as const;
      return this.loop(() => {
        const keys = [...runtime.table(array).keys()].reverse();
        runtime.step(keys.length >> 3);
        return () => keys.length > 0 && (runtime.set(variable, keys.pop()) ?? true);
      }, this.loopBody());
    }
    const [initial, test, step] = [';', ';', ')'].map((closing) => this.expressions.enclosed(closing).at(0));
    return this.counted((first) => {
      (first ? initial : step)?.get();
      return !test || isTrue(test.get());
    }, this.loopBody());
  }

  private statement(): Action {
    const { tokens } = this;
    tokens.skip('\n');
    if (tokens.is('{')) return this.block();
    if (tokens.accept(';')) return () => undefined;
    if (tokens.accept('for')) return this.forLoop();
    if (tokens.accept('while')) {
      const test = this.condition();
      return this.counted(() => isTrue(test.get()), this.loopBody());
    }
    if (tokens.accept('do')) {
      const body = this.loopBody();
      tokens.skip('\n', ';');
      tokens.expect('while');
      const test = this.condition();
      return this.counted((first) => first || isTrue(test.get()), body);
    }
    if (tokens.accept('if')) {
      const test = this.condition();
      const yes = this.statement();
      tokens.skip('\n', ';');
      const no = tokens.accept('else') ? this.statement() : undefined;
      return () => (isTrue(test.get()) ? yes() : no?.());
    }
    const action = this.simpleStatement();
    if (!tokens.accept(';', '\n') && !tokens.is('}')) throw tokens.unexpected();
    return action;
  }

  private simpleStatement(): Action {
    const { tokens, runtime, expressions } = this;
    const keyword = tokens.accept('break', 'continue', 'next', 'exit', 'return', 'delete', 'print', 'printf');
    if (keyword && /^(break|continue|next|return)$/.test(keyword) && !this.allowed.includes(keyword))
      throw fail(`syntax error: ${keyword} cannot stand there`);
    if (keyword === 'break' || keyword === 'continue') return () => keyword;
    if (keyword === 'delete') {
      const name = tokens.name();
      const subscripts = tokens.accept('[') && expressions.enclosed(']');
      return effect(() => runtime.remove(runtime.table(name), subscripts ? expressions.key(subscripts) : undefined));
    }
    expressions.printing = keyword === 'print' || keyword === 'printf';
    const values = keyword && tokens.is(';', '\n', '}', '>', '>>') ? [] : expressions.list();
    expressions.printing = false;
    if (keyword === 'print' || keyword === 'printf')
      return this.printer(keyword, values.length === 1 ? (values[0].list ?? values) : values);
    if (values.length > (keyword === 'next' ? 0 : 1)) throw tokens.unexpected();
    const value = values.at(0);
    if (!keyword) return effect(() => value?.get());
    return () => {
      if (keyword !== 'return') throw new Leave(keyword === 'exit', value && toNumber(value.get()));
      runtime.returned = value?.get();
      return keyword;
    };
  }

  private printer(keyword: string, values: Expression[]): Action {
    const { runtime } = this;
    if (keyword === 'printf' && values.length === 0) throw fail('printf needs a format');
    const redirection = this.tokens.accept('>', '>>');
    const destination = redirection ? this.expressions.concatenation() : undefined;
    const line = (): string => {
      const texts = (values.length ? values.map((value) => value.get()) : [runtime.field(0)]).map((value) =>
        runtime.text(value, 'OFMT'),
      );
      return joinHeld(texts, runtime.setting('OFS')) + runtime.setting('ORS');
    };
    return effect(() =>
      runtime.print(
        runtime.text(destination?.get()),
        redirection === '>>',
        keyword === 'print' ? line() : formatted(runtime, values),
      ),
    );
  }
}
