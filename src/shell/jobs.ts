// Background jobs.
import { Condition, Interrupted } from '../base/interrupt.ts';
import { SIGHUP, SIGKILL } from '../base/signals.ts';
import type { JobInfo } from '../commands/command.ts';
import { nextPid } from '../machine/processes/lifecycle.ts';
import type { Partition } from '../partition/partition.ts';
import { LimitError } from './errors.ts';

const MOST_JOBS = 128;
/** Ended jobs are kept so that `wait` can give their status. */
const MOST_ENDED = 1024;

export interface Job extends JobInfo {
  number: number;
  /** The job that started it, if any. */
  parent: number | undefined;
  /** A daemon, which outlasts its shell while the machine runs on. */
  detached: boolean;
  controller: AbortController;
  /** Undefined while it runs. */
  status: number | undefined;
  /** Whether the user has been told that it ended. */
  reported: boolean;
  /** Lets it run until it first waits, so that the next command finds it under way. */
  release(): Promise<void>;
}

export class Jobs {
  private all: Job[] = [];
  private readonly changed = new Condition();

  get running(): Job[] {
    return this.all.filter((job) => job.status === undefined);
  }

  /** The jobs that `jobs` would list. Those that have ended are listed only once. */
  report(endedOnly: boolean): Job[] {
    const listed = this.all.filter((job) => !job.reported && !(endedOnly && job.status === undefined));
    for (const job of listed) job.reported = job.status !== undefined;
    return listed;
  }

  /** By process ID, or as %1, %% or %name. */
  find(word: string): Job | undefined {
    if (!word.startsWith('%')) return this.all.findLast((job) => String(job.pid) === word);
    const key = word.slice(1);
    return this.all.findLast(
      (job) => !job.reported && (['', '%', '+', String(job.number)].includes(key) || job.text.startsWith(key)),
    );
  }

  start(
    { machine, clock }: Partition,
    origin: Pick<Job, 'text' | 'user' | 'parent'>,
    run: (job: Job) => Promise<number>,
  ): Job {
    const { running } = this;
    if (running.length >= MOST_JOBS) throw new LimitError(`at most ${MOST_JOBS} jobs can run at once`);
    const controller = new AbortController();
    const job: Job = {
      number: 1 + Math.max(0, ...running.map((other) => other.number)),
      pid: nextPid(machine),
      ...origin,
      startedAt: machine.time,
      detached: false,
      controller,
      status: undefined,
      reported: false,
      release: async () => {
        void run(job).then((status) => {
          job.status = status;
          this.changed.notify();
        });
        await clock.giveWay();
      },
    };
    if (this.all.length > MOST_ENDED)
      this.all = this.all.filter((other, index) => other.status === undefined || index > MOST_ENDED / 2);
    this.all.push(job);
    return job;
  }

  async wait(jobs: Job[], signal = new AbortController().signal): Promise<void> {
    while (jobs.some((job) => job.status === undefined)) await this.changed.wait(signal);
  }

  /** Resolves once the jobs that are not spared have ended. */
  hangUp(spared: (job: Job) => boolean = () => false): Promise<void> {
    const ending = this.running.filter((job) => !spared(job));
    for (const job of ending) {
      job.reported = true;
      job.controller.abort(new Interrupted(SIGHUP));
    }
    return this.wait(ending);
  }
}

export function describeJob(job: Job, withPid = false): string {
  const { status } = job;
  const ended =
    status === 0
      ? 'Done'
      : status === 128 + SIGKILL
        ? 'Killed'
        : job.controller.signal.aborted
          ? 'Terminated'
          : `Done(${status})`;
  return `[${job.number}] + ${withPid ? `${job.pid} ` : ''} ${(status === undefined ? 'Running' : ended).padEnd(24)}${job.text} &`;
}
