// A partition: an installation, the machine booted from it, and its clock. Any number of shells may share one.
import { UserError } from '../base/errors.ts';
import { type Host, nextTurn, type Time } from '../base/host.ts';
import { explained, SMALLER_MACHINE, withRoom } from '../base/host-memory.ts';
import { formatSize, GB } from '../base/sizes.ts';
import { lines } from '../base/text.ts';
import { coldBoot, warmAt } from '../machine/boot.ts';
import { memoryFramesOf, scaleOf } from '../machine/spec.ts';
import type { Machine } from '../machine/state.ts';
import { backdateBoot } from '../machine/system/uptime.ts';
import { tuningOf } from '../machine/tuning.ts';
import { parseLaunchLine } from '../store/applications.ts';
import { type Installation, stamp } from '../store/installation.ts';
import { LASTBOOT, LASTBOOT_LOG, NEXTBOOT, nextbootSettings, writeTunablesFile } from '../tunables/files.ts';
import type { Settings, Tuning } from '../tunables/values.ts';
import { bootEntries, type LogEntry } from './boot-log.ts';
import { type BootPlan, planBoot } from './boot-tunables.ts';
import { Clock } from './clock.ts';
import { copyWithMachine } from './copy.ts';
import { withHeaders } from './headers.ts';
import { advanceAndRecord, type Recorded, recorded } from './history.ts';

const WARMUP_EVENTS = 10_000;
const MOST_MARKS = 8;
const MOST_MARK_BYTES = 2 * GB;
/** The host memory that a simulated frame takes. */
export const FRAME_BYTES = 20;

/** All that a mark keeps. */
export interface State extends Recorded {
  installation: Installation;
  bootSettings: Settings;
  /** The current values of no, nfso and raso, as a tunables file. */
  inert: { text: string };
  /** How many boots came before this one. */
  reboots: number;
  /** The host's clock at time 0, in milliseconds. */
  bootedAt: number;
  /** The error log up to and including this boot. */
  pastErrors: LogEntry[];
}

export type InstallationChange = (installation: Installation) => void;

/** `boot` and `rewind` replace the machine, which ends every job but the one that asked. */
export interface Reset {
  cause: 'boot' | 'rewind' | 'halt';
  by?: AbortSignal;
}

const isTemporary = (path: string): boolean => /^\/tmp\/./.test(path) || path.startsWith(LASTBOOT);

/** An installation without the files that no profile keeps. */
export function storable(installation: Installation): Installation {
  const kept = <T>(byPath: Record<string, T>) =>
    Object.fromEntries(Object.entries(byPath).filter(([path]) => !isTemporary(path)));
  const { statuses: all = {}, ...rest } = installation;
  const statuses = kept(all);
  return structuredClone({ ...rest, files: kept(rest.files), ...(Object.keys(statuses).length > 0 && { statuses }) });
}

/** A busy machine can take long to warm up, so signals get a turn now and then. */
async function warmedUp(time: Time, booted: Recorded, signal?: AbortSignal): Promise<Recorded> {
  while (!advanceAndRecord(booted, warmAt(booted.machine.spec), WARMUP_EVENTS)) {
    await nextTurn(time);
    signal?.throwIfAborted();
  }
  return booted;
}

async function bootState(
  host: Host,
  installation: Installation,
  seed: number,
  signal?: AbortSignal,
  before?: State,
): Promise<State> {
  const { spec } = installation;
  const plan = planBoot(installation);
  const launches = (spec.workloads ?? []).map((line) =>
    withHeaders(parseLaunchLine(host, spec, line), installation.files),
  );
  const what = `a machine of ${spec.memory}`;
  const cold = withRoom(host, (FRAME_BYTES * memoryFramesOf(spec)) / scaleOf(spec), what, () =>
    coldBoot(structuredClone(spec), plan.settings, seed, launches),
  );
  const warm = await warmedUp(host.time, recorded(cold, before), signal).catch((error) =>
    Promise.reject(explained(error, what)),
  );
  return stateAfterBoot(installation, plan, warm, before ?? host.time.date());
}

