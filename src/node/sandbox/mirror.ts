// The machine's end of keeping its text files the same as the sandbox's.
import { UserError } from '../../base/errors.ts';
import type { FileChanges, SandboxState } from '../../link/protocol.ts';
import { SECOND } from '../../machine/timers.ts';
import { Files } from '../../partition/files.ts';
import type { Partition } from '../../partition/partition.ts';
import { SYSTEM_FILES } from '../../partition/system-files.ts';
import { Session } from '../../shell/session.ts';
import type { Mirror } from '../remote/client.ts';
import { DataMirror } from './data-mirror.ts';
import { isEditable } from './layout.ts';

const MOST_CARRIED = 2000;

export class FileMirror implements Mirror {
  private readonly partition: Partition;
  private readonly files: Files;
  private readonly data: DataMirror;
  /** What both sides last had. */
  private readonly agreed = new Map<string, string>();
  /** Files on their way in, of which another command may still see the old text. */
  private readonly travelling = new Set<FileChanges>();
  /** When each file came in, by the host's clock. A command that read it before then has the old one. */
  private readonly arrivals = new Map<string, number>();
  /** The script's login, which keeps its limits and variables until the next boot. */
  readonly login: Session;

  private readonly afterCommand: () => void;

  constructor(partition: Partition, afterCommand: () => void) {
    this.afterCommand = afterCommand;
    this.partition = partition;
    this.files = new Files(partition, '/', 'root');
    this.data = new DataMirror(partition, this.files);
    this.login = new Session(partition);
  }

  enter(session: Session, { processes }: SandboxState): void {
    const { account, variables } = this.login.state;
    Object.assign(session.state, { account, variables: variables.copy() });
    const { time } = this.partition.machine;
    session.outsiders = processes.map((one) => ({
      ...one,
      user: 'root',
      startedAt: Math.max(0, time - one.age * SECOND),
    }));
  }

  /** What the script has edited goes into the profile. What it only names is lent to the machine. */
  async take({ files: sent, readAt }: SandboxState): Promise<void> {
    const isSettled = (path: string): boolean =>
      (this.arrivals.get(path) ?? 0) <= readAt && ![...this.travelling].some((files) => path in files);
    for (const path of this.agreed.keys()) if (typeof sent[path] === 'number') this.agreed.delete(path);
    await this.data.take(sent, isSettled);
    const { files: texts } = this.partition.installation;
    const gone = [...this.agreed.keys()].filter((path) => isEditable(path) && !(path in sent));
    for (const [path, text] of [...Object.entries(sent), ...gone.map((one) => [one, null] as const)]) {
      const kind = path.startsWith('/') && path.length < 1000 ? this.files.find(path)?.kind : 'device';
      if (typeof text === 'number' || (kind && kind !== 'text') || !isSettled(path)) continue;
      if ((text ?? undefined) === this.agreed.get(path) || Object.keys(texts).length > MOST_CARRIED) continue;
      if (text === null) this.agreed.delete(path);
      else if (!path.endsWith('/')) this.agreed.set(path, text);
      if (isEditable(path) && !path.endsWith('/')) await this.edit(path, text);
      else if (text === null) delete texts[path];
      else texts[path] = text;
    }
  }

  /** What the machine refuses, such as an edit of a generated file, is put back by the next `give`. */
  private async edit(path: string, text: string | null): Promise<void> {
    try {
      await (text === null ? this.files.remove(path) : this.files.write(path, text));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }

  give(): FileChanges {
    this.afterCommand();
    const paths = new Set([
      ...Object.keys(SYSTEM_FILES),
      ...Object.keys(this.partition.installation.files),
      ...this.agreed.keys(),
    ]);
    const changes = this.data.give();
    for (const path of paths) {
      const entry = this.files.find(path);
      const text = entry?.kind === 'text' && !path.endsWith('/') ? entry.text : undefined;
      if (text === this.agreed.get(path)) continue;
      changes[path] = text ?? changes[path] ?? null;
      if (text === undefined) this.agreed.delete(path);
      else this.agreed.set(path, text);
    }
    this.travelling.add(changes);
    return changes;
  }

  arrived(changes: FileChanges): void {
    this.travelling.delete(changes);
    for (const path of Object.keys(changes)) this.arrivals.set(path, Date.now());
  }
}
