// The state of the interactive shell: keys and the machine's replies in, something to draw out.
import { printable, wrap } from '../base/text.ts';
import type { Menu, ScreenFrame } from '../commands/command.ts';
import type { Link, OpenLink } from '../link/link.ts';
import type { Reply } from '../link/protocol.ts';
import type { Picture } from '../partition/picture.ts';
import type { Completion } from '../shell/complete.ts';
import { isUnfinished } from '../shell/syntax.ts';
import { nextExplained } from './dashboard/dashboard.ts';
import { isPrintable, type Key, keyNamed, viNames } from './keys.ts';
import { LineEditor } from './line-editor.ts';
import { MenuChoice } from './menu-choice.ts';
import { paint } from './paint.ts';
import { Scrollback } from './scrollback.ts';

const MOST_CANDIDATES = 150;

export interface ConsoleHost {
  history: string[];
  remember(line: string): void;
  /** Something has changed. */
  redraw(): void;
  /** A full-screen program has drawn, or has ended. */
  screenChanged(): void;
  /** The dashboard has opened, and wants a picture. */
  look(): void;
  clear(): void;
  end(status: number, reason?: string): void;
}

export class Console {
  readonly editor: LineEditor;
  readonly scrollback = new Scrollback();
  readonly link: Link;
  picture: Picture | undefined;
  /** Set while a program has the whole screen. */
  frame: ScreenFrame | undefined;
  /** Set while a command waits for a choice. */
  menu: MenuChoice | undefined;
  dashboard = false;
  /** The part of the dashboard that is being explained. */
  explained: number | undefined;
  progress: { label: string; share: number } | undefined;
  private readonly host: ConsoleHost;
  private user = 'root';
  private status = 0;
  private running = false;
  private pasting = false;
  /** Set while a command waits for a line, or with a prompt, for one key. */
  private reading: { prompt?: string } | undefined;
  /** Lines entered while a command ran; undefined is Ctrl-D. */
  private typedAhead: (string | undefined)[] = [];
  /** The earlier lines of an unfinished command. */
  private unfinished: string[] = [];
  /** The same as keys, in case the command turns out to want them one by one. */
  private keysAhead: Key[] = [];
  private previousKey = '';

  constructor(openLink: OpenLink, host: ConsoleHost) {
    this.host = host;
    this.editor = new LineEditor(host.history);
    this.link = openLink({ reply: (reply) => this.receive(reply), lost: () => host.end(1, 'the machine has stopped') });
  }

  get prompt(): string {
    const { search, found } = this.editor;
    if (search !== undefined) return `(${found ? '' : 'failed '}search)'${search}': `;
    if (this.running) return this.reading?.prompt ?? this.scrollback.partial;
    return this.scrollback.partial + (this.unfinished.length > 0 ? '> ' : this.user === 'root' ? '# ' : '$ ');
  }

  press(key: Key): void {
    const { name, sequence } = key;
    const afterReturn = this.previousKey === 'return';
    this.previousKey = name;
    if (this.frame) {
      if (name !== 'enter' || !afterReturn) this.forward(key);
      return;
    }
    if (this.menu && name !== 'C-c') {
      if (name !== 'enter' || !afterReturn) this.pressInMenu(key);
      return;
    }
    if (this.running && !this.reading && (name !== 'enter' || !afterReturn)) this.keysAhead.push(key);
    if (name.includes('paste-')) this.pasting = name.endsWith('start');
    else if (name === 'C-c') this.interrupt();
    else if (this.reading?.prompt) this.answer(sequence);
    else if (this.editor.takesAsVi(key)) this.completeIfAsked();
    else if (name === 'return' || (name === 'enter' && !afterReturn)) this.enter(this.editor.take());
    else if (name === 'C-d' && this.editor.text === '') this.enter(undefined);
    else if (name === 'tab' && (this.pasting || this.reading || this.unfinished.length > 0)) this.editor.insert('\t');
    else if (name === 'tab') this.link.send({ type: 'complete', text: this.editor.before });
    else if (name === 'C-t' || name === 'f2') this.toggleDashboard();
    else if (name === 'f4') this.explainDashboard();
    else if (name === 'C-l') this.host.clear();
    else if (isPrintable(key)) this.editor.insert(sequence);
    else this.editor.press(name);
    this.host.redraw();
  }

  private pressInMenu({ name }: Key): void {
    const outcome = this.menu?.press(name);
    if (outcome) {
      this.menu = undefined;
      this.answer(outcome.chosen?.toString());
    }
    this.host.redraw();
  }

  private openMenu(menu: Menu): void {
    this.menu = new MenuChoice(menu);
    this.editor.take();
    this.typedAhead = [];
    for (const key of this.keysAhead.splice(0)) this.press(key);
  }

  private forward(key: Key): void {
    for (const name of viNames(key)) this.link.send({ type: 'key', name });
  }

  private completeIfAsked(): void {
    if (this.editor.wantsCompletion()) this.link.send({ type: 'complete', text: this.editor.before });
  }

