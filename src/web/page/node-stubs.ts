// The little of Node that Ink and its libraries import. The build puts this in place of each `node:` module.
type Listener = (...values: unknown[]) => void;

const nothing = (): void => {};

export class EventEmitter {
  private listeners: [event: string, listener: Listener][] = [];
  readonly setMaxListeners = nothing;

  on(event: string, listener: Listener): void {
    this.listeners.push([event, listener]);
  }

  off(event: string, listener: Listener): void {
    this.listeners = this.listeners.filter(([name, one]) => name !== event || one !== listener);
  }

  emit(event: string, ...values: unknown[]): void {
    for (const [name, listener] of this.listeners) if (name === event) listener(...values);
  }
}

export class Stream {}
export class PassThrough {}
export const Buffer = undefined;
export const execFileSync = nothing;
export const existsSync = (): boolean => false;
export const readFileSync = nothing;
export const builtinModules: string[] = [];
export const env = {};
export const cwd = (): string => '/';

export default { env, cwd, on: nothing, once: nothing, off: nothing };