/** `before` is the state that the boot replaces, or for a first boot, the date. */
function stateAfterBoot(
  installation: Installation,
  { settings, log }: BootPlan,
  { machine, history }: Recorded,
  before: State | number,
): State {
  installation.files[LASTBOOT] = writeTunablesFile(tuningOf(machine), 'values', 'The tunables at the last boot');
  installation.files[LASTBOOT_LOG] = lines(log);
  const inert = { text: installation.files[NEXTBOOT] ?? '' };
  if (typeof before === 'number') {
    backdateBoot(machine);
    return {
      machine,
      history,
      installation,
      bootSettings: settings,
      inert,
      bootedAt: before - machine.time / 1000,
      pastErrors: bootEntries(machine, true),
      reboots: 0,
    };
  }
  const { time, errorLog } = before.machine;
  const pastErrors = [...before.pastErrors, ...errorLog].map((entry) => ({ ...entry, time: entry.time - time }));
  return {
    machine,
    history,
    installation,
    bootSettings: settings,
    inert,
    bootedAt: before.bootedAt + time / 1000,
    pastErrors: [...pastErrors, ...bootEntries(machine, !before.machine.halted)].slice(-500),
    reboots: before.reboots + 1,
  };
}

export function hostBytes({ small, medium, segments }: Machine): number {
  const arrays = [
    ...Object.values(small.frames),
    ...Object.values(medium.frames),
    ...segments.map((segment) => segment.table),
  ];
  return arrays.reduce((bytes, array) => bytes + array.byteLength, 0);
}

export class Partition {
  readonly host: Host;
  readonly clock: Clock;
  readonly marks = new Map<string, State>();
  readonly resetListeners = new Set<(reset: Reset) => void>();
  readonly seed: number;
  /** Undefined for a temporary machine, of which nothing is stored. */
  profile: string | undefined;
  state: State;
  /** Somebody has asked sim why or sim tune. A rewind does not take that back. */
  help = { consulted: false };

  private constructor(host: Host, state: State, seed: number) {
    this.host = host;
    this.clock = new Clock(
      host.time,
      () => this.state,
      () => this.restartIfHalted(),
    );
    this.state = state;
    this.seed = seed;
  }

  static async boot(host: Host, installation: Installation, seed: number, signal?: AbortSignal): Promise<Partition> {
    return new Partition(host, await bootState(host, installation, seed, signal), seed);
  }

  /** Takes over a state that nothing else uses, such as one that was sent to this thread. */
  static from(host: Host, state: State, seed: number): Partition {
    return new Partition(host, state, seed);
  }

  get machine(): Machine {
    return this.state.machine;
  }

  get installation(): Installation {
    return this.state.installation;
  }

  get bootSettings(): Settings {
    return this.state.bootSettings;
  }

  get inert(): State['inert'] {
    return this.state.inert;
  }

  get errorLog(): LogEntry[] {
    return [...this.state.pastErrors, ...this.machine.errorLog];
  }

  /** The date on the machine, now or at a time since boot. */
  date(time = this.machine.time): Date {
    return new Date(this.state.bootedAt + time / 1000);
  }

  /** The machine's tunables as a nextboot file would set them. */
  nextboot(text = this.installation.files[NEXTBOOT] ?? ''): Tuning {
    const tuning = tuningOf(this.machine);
    return { ...tuning, settings: nextbootSettings(tuning, text) };
  }

  /** Changes only the stored profile, as it is on disk now: another aixsim may have changed it since this boot. */
  async store(change: InstallationChange): Promise<void> {
    const { profile } = this;
    if (profile === undefined) return;
    const save = async (): Promise<unknown> =>
      (await import('../store/profiles.ts')).writeProfile(
        this.host,
        profile,
        (stored = storable(this.installation)) => {
          change(stored);
          return storable(stored);
        },
      );
    await this.clock.hold(save());
  }