  private screenDrawn(frame: ScreenFrame | undefined): void {
    const opening = frame && !this.frame;
    this.frame = frame;
    this.host.screenChanged();
    if (!opening || this.keysAhead.length === 0) return;
    this.editor.take();
    this.typedAhead = [];
    for (const key of this.keysAhead.splice(0)) this.forward(key);
  }

  private toggleDashboard(): void {
    this.dashboard = !this.dashboard;
    this.explained = undefined;
    this.host.look();
  }

  private explainDashboard(): void {
    this.dashboard = true;
    this.explained = nextExplained(this.explained);
    this.host.look();
  }

  private echo(text: string): void {
    const shown = this.prompt + printable(text);
    this.scrollback.partial = '';
    this.scrollback.line(shown || ' ');
  }

  private interrupt(): void {
    this.echo(`${this.editor.take()}^C`);
    this.typedAhead = [];
    this.keysAhead = [];
    this.unfinished = [];
    this.reading = undefined;
    this.menu = undefined;
    if (this.running) this.link.send({ type: 'interrupt' });
  }

  private answer(text: string | undefined): void {
    this.reading = undefined;
    this.link.send({ type: 'input', text });
  }

  enter(line: string | undefined): void {
    this.typedAhead.push(line);
    this.useTypedLines();
  }

  /** Enters a line for the user, after Ctrl-C if the shell is busy. What they had half typed stays at the prompt. */
  type(line: string): void {
    const { text, before } = this.editor;
    if (this.running || this.unfinished.length > 0) this.interrupt();
    this.editor.take();
    this.enter(line);
    this.editor.show(text, before.length);
    this.host.redraw();
  }

  private useTypedLines(): void {
    while (this.typedAhead.length > 0 && (!this.running || (this.reading && !this.reading.prompt))) {
      const line = this.typedAhead.shift();
      this.keysAhead.splice(0, 1 + this.keysAhead.findIndex(({ name }) => /^(return|enter)$/.test(name)));
      this.echo(line ?? '');
      if (this.running) this.answer(line === undefined ? undefined : `${line}\n`);
      else if (line !== undefined) this.submit(line);
      else if (this.unfinished.length > 0) this.run(this.unfinished.join('\n'));
      else this.run(`exit ${this.user === 'root' ? 0 : this.status}`);
    }
  }

  private submit(line: string): void {
    this.unfinished.push(
      this.unfinished.length > 0 ? line : line.replace(/^\s*[#$] +(?=(for|while|if|until) .*;)/, ''),
    );
    const text = this.unfinished.join('\n');
    if (isUnfinished(text)) return;
    if (this.editor.remember(text)) this.host.remember(text);
    this.run(text);
  }

  private run(text: string): void {
    this.unfinished = [];
    this.running = true;
    this.link.send({ type: 'line', text });
  }

  private completed({ word, candidates }: Completion): void {
    if (candidates.length === 0 || !this.editor.before.endsWith(word)) return;
    const [first, last] = [candidates[0], candidates[candidates.length - 1]];
    let shared = word.length;
    while (shared < first.length && first[shared] === last[shared]) shared++;
    const tunable = /\b(vmo|ioo|schedo) .*-\w*o +\S*$/.test(this.editor.before);
    const ending = candidates.length === 1 && !/[/=]$/.test(first) && !tunable ? ' ' : '';
    if (shared > word.length || candidates.length === 1)
      this.editor.insert(printable(first.slice(word.length, shared)) + ending);
    else {
      this.echo(this.editor.text);
      for (const row of wrap(candidates.slice(0, MOST_CANDIDATES).join(' '))) this.scrollback.line(printable(row));
    }
  }

  private finished({ status, ended, user, vi = false }: Extract<Reply, { type: 'exit' }>): void {
    this.scrollback.line();
    Object.assign(this, { status, user, running: false, reading: undefined, menu: undefined, progress: undefined });
    this.editor.useVi(vi);
    if (this.typedAhead.length === 0) this.keysAhead = [];
    if (ended) this.host.end(status);
    else this.useTypedLines();
  }

  private receive(reply: Reply): boolean {
    if (reply.type === 'out' || reply.type === 'err') this.scrollback.output(reply.text);
    else if (reply.type === 'hint' || reply.type === 'notice') {
      this.scrollback.line();
      this.scrollback.line(reply.type === 'hint' ? paint('dim', printable(reply.text)) : printable(reply.text));
    } else if (reply.type === 'read' && reply.menu) this.openMenu(reply.menu);
    else if (reply.type === 'read') {
      this.reading = reply;
      this.useTypedLines();
    } else if (reply.type === 'exit') this.finished(reply);
    else if (reply.type === 'progress')
      this.progress = reply.share === undefined ? undefined : { label: reply.label, share: reply.share };
    else if (reply.type === 'completion') this.completed(reply.completion);
    else if (reply.type === 'picture') this.picture = reply.picture;
    else if (reply.type === 'screen') this.screenDrawn(reply.frame);
    else if (reply.type === 'unread')
      for (const name of reply.keys.filter((one) => one !== 'resize')) this.press(keyNamed(name));
    else if (reply.type === 'clear') this.host.clear();
    else if (reply.type === 'explain') this.explainDashboard();
    else this.toggleDashboard();
    this.host.redraw();
    return !this.scrollback.isBehind;
  }
}
