// Expressions cannot wait. So a part that must, such as getline, runs just before its statement, which finds the result.
import type { Expression } from './functions.ts';
import { isTrue, type Runtime, type Scope, type Value } from './runtime.ts';

/** Gives a promise only if it was compiled from something that waits. */
export type Work<T> = () => T | Promise<T>;

export class Waits {
  /** How many parts have been hoisted so far. */
  count = 0;
  private steps: Work<void>[] = [];

  constructor(private readonly runtime: Runtime) {}

  hoist(work: Work<Value>): Expression {
    // A function that calls itself has a result for each call.
    const results = new WeakMap<Scope, Value>();
    const scope = (): Scope => this.runtime.locals ?? this.runtime.globals;
    this.count++;
    this.steps.push(async () => {
      const value = await work();
      results.set(scope(), value);
    });
    return { get: () => results.get(scope()) };
  }

  /** Adds an operand. If it waits, those before it are worked out first, so that the order stays left to right. */
  append(operands: Expression[], compile: () => Expression): void {
    const at = this.steps.length;
    const last = compile();
    const own = this.steps.splice(at);
    for (const [index, operand] of own.length > 0 ? operands.entries() : []) {
      const { name, get } = operand;
      const isArray = (): boolean => name !== undefined && this.runtime.scopeOf(name).get(name) instanceof Map;
      operands[index] = { ...operand, ...this.hoist(() => (isArray() ? undefined : get())) };
    }
    this.steps.push(...own);
    operands.push(last);
  }

  /** Compiles something, and puts what was hoisted from it in front. */
  after<T>(compile: () => Work<T>): Work<T> {
    const outer = this.steps;
    const steps: Work<void>[] = [];
    this.steps = steps;
    const run = compile();
    this.steps = outer;
    if (steps.length === 0) return run;
    return async () => {
      for (const step of steps) await step();
      return run();
    };
  }

  value(compile: () => Expression | undefined, otherwise?: Value): Work<Value> {
    return this.after(() => compile()?.get ?? (() => otherwise));
  }

  /** `test ? yes : no`, of which only one branch may wait. */
  choice(test: Expression, branches: () => Work<Value>[]): Expression {
    const before = this.count;
    const [yes, no] = branches();
    const chosen = () => (isTrue(test.get()) ? yes() : no());
    return this.count > before ? this.hoist(chosen) : { get: chosen as () => Value };
  }
}

export const andThen = <T, R>(value: T | Promise<T>, next: (value: T) => R | Promise<R>): R | Promise<R> =>
  value instanceof Promise ? value.then(next) : next(value);
