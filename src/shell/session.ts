// One shell on a partition. The terminal, batch mode, the socket and the API all drive one of these.

import { type Random, seeded } from '../base/random.ts';
import { SIGKILL } from '../base/signals.ts';
import { wrap } from '../base/text.ts';
import type { JobInfo, ShellAccess, Subshell, Terminal } from '../commands/command.ts';
import { MACHINE_COMMANDS } from '../commands/machine-commands.ts';
import { loginShell } from '../machine/boot.ts';
import type { Partition, Reset } from '../partition/partition.ts';
import { Collector, Input, type Output } from '../partition/streams.ts';
import { SHELL_COMMANDS } from './commands.ts';
import { closedDescriptors } from './descriptors.ts';
import {
  type Builtin,
  type Environment,
  noEffort,
  type Shell,
  type ShellState,
  userOf,
  type Visit,
} from './environment.ts';
import { Jump } from './errors.ts';
import { asScript, reportFailure, startInBackground } from './failures.ts';
import { INTERPRETER, runTopLevel } from './interpreter.ts';
import { invoke } from './invoke.ts';
import { describeJob, Jobs } from './jobs.ts';
import { accountIfSound, loginOf, rootLogin } from './login.ts';
import { runTrap } from './traps.ts';

export const BACK_HOME = 'You are back on your own machine, as you left it.';

export interface Streams {
  stdin: Input;
  stdout: Output;
  stderr: Output;
  signal: AbortSignal;
}

export interface SessionOptions {
  /** Commands from the layers above the shell, by the heading that `help` gives them. */
  extra?: Record<string, Builtin[]>;
  terminal?: Terminal;
  rehearsal?: boolean;
}

export class Session implements Shell, Subshell {
  readonly interpreter = INTERPRETER;
  partition: Partition;
  visit: Visit | undefined;
  readonly groups: Record<string, Builtin[]>;
  readonly commands = new Map<string, Builtin>();
  jobs = new Jobs();
  /** A sandboxed script's processes, which ps lists with the jobs. */
  outsiders: JobInfo[] = [];
  readonly terminal: Terminal | undefined;
  readonly state: ShellState;
  readonly random: Random;
  /** Set once `exit` has run. */
  exited = false;
  piped = 0;
  private readonly options: SessionOptions;
  /** Those above 2 stay open from one command line to the next. */
  private readonly descriptors = closedDescriptors().slice(3);
  private deathsSeen = 0;
  private stallsSeen = 0;
  private stderr: Output | undefined;
  /** The shell's own machine and login, during a visit. */
  private home: { partition: Partition; jobs: Jobs; state: ShellState; resume(): void } | undefined;

  constructor(partition: Partition, options: SessionOptions = {}) {
    this.partition = partition;
    this.options = options;
    this.terminal = options.terminal;
    this.random = seeded(partition.seed);
    this.state = { ...rootLogin(partition), traps: new Map(), positional: ['ksh'], status: 0, options: new Set() };
    this.groups = { ...MACHINE_COMMANDS, ...options.extra, ...SHELL_COMMANDS };
    this.arrive(partition);
  }

  private arrive(partition: Partition): void {
    this.partition = partition;
    this.deathsSeen = partition.machine.deaths;
    this.stallsSeen = partition.machine.stallCount;
    for (const command of [...Object.values(this.groups).flat(), ...(this.visit?.commands ?? [])]) {
      for (const name of [command.name, ...(command.aliases ?? [])]) this.commands.set(name, command);
    }
    partition.resetListeners.add(this.onReset);
  }

  async moveTo(visit: Visit | undefined): Promise<void> {
    const { partition, jobs, state } = this;
    if (!visit && !this.home) return;
    if (this.home) {
      await jobs.hangUp();
      partition.clock.runInVirtualTime();
    }
    partition.resetListeners.delete(this.onReset);
    const home = this.home ?? { partition, jobs, state: { ...state }, resume: partition.clock.standBy() };
    this.visit = visit;
    this.home = visit && home;
    this.jobs = visit ? new Jobs() : home.jobs;
    const { functions, aliases, traps, options } = home.state;
    const habits = { functions: new Map(functions), aliases, traps: new Map(traps), options: new Set(options) };
    Object.assign(state, visit ? { ...rootLogin(visit.partition), ...habits } : home.state);
    this.arrive((visit ?? home).partition);
    if (!visit) home.resume();
  }

  get pid(): number {
    return loginShell(this.partition.machine)?.pid ?? 1;
  }

  get user(): string {
    return userOf(this.state);
  }

  /** Runs a command line or a script. It never throws: a failure is a message and a status. */
  execute(source: string, streams: Streams): Promise<number> {
    return this.guarded(streams, (env) =>
      this.terminal ? runTopLevel(env, source) : asScript(env, (own) => runTopLevel(own, source)),
    );
  }

