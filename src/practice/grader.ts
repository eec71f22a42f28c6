// Judges a learner's machine against the untouched one: is it cured, with no harm, and within the budget?
import type { Progress } from '../partition/measure.ts';
import type { Partition } from '../partition/partition.ts';
import { breaches } from './budget.ts';
import { type Change, changesBetween } from './changes.ts';
import type { Drill } from './drill-file.ts';
import { type Assessment, assess, type Duty, dutyOf } from './grading.ts';
import { type Harm, harmsOf } from './harm.ts';

export interface Grade {
  before: Assessment;
  after: Assessment;
  changes: Change[];
  harms: Harm[];
  /** What is over budget, in words. */
  broken: string[];
  cured: boolean;
  passed: boolean;
}

function dutiesOf(drill: Drill, { machine }: Partition): Duty[] {
  const all = [...machine.workloads, ...machine.formerWorkloads];
  for (const [index, { of }] of drill.check.goals.entries())
    if (of !== undefined && !all.some(({ name }) => name === of))
      throw drill.error(['check', 'goals', index], 'no workload of that name has run by the end of the setup');
  return Object.keys(drill.check.mustRun).map((name) => {
    const workload = all.find((candidate) => candidate.name === name);
    if (!workload) throw drill.error(['check', 'mustRun', name], 'no workload of that name is running after the setup');
    return dutyOf(machine, workload);
  });
}

export class Grader {
  readonly drill: Drill;
  readonly untouched: Partition;
  private readonly duties: Duty[];
  private before: Assessment | undefined;

  constructor(drill: Drill, untouched: Partition) {
    this.drill = drill;
    this.untouched = untouched;
    this.duties = dutiesOf(drill, untouched);
  }

  /** What can be said without running the machine. */
  account(partition: Partition): Pick<Grade, 'changes' | 'broken'> {
    const { drill, untouched } = this;
    const changes = changesBetween(untouched, partition);
    return { changes, broken: drill.budget ? breaches(drill.budget, untouched, partition, changes) : [] };
  }

  async grade(partition: Partition, signal: AbortSignal, progress: Progress = () => {}): Promise<Grade> {
    const { drill, untouched, duties } = this;
    const { check } = drill;
    const baseline = { ...check, settle: check.settleBefore ?? check.settle };
    this.before ??= await assess(baseline, duties, untouched, signal, (share) => progress(share / 2));
    const { before } = this;
    const after = await assess(check, duties, partition, signal, (share) => progress((1 + share) / 2));
    const { changes, broken } = this.account(partition);
    const cured = after.lines.every(({ met }) => met);
    const harms = harmsOf(drill, before, after);
    return { before, after, changes, harms, broken, cured, passed: cured && harms.length + broken.length === 0 };
  }
}
