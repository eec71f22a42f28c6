/** The machine to boot. It is temporary: nothing is read from the store or written to it. */
export interface BootOptions {
  /** A built-in machine's name, or the path of a machine file. */
  machine?: string;
  level?: '5.2' | '5.3' | '6.1' | '7.1' | '7.2' | '7.3';
  /** `bare` has a token kernel and daemons. The default is `full`. */
  system?: 'full' | 'bare';
  /** Sizes such as `4G`. */
  memory?: string;
  pagingSpace?: string;
  /** The factor of Active Memory Expansion. */
  expansion?: number;
  /** Logical CPUs. */
  cpus?: number;
  seed?: number;
}

export interface Result {
  status: number;
  stdout: string;
  stderr: string;
}

export interface Aix {
  /** Runs shell commands in virtual time. A failure is a status, not a rejection. */
  run(commands: string, options?: { input?: string; signal?: AbortSignal }): Promise<Result>;
  /** Lets simulated time pass. */
  advance(seconds: number): Promise<void>;
  /** Ends background jobs. */
  close(): Promise<void>;
}

/** Rejects, naming the option, if the machine cannot exist. */
export type Boot = (options?: BootOptions) => Promise<Aix>;

export declare const boot: Boot;
