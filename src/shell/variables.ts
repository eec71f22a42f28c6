// The shell's variables, and which of them scripts inherit.
import { MB } from '../base/sizes.ts';
import { LimitError, unsupported } from './errors.ts';

const MOST_TEXT = 64 * MB;
/** What a variable costs besides its text, so that the limit bounds their number too. */
const OVERHEAD = 4096;

/** Setting one of these changes how ksh or AIX's commands behave, in a way that is not simulated. */
const INFLUENTIAL = [
  'CDPATH',
  'FIGNORE',
  'FPATH',
  'TMOUT',
  'TZ',
  'LINENO',
  'RANDOM',
  'SECONDS',
  'TIMEFORMAT',
  'LDR_CNTRL',
];

export const DEFAULT_IFS = ' \t\n';
/** What every new shell starts with, whatever it inherits. */
const FRESH = { IFS: DEFAULT_IFS, OPTIND: '1', PS2: '> ', PS4: '+ ' };

export const isName = (word: string): boolean => /^[A-Za-z_]\w*$/.test(word);

export interface Variable {
  readonly value: string | undefined;
  readonly exported: boolean;
}

const sizeOf = (name: string, variable?: Variable): number =>
  variable ? OVERHEAD + name.length + (variable.value?.length ?? 0) : 0;

export class Variables {
  private entries = new Map<string, Variable>();
  /** Includes all that the shells around this one hold, since replacing a variable here does not free theirs. */
  private size = 0;
  private readonly own = new Set<string>();

  static inheriting(environment: Iterable<[string, string]>): Variables {
    const variables = new Variables();
    for (const [name, value] of environment) variables.put(name, { value, exported: true });
    for (const [name, value] of Object.entries(FRESH)) variables.set(name, value);
    return variables;
  }

  get count(): number {
    return this.entries.size;
  }

  copy(): Variables {
    return Object.assign(new Variables(), { entries: new Map(this.entries), size: this.size });
  }

  get(name: string): string | undefined {
    return this.entries.get(name)?.value;
  }

  /** With `put`, the way to set a variable for a while. */
  entry(name: string): Variable | undefined {
    return this.entries.get(name);
  }

  put(name: string, variable: Variable | undefined): void {
    const size = this.size + sizeOf(name, variable) - (this.own.has(name) ? sizeOf(name, this.entries.get(name)) : 0);
    if (size > MOST_TEXT) throw new LimitError('the variables would take more than the limit of 64M');
    this.size = size;
    if (variable) {
      this.entries.set(name, variable);
      this.own.add(name);
    } else {
      this.entries.delete(name);
      this.own.delete(name);
    }
  }

  set(name: string, value: string): void {
    if (INFLUENTIAL.includes(name)) throw unsupported(`setting ${name}`);
    this.put(name, { value, exported: this.entries.get(name)?.exported ?? false });
  }

  export(name: string): void {
    this.put(name, { value: this.get(name), exported: true });
  }

  /** Names and values, in order of name. */
  list(which: 'all' | 'exported'): [string, string][] {
    const listed = [...this.entries].flatMap(([name, { value, exported }]): [string, string][] =>
      value !== undefined && (exported || which === 'all') ? [[name, value]] : [],
    );
    return listed.sort(([a], [b]) => (a < b ? -1 : 1));
  }
}
