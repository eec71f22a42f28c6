/** Ends a command without a message: a signal reached it, or its pipe closed. */
export class Interrupted extends Error {
  readonly status: number;

  constructor(signal: number) {
    super('interrupted');
    this.status = 128 + signal;
  }
}

/** A promise that rejects when the signal aborts. `start` returns the way to withdraw what it set up. */
export function interruptible<T>(signal: AbortSignal, start: (resolve: (value: T) => void) => () => void): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    let withdraw = (): void => {};
    const abort = (): void => {
      withdraw();
      reject(signal.reason);
    };
    signal.addEventListener('abort', abort, { once: true });
    withdraw = start((value) => {
      signal.removeEventListener('abort', abort);
      resolve(value);
    });
  });
}

/** Lets tasks wait until something has changed. */
export class Condition {
  private readonly waiters = new Set<() => void>();

  wait(signal: AbortSignal): Promise<void> {
    return interruptible<void>(signal, (resolve) => {
      this.waiters.add(resolve);
      return () => this.waiters.delete(resolve);
    });
  }

  notify(): void {
    const waiters = [...this.waiters];
    this.waiters.clear();
    for (const wake of waiters) wake();
  }
}