  /** Runs one command from its words, with no shell syntax. */
  executeWords(words: string[], streams: Streams): Promise<number> {
    return this.guarded(streams, (env) => invoke(env, words));
  }

  async run(source: string, signal: AbortSignal, input = ''): ReturnType<Subshell['run']> {
    const [stdout, stderr] = [new Collector(), new Collector()];
    const status = await this.execute(source, { stdin: Input.of(input), stdout, stderr, signal });
    return { status, stdout: stdout.text, stderr: stderr.text };
  }

  /** Notices of the jobs and workloads that have ended since the last prompt. */
  endedJobs(): string[] {
    const { ended, deaths, stalls, stallCount } = this.partition.machine;
    const unseen = deaths > this.deathsSeen ? ended.slice(this.deathsSeen - deaths) : [];
    const stalled = stallCount > this.stallsSeen ? stalls.slice(this.stallsSeen - stallCount) : [];
    [this.deathsSeen, this.stallsSeen] = [deaths, stallCount];
    const jobs = this.jobs.report(true);
    const others = unseen.filter(({ pid }) => !jobs.some((job) => job.pid === pid));
    const notices = [...others, ...stalled].flatMap(({ pid, signal, name, cause }) =>
      signal ? `${pid} ${(signal === SIGKILL ? 'Killed' : 'Terminated').padEnd(24)}${name}` : wrap(`${name}: ${cause}`),
    );
    return [...jobs.map((job) => describeJob(job)), ...notices.slice(-10)];
  }

  async close(): Promise<void> {
    await this.moveTo(undefined);
    this.partition.resetListeners.delete(this.onReset);
    await this.jobs.hangUp();
  }

  /** Like `close`, for a shell whose machine runs on. */
  async leave(): Promise<void> {
    await this.moveTo(undefined);
    await this.jobs.hangUp((job) => job.detached);
    void this.jobs.wait(this.jobs.running).then(() => this.close());
  }

  accessFor(env: Environment, hints: string[]): ShellAccess {
    const { terminal, options } = this;
    return {
      rehearsal: options.rehearsal ?? false,
      terminal,
      programsIn: (folder) => [...this.commands].flatMap(([name, command]) => (command.folder === folder ? name : [])),
      backgroundJobs: () => [...this.jobs.running, ...this.outsiders],
      exported: () => new Map(env.state.variables.list('exported')),
      login: (other) => loginOf(env, other),
      hint: (text) => hints.push(text),
      progress: (label, share) => terminal?.progress(label, share),
      charge(user, system) {
        env.effort.user += user;
        env.effort.system += system;
      },
      subshell: (partition) => new Session(partition, { rehearsal: true }),
      detach: (text, work) => {
        const job = startInBackground(env, text, ({ signal }) => work(signal).then(() => 0));
        job.detached = true;
        void job.release();
      },
    };
  }

  private readonly onReset = ({ cause, by }: Reset): void => {
    void this.jobs.hangUp((job) => job.controller.signal === by);
    // Whoever stays at the terminal through a boot has logged in again.
    if (cause !== 'rewind')
      for (const state of [...this.state.outer, this.state]) state.account = accountIfSound(this.partition, state.user);
    if (cause !== 'halt') return;
    const message = 'Paging space ran out with npsassert=1: the partition halted, and has restarted.\n';
    void (async () => this.stderr?.write(message, new AbortController().signal))().catch(() => {});
  };

  private async guarded(streams: Streams, run: (env: Environment) => Promise<number>): Promise<number> {
    const { state } = this;
    const env: Environment = {
      ...streams,
      descriptors: [
        ...[streams.stdin, streams.stdout, streams.stderr].map((stream) => ({ stream })),
        ...this.descriptors,
      ],
      loginInput: streams.stdin,
      session: this,
      state,
      source: { text: '', firstLine: 1 },
      position: 0,
      loops: 0,
      substitution: { status: undefined },
      jobPid: undefined,
      depth: 0,
      tested: false,
      effort: noEffort(),
    };
    this.stderr = streams.stderr;
    try {
      state.status = await run(env);
    } catch (error) {
      this.exited = error instanceof Jump && (error.kind === 'exit' || !this.terminal);
      state.status = error instanceof Jump ? error.value : await reportFailure(env, error);
      if (this.exited) await runTrap(env, 'EXIT', state.status).catch(() => {});
    }
    // At a terminal, exit ends only a visit.
    if (this.exited && this.visit && this.terminal) {
      this.exited = false;
      await this.moveTo(undefined);
      this.terminal.notify(BACK_HOME);
    }
    return state.status;
  }
}
