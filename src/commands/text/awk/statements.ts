// Compiles awk statements and rules to closures.
import { joinHeld } from '../../../partition/streams.ts';
import { Expressions } from './expressions.ts';
import { type Action, inOrder, repeat } from './flow.ts';
import { type Expression, formatted } from './functions.ts';
import { isTrue, type Outside, type Runtime, toNumber, type Value } from './runtime.ts';
import { fail, Tokens } from './tokens.ts';
import { andThen, Waits, type Work } from './waits.ts';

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

/** A call may come before its function, so it takes further passes to learn which functions wait. */
export function compile(source: string, runtime: Runtime, outside: Outside): Program {
  for (const waiting = new Set<string>(); ; ) {
    const known = waiting.size;
    runtime.step(source.length);
    const program = new Compiler(new Tokens(source), runtime, outside, waiting).program();
    if (waiting.size === known) return program;
  }
}

class Compiler {
  private readonly waits: Waits;
  private readonly expressions: Expressions;
  /** Which of break, continue, next and return may stand where the compiler is. */
  private allowed: string[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly runtime: Runtime,
    outside: Outside,
    private readonly waiting: Set<string>,
  ) {
    this.waits = new Waits(runtime);
    this.expressions = new Expressions(tokens, runtime, outside, this.waits, waiting);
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
    const before = this.waits.count;
    this.runtime.functions.set(text, { parameters, body: this.allowing(['next', 'return'], () => this.block()) });
    if (this.waits.count > before) this.waiting.add(text);
  }

  private rule(): Action {
    const { tokens, waits, expressions } = this;
    if (tokens.is('{')) return this.block();
    const from = waits.value(() => expressions.expression());
    const isRange = tokens.accept(',');
    if (isRange) tokens.skip('\n');
    const to = waits.value(() => (isRange ? expressions.expression() : undefined), 1);
    if (tokens.is(',')) throw fail('syntax error: a range has two ends');
    const action = tokens.is('{') ? this.block() : this.printer('print', []);
    let inRange = false;
    const act = (ends: Value) => {
      inRange = !isTrue(ends);
      return action();
    };
    return () => andThen(inRange ? 1 : from(), (starts) => (isTrue(starts) ? andThen(to(), act) : undefined));
  }

  private block(): Action {
    const { tokens } = this;
    const actions: Action[] = [];
    tokens.expect('{');
    for (tokens.skip('\n', ';'); !tokens.accept('}'); tokens.skip('\n', ';')) actions.push(this.statement());
    return () => inOrder(actions);
  }

  private condition(): Work<Value> {
    this.tokens.expect('(');
    const test = this.waits.value(() => this.expressions.expression());
    this.tokens.expect(')');
    return test;
  }

  /** `turn` is told whether this is the loop's first. */
  private counted(turn: (first: boolean) => Value | Promise<Value>, body: Action): Action {
    return () => {
      let turns = 0;
      return repeat(this.runtime, () => turn(turns++ === 0), body);
    };
  }

  private forLoop(): Action {
    const { tokens, runtime } = this;
    tokens.expect('(');
    if (tokens.peek(1).text === 'in' && tokens.peek(3).text === ')') {
      const [variable, , array] = [tokens.name(), tokens.next(), tokens.name(), tokens.next()] as const;
      const body = this.loopBody();
      return () => {
        const keys = [...runtime.table(array).keys()].reverse();
        runtime.step(keys.length >> 3);
        return repeat(runtime, () => keys.length && (runtime.set(variable, keys.pop()) ?? 1), body);
      };
    }
    const [initial, test, step] = [';', ';', ')'].map((closing) =>
      this.waits.value(() => this.expressions.enclosed(closing).at(0), 1),
    );
    return this.counted((first) => andThen((first ? initial : step)(), test), this.loopBody());
  }

  private statement(): Action {
    const { tokens } = this;
    tokens.skip('\n');
    if (tokens.is('{')) return this.block();
    if (tokens.accept(';')) return () => undefined;
    if (tokens.accept('for')) return this.forLoop();
    if (tokens.accept('while')) {
      const test = this.condition();
      return this.counted(test, this.loopBody());
    }
    if (tokens.accept('do')) {
      const body = this.loopBody();
      tokens.skip('\n', ';');
      tokens.expect('while');
      const test = this.condition();
      return this.counted((first) => (first ? 1 : test()), body);
    }
    if (tokens.accept('if')) {
      const test = this.condition();
      const yes = this.statement();
      tokens.skip('\n', ';');
      const no = tokens.accept('else') ? this.statement() : undefined;
      const branch = (value: Value) => (isTrue(value) ? yes() : no?.());
      return () => andThen(test(), branch);
    }
    const action = this.waits.after(() => this.simpleStatement());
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
    const values = keyword && tokens.is(';', '\n', '}', '>', '>>', '|') ? [] : expressions.list();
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
    const redirection = this.tokens.accept('>', '>>', '|');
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
        redirection,
        keyword === 'print' ? line() : formatted(runtime, values),
      ),
    );
  }
}