  /** Changes the profile, and then the running copy. If the first fails, neither changes. */
  async commit(change: InstallationChange): Promise<void> {
    const modified = this.date().getTime();
    // Commands such as vmo -p write files too. One that sets a file's time itself keeps it.
    const dated: InstallationChange = (installation) => {
      const [files, statuses] = [{ ...installation.files }, { ...installation.statuses }];
      change(installation);
      for (const [path, text] of Object.entries(installation.files))
        if (text !== files[path] && installation.statuses?.[path] === statuses[path])
          stamp(installation, path, { modified });
    };
    await this.store(dated);
    dated(this.installation);
  }

  /** A temporary copy that shares nothing with this partition. */
  copy(): Partition {
    return new Partition(this.host, this.copyOf(this.state), this.seed);
  }

  private copyOf(state: State): State {
    const remedy = this.marks.size > 0 ? `drop a mark with sim unmark, ${SMALLER_MACHINE}` : SMALLER_MACHINE;
    return withRoom(this.host, hostBytes(state.machine), 'a copy of the machine', () => copyWithMachine(state), remedy);
  }

  async reboot(by: AbortSignal, installation = this.installation): Promise<void> {
    const state = await this.clock.hold(bootState(this.host, installation, this.seed, by, this.state));
    this.replace(state, { cause: 'boot', by });
  }

  mark(name: string): void {
    const others = [...this.marks].filter(([other]) => other !== name).map(([, state]) => state.machine);
    const bytes = [...others, this.machine].reduce((total, machine) => total + hostBytes(machine), 0);
    if (others.length >= MOST_MARKS || bytes > MOST_MARK_BYTES) {
      const limit = `${MOST_MARKS} marks, in ${formatSize(MOST_MARK_BYTES)} of host memory`;
      throw new UserError(`the limit is ${limit}; reuse a name, or drop one with sim unmark`);
    }
    this.marks.set(name, this.copyOf(this.state));
  }

  async rewind(name: string, by: AbortSignal): Promise<void> {
    const marked = this.marks.get(name);
    if (!marked)
      throw new UserError(`there is no mark "${name}"; marks: ${[...this.marks.keys()].join(', ') || 'none'}`);
    const state = this.copyOf(marked);
    const then = storable(marked.installation);
    const now = storable(this.installation);
    if (JSON.stringify(then) !== JSON.stringify(now)) await this.store((stored) => undo(stored, now, then));
    this.replace(state, { cause: 'rewind', by });
  }

  private replace(state: State, reset: Reset): void {
    const jump = state.machine.time - this.machine.time;
    for (const listener of this.resetListeners) listener(reset);
    this.state = state;
    this.clock.jumped(jump);
  }

  private restartIfHalted(): void {
    if (!this.machine.halted) return;
    // The machine's own workloads may be what filled paging space; they would halt it again for ever.
    const { installation } = this;
    const plan = planBoot(installation);
    const booted = recorded(coldBoot(structuredClone(installation.spec), plan.settings, this.seed, []), this.state);
    advanceAndRecord(booted, warmAt(installation.spec));
    this.replace(stateAfterBoot(installation, plan, booted, this.state), { cause: 'halt' });
  }
}

/** Takes back this partition's own changes to a profile, and leaves what it did not change. */
function undo(stored: Installation, now: Installation, then: Installation): void {
  for (const path of Object.keys({ ...now.files, ...then.files })) {
    if (!(path in then.files)) delete stored.files[path];
    else if (now.files[path] !== then.files[path]) stored.files[path] = then.files[path];
  }
  const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
  for (const field of Object.keys({ ...now.spec, ...then.spec }) as (keyof Installation['spec'])[]) {
    if (differs(now.spec[field], then.spec[field])) Object.assign(stored.spec, { [field]: then.spec[field] });
  }
  for (const path of Object.keys({ ...now.statuses, ...then.statuses })) {
    const status = then.statuses?.[path];
    if (!status) delete stored.statuses?.[path];
    else if (differs(now.statuses?.[path], status)) stored.statuses = { ...stored.statuses, [path]: status };
  }
  if (differs(now.bootImage, then.bootImage)) stored.bootImage = then.bootImage;
}
