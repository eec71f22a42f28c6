// What an awk program reads and writes: its operands, files and commands.
import { Interrupted } from '../../../base/interrupt.ts';
import type { FileWriter } from '../../../partition/files.ts';
import { Input, Pipe } from '../../../partition/streams.ts';
import type { Context } from '../../command.ts';
import { chomp, rawLines } from '../input.ts';
import { type Outside, type Runtime, toNumber } from './runtime.ts';
import { fail } from './tokens.ts';

const MOST_OPEN = 200;
const MOST_COMMANDS = 20;

interface Channel {
  read?(): Promise<string | undefined>;
  write?(text: string): unknown;
  /** Resolves to a command's exit status. */
  close(): Promise<number>;
}

export class Channels implements Outside {
  private readonly open = new Map<string, Channel>();
  private readonly records = this.operandLines();
  private commands = 0;

  constructor(
    private readonly context: Context,
    private readonly runtime: Runtime,
    private readonly assign: (word: string) => void,
  ) {}

  private async *operandLines(): AsyncGenerator<string, undefined> {
    const { context, runtime } = this;
    let hadFile = false;
    for (let index = 1; index < toNumber(runtime.get('ARGC')) || !hadFile; index++) {
      const word = index < toNumber(runtime.get('ARGC')) ? runtime.text(runtime.table('ARGV').get(`${index}`)) : '-';
      runtime.step();
      if (/^[A-Za-z_]\w*=/.test(word)) this.assign(word);
      else if (word) {
        hadFile = true;
        runtime.globals.set('FILENAME', word).set('FNR', 0);
        yield* rawLines(context, [word]);
      }
    }
    return undefined;
  }

  async nextRecord(): Promise<string | undefined> {
    const { runtime } = this;
    await this.flush();
    const { value } = await this.records.next();
    if (value === undefined) return undefined;
    for (const counter of ['NR', 'FNR']) runtime.set(counter, toNumber(runtime.get(counter)) + 1);
    runtime.steps = 0;
    return chomp(value);
  }

  async readLine(name: string, isCommand: boolean): Promise<string | undefined | null> {
    const { context } = this;
    await this.flush();
    const isStandard = name === '-' || name === '/dev/stdin';
    const isReadable = (): boolean => name === '/dev/null' || context.files.find(name)?.kind === 'text';
    if (!isCommand && !isStandard && !this.open.has(name) && !isReadable()) return null;
    const { read } = this.channel(name, () => {
      if (isCommand) return this.commandReader(name);
      const input = isStandard ? context.stdin : Input.of(context.files.read(name));
      return { read: () => input.readLine(context.signal), close: async () => 0 };
    });
    if (!read) throw fail(`${name} is open for writing; close it first`);
    const line = await read();
    if (line !== undefined) this.runtime.steps = 0;
    return line && chomp(line);
  }

  async system(command: string): Promise<number> {
    await this.flush();
    return this.start(command, {});
  }

  async close(name: string): Promise<number> {
    await this.flush();
    const channel = this.open.get(name);
    this.open.delete(name);
    return channel ? channel.close() : -1;
  }

  async closeAll(): Promise<void> {
    const ends = await Promise.allSettled([...this.open.values()].map((channel) => channel.close()));
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }

  /** Writes what has been printed, and lets others have a turn. */
  async flush(): Promise<void> {
    const { context, runtime } = this;
    const pending = [...runtime.pending];
    runtime.pending.clear();
    runtime.unwritten = 0;
    for (const [name, { text, redirection }] of pending) {
      if (['', '/dev/stdout', '/dev/stderr'].includes(name)) {
        await (name === '/dev/stderr' ? context.err : context.out)(text);
        continue;
      }
      const { write } = this.channel(name, () =>
        redirection === '|' ? this.commandWriter(name) : fileWriter(context.files.open(name, redirection === '>>')),
      );
      if (!write) throw fail(`${name} is open for reading; close it first`);
      await write(text);
    }
    await context.pace(0.05 + (runtime.unpaced >> 7));
    runtime.unpaced = 0;
  }

  private channel(name: string, create: () => Channel): Channel {
    if (!this.open.has(name) && this.open.size >= MOST_OPEN) throw fail(`the limit is ${MOST_OPEN} open files`);
    const channel = this.open.get(name) ?? create();
    this.open.set(name, channel);
    return channel;
  }

  private start(
    command: string,
    streams: Parameters<Context['runProgram']>[1],
    ended = (): void => {},
  ): Promise<number> {
    if (this.commands >= MOST_COMMANDS) throw fail(`the limit is ${MOST_COMMANDS} commands at once`);
    this.commands++;
    const done = this.context.runProgram(['/usr/bin/ksh', '-c', command], streams).finally(() => {
      this.commands--;
      ended();
    });
    // Its failure is thrown when its output ends, or it is closed.
    done.catch(() => {});
    return done;
  }

  private commandReader(command: string): Channel {
    const pipe = new Pipe();
    const done = this.start(command, { stdout: pipe }, () => pipe.closeWriter());
    return {
      read: async () => (await pipe.input.readLine(this.context.signal)) ?? done.then(() => undefined),
      close() {
        pipe.closeReader();
        return done;
      },
    };
  }

  private commandWriter(command: string): Channel {
    const { signal } = this.context;
    const pipe = new Pipe();
    const done = this.start(command, { stdin: pipe.input }, () => pipe.closeReader());
    return {
      // What a command does not stay to read is dropped.
      write: (text) =>
        pipe.write(text, signal).catch((error) => {
          if (signal.aborted || !(error instanceof Interrupted)) throw error;
        }),
      close() {
        pipe.closeWriter();
        return done;
      },
    };
  }
}

const fileWriter = (writer: FileWriter): Channel => ({
  write: (text) => writer.write(text),
  close: () => writer.close().then(() => 0),
});
