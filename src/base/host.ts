// All that the simulator needs from the computer that it runs on. src/node/ provides it from Node.

/** Named texts that outlast the program, such as `profiles/default`. */
export interface Documents {
  /** Where a document is kept, for messages. */
  locate(name: string): string;
  read(name: string): string | undefined;
  /** The names within a folder, in order. */
  list(folder: string): string[];
  /** Reads, changes and writes as one step. `change` may run again; nothing is written if it throws. */
  update(name: string, change: (stored: string | undefined) => string): Promise<void>;
  remove(name: string): Promise<void>;
  /** Moves a damaged document out of the way, and says where to. */
  keepAside(name: string): string;
}

/** The user's own files, which are only ever read. */
export interface HostFiles {
  /** The file's full path, or undefined if there is none. */
  find(path: string): string | undefined;
  /** The files in a folder and below it, in order, at most `most`. Undefined for anything but a folder. */
  within(path: string, most: number): string[] | undefined;
  /** Its permission bits, where the computer has them. */
  mode?(path: string): number | undefined;
  /** At most `most` bytes, from the start. */
  start(path: string, most: number): Uint8Array;
  /** All of it, unpacked if it is gzipped. `-` is standard input. `progress` is told the bytes read, and the size if known. */
  stream(path: string, progress: (read: number, size: number) => void): AsyncIterable<Uint8Array>;
}

/** The files that come with aixsim, by their paths within the package. */
export interface Packaged {
  list(folder: string): string[];
  read(path: string): string;
}

export interface Time {
  /** Milliseconds since 1970, and since some moment of this run. Only the first can jump. */
  date(): number;
  elapsed(): number;
  /** With 0, as soon as keys and signals have had their turn. Returns the way to cancel. */
  after(milliseconds: number, action: () => void): () => void;
}

/** Other threads. A job is named in src/link/jobs.ts; what goes to it and back is copied. */
export interface Workers {
  /** How many jobs are worth running at once. */
  cores: number;
  run(job: string, input: unknown, signal: AbortSignal): Promise<unknown>;
}

export interface Host {
  workers: Workers;
  documents: Documents;
  files: HostFiles;
  packaged: Packaged;
  time: Time;
  /** False if it is known that so many more bytes, and so many more threads, cannot be had. */
  hasRoom(bytes: number, threads?: number): boolean;
}

/** Lets keys and signals be heard. */
export const nextTurn = (time: Time): Promise<void> => new Promise((resume) => time.after(0, resume));

/** Works through a list, so many at once, and keeps its order. */
export async function inParallel<T, R>(items: readonly T[], most: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const lane = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: Math.max(1, most) }, lane));
  return results;
}
