// One client of a running machine, with a shell of its own. Whatever it does, it holds up no one else.

import { UserError } from '../base/errors.ts';
import { Condition, Interrupted } from '../base/interrupt.ts';
import { SIGHUP, SIGINT, SIGPIPE } from '../base/signals.ts';
import type { FullScreen, Menu, Terminal } from '../commands/command.ts';
import { copyHint } from '../partition/copy-in.ts';
import type { Partition } from '../partition/partition.ts';
import { pictureOf } from '../partition/picture.ts';
import { Input, type Output } from '../partition/streams.ts';
import { complete } from '../shell/complete.ts';
import type { Builtin } from '../shell/environment.ts';
import { Session, type Streams } from '../shell/session.ts';
import { withoutPrompt } from '../shell/syntax.ts';
import type { Reply, Request } from './protocol.ts';

const MOST_KEYS = 2 ** 20;

/** How a client's messages travel: a socket, or direct calls from a screen in the same process. */
export interface Wire {
  /** Returns false when the client is behind; `drained` then says when it has caught up. */
  send(reply: Reply): boolean;
  drained: Condition;
}

export class Connection {
  private readonly partition: Partition;
  private readonly extra: Record<string, Builtin[]>;
  private readonly wire: Wire;
  private session: Session | undefined;
  private screen: { rows: number; columns: number } | undefined;
  private foreground: { controller: AbortController; done: Promise<void> } | undefined;
  private readonly typed: (string | undefined)[] = [];
  private readonly answered = new Condition();
  private readonly history: string[] = [];
  /** Set while a program has the whole screen. */
  private keys: string[] | undefined;
  private closed = false;

  constructor(partition: Partition, extra: Record<string, Builtin[]>, wire: Wire) {
    this.partition = partition;
    this.extra = extra;
    this.wire = wire;
  }

  /** Throws on a request that is out of turn. */
  handle(request: Request, prepare?: (session: Session) => void): void {
    prepare?.(this.shell());
    if (request.type === 'words' && request.folder) this.shell().state.folder = request.folder;
    if (request.type === 'words') this.start((streams) => this.shell().executeWords(request.words, streams));
    else if (request.type === 'line') this.start((streams) => this.runLine(request.text, streams));
    else if (request.type === 'interrupt') this.foreground?.controller.abort(new Interrupted(SIGINT));
    else if (request.type === 'key') this.pressed(request.name);
    else if (request.type === 'terminal') {
      this.screen = request;
      if (this.keys) this.pressed('resize');
    } else if (request.type === 'complete')
      this.wire.send({ type: 'completion', completion: complete(this.shell(), request.text) });
    else if (request.type === 'look') this.look(request.cells);
    else {
      if (this.typed.push(request.text) > 1000) throw new RangeError('input that no command asked for');
      this.answered.notify();
    }
  }

  async close(machineRunsOn = false): Promise<void> {
    this.closed = true;
    this.foreground?.controller.abort(new Interrupted(SIGHUP));
    await this.foreground?.done;
    await (machineRunsOn ? this.session?.leave() : this.session?.close());
  }

  /** The machine that the shell is on now. */
  shown(): Partition {
    return this.session?.partition ?? this.partition;
  }

  /** Its shell, once a screen has asked for one. */
  terminalShell(): Session | undefined {
    return this.screen && this.shell();
  }

  private look(cells: number): void {
    this.wire.send({ type: 'picture', picture: pictureOf(this.shown(), cells) });
  }

  private shell(): Session {
    this.session ??= new Session(this.partition, { extra: this.extra, terminal: this.screen && this.terminal() });
    return this.session;
  }

  private runLine(text: string, streams: Streams): Promise<number> {
    const session = this.shell();
    if (!this.screen) return session.execute(text, streams);
    if (this.history.push(text) > 1000) this.history.shift();
    return session.execute(
      withoutPrompt(text, (name) => session.commands.has(name)),
      streams,
    );
  }

  private terminal(): Terminal {
    const tell = (reply: Reply): void => void this.wire.send(reply);
    let percent: number | undefined;
    return {
      hint: (text) => tell({ type: 'hint', text }),
      notify: (text) => tell({ type: 'notice', text }),
      progress: (label, share) => {
        const now = share === undefined ? undefined : Math.floor(share * 100);
        if (now !== percent) tell({ type: 'progress', label, share });
        percent = now;
      },
      size: () => this.screen ?? { rows: 24, columns: 80 },
      takeScreen: () => this.takeScreen(),
      readKey: async (prompt, signal) => (await this.read(signal, { prompt })) ?? 'q',
      choose: async (menu, signal) => {
        const answer = await this.read(signal, { menu });
        return menu.rows[Number(answer)]?.state === undefined ? undefined : Number(answer);
      },
      clear: () => tell({ type: 'clear' }),
      toggleDashboard: () => tell({ type: 'dashboard' }),
      explainDashboard: () => tell({ type: 'explain' }),
      history: () => this.history,
    };
  }

  private pressed(name: string): void {
    if (!this.keys) this.wire.send({ type: 'unread', keys: [name] });
    else if (this.keys.push(name) > MOST_KEYS) throw new RangeError('keys that no command reads');
    this.answered.notify();
  }

  private takeScreen(): FullScreen {
    if (this.keys) throw new UserError('Another command has the screen.');
    const keys: string[] = [];
    this.keys = keys;
    return {
      size: () => this.screen ?? { rows: 24, columns: 80 },
      // With keys waiting, a later frame will follow at once.
      show: (frame) => void (keys.length === 0 && this.wire.send({ type: 'screen', frame })),
      key: async (signal) => {
        while (keys.length === 0) await this.answered.wait(signal);
        return keys.shift() ?? '';
      },
      close: () => {
        this.keys = undefined;
        this.wire.send({ type: 'screen' });
        if (keys.length > 0) this.wire.send({ type: 'unread', keys });
      },
    };
  }

  private async read(signal: AbortSignal, how: { prompt?: string; menu?: Menu } = {}): Promise<string | undefined> {
    this.wire.send({ type: 'read', ...how });
    while (this.typed.length === 0) await this.answered.wait(signal);
    return this.typed.shift();
  }

  private output(type: 'out' | 'err'): Output {
    return {
      kind: this.screen ? 'terminal' : 'other',
      write: (text, signal) => {
        if (this.closed) throw new Interrupted(SIGPIPE);
        return this.wire.send({ type, text }) ? undefined : this.wire.drained.wait(signal);
      },
    };
  }

  private start(run: (streams: Streams) => Promise<number>): void {
    if (this.foreground) throw new RangeError('a command is already running');
    this.shown().clock.catchUp();
    const controller = new AbortController();
    const stdin = new Input((signal) => this.read(signal));
    const errors = this.output('err');
    let hint: string | undefined;
    const write: Output['write'] = (text, signal) => {
      hint ??= copyHint(this.partition.host.files, text);
      return errors.write(text, signal);
    };
    const done = run({
      stdin,
      stdout: this.output('out'),
      stderr: { kind: errors.kind, write },
      signal: controller.signal,
    }).then((status) => {
      const session = this.shell();
      this.foreground = undefined;
      if (hint) session.terminal?.hint(hint);
      this.typed.length = 0;
      for (const text of this.screen ? session.endedJobs() : []) this.wire.send({ type: 'notice', text });
      this.wire.send({
        type: 'exit',
        status,
        ended: session.exited,
        user: session.user,
        vi: session.state.options.has('vi'),
      });
    });
    this.foreground = { controller, done };
  }
}
