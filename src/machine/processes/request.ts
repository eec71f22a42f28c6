import type { Login } from './login.ts';

/** What any workload may say. Each behaviour adds its own options. */
export interface Request {
  kind: string;
  name?: string;
  /** What its name is made from when it has none, and what ps shows. */
  label?: string;
  command?: string;
  class?: string;
  uid?: number;
  sigdanger?: boolean;
  threads?: number;
  /** How many of its pages fit in one frame of the compressed pool. */
  compress?: number;
  bits?: 32 | 64;
  /** Root's, unless it is started from a shell. */
  login?: Login;
  /** Accesses in one request, or `none` for background work that nobody waits for. */
  request?: number | 'none';
  /** It is one user, who waits for each answer and thinks before the next request. */
  think?: boolean;
  /** Seconds between the batches in which work arrives. */
  every?: number;
  /** Microseconds of user time, and system calls, for each access. */
  cpu?: number;
  calls?: number;
  /** On a full system: the program's name, and the bytes of its text and of its own data and stack. */
  program?: string;
  code?: number;
  private?: number;
  /** An application's or a daemon's: its own storage may mix page sizes, where nobody chose one. */
  mixed?: boolean;
}
