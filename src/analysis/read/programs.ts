// What was read of programs' address spaces and of users' limits. Sizes are in 4 KB pages, and unlimited is infinite.

export interface ProgramSeen {
  name?: string;
  user?: string;
  bits?: 32 | 64;
  /** The segment of a 32-bit program in which its heap begins: 2 in the default model. */
  heapSegment?: number;
  sharedSegments?: Set<string>;
  /** Its data and heap, as procmap has them. */
  data?: number;
  /** ps v's LIM, which is the limit on rss and not on data. */
  rssLimit?: number;
  ldrCntrl?: string;
}

export interface DataLimits {
  data?: number;
  data_hard?: number;
}

export interface ProgramsSeen {
  byPid: Map<number, ProgramSeen>;
  /** By user, or `default`. */
  users: Map<string, DataLimits>;
  /** Those of the shell in which the screens were taken, which may or may not be a program's. */
  shell: DataLimits & { ldrCntrl?: string };
  maxuproc?: number;
  /** The most processes that each user had in one listing. */
  counts: Map<string, number>;
}

const MOST_PROGRAMS = 20_000;

export const noPrograms = (): ProgramsSeen => ({ byPid: new Map(), users: new Map(), shell: {}, counts: new Map() });

export function programOf({ byPid }: ProgramsSeen, pid: number): ProgramSeen {
  const program = byPid.get(pid) ?? {};
  if (byPid.size < MOST_PROGRAMS) byPid.set(pid, program);
  return program;
}
