// Many files at once: each is examined on its own, and the results are put together by host.

import { messageOf, UserError } from '../../base/errors.ts';
import { type Host, inParallel } from '../../base/host.ts';
import { baseName } from '../../base/paths.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import { naming } from '../../input/text-stream.ts';
import { type Advice, advise } from '../advice/advise.ts';
import { timeOf } from '../facts/day.ts';
import { type Facts, factsOf } from '../facts/facts.ts';
import type { Capture } from '../read/capture.ts';
import { copyOfLogs, isShortFor, readCapture, shortName } from '../read/read.ts';
import type { DaySizing, Sizing } from '../size/size.ts';

const MOST_FILES = 20_000;
const SEVERITIES = ['critical', 'warning', 'info'];

/** It brings the whole engine with it, which advice does not need. */
const loadSize = () => import('../size/size.ts');

export interface Examination {
  paths: string[];
  host?: string;
  /** When its recording began, if it has one. */
  start?: string;
  advice: Advice;
  sizing?: DaySizing;
}

export interface ExamineRequest {
  paths: string[];
  sizing: boolean;
  /** Files that are read before `paths`. Requests with the same `id` have the same ones. */
  logs?: { id: number; paths: string[] };
}

let lastId = 0;
/** Each of a host's recordings is judged beside all its logs, which a thread therefore reads only once. */
let lastLogs: { id: number; capture: Promise<Capture> } | undefined;

async function captureOf(host: Host, logs: ExamineRequest['logs']): Promise<Capture | undefined> {
  if (!logs) return undefined;
  if (lastLogs?.id !== logs.id) lastLogs = { id: logs.id, capture: readCapture(host, logs.paths) };
  return copyOfLogs(await lastLogs.capture);
}

export async function examine(
  host: Host,
  { paths, sizing, logs }: ExamineRequest,
  progress?: (share: number) => void,
): Promise<Examination> {
  const facts = factsOf(await readCapture(host, paths, progress, await captureOf(host, logs)));
  const { first } = facts.day;
  const measure = async (): Promise<DaySizing | undefined> =>
    sizing && facts.isRecorded ? (await loadSize()).sizeOfDay(facts) : undefined;
  return {
    paths: [...(logs?.paths ?? []), ...paths],
    host: facts.host,
    start: first && timeOf(first.at),
    advice: advise(facts),
    sizing: await naming(paths[0], measure()),
  };
}

export interface HostReport extends Advice {
  host: string;
  /** Its recordings and logs, oldest first. */
  days: { files: string[]; start?: string; finding?: string; least?: number }[];
  /** The place in `days` of the one that its first finding comes from. */
  worstDay: number;
  sizing?: Sizing;
}

export interface Fleet {
  hosts: HostReport[];
  /** Each names a file that could not be used. */
  errors: string[];
}

/** Lower is worse. A host that cannot be judged comes before a healthy one, and so does a doubtful one. */
const UNJUDGED = 1.5;
const rankOf = ([first]: Finding[]): number =>
  first ? SEVERITIES.indexOf(first.severity) - (first.id === 'healthy' && !first.certain ? 0.25 : 0) : UNJUDGED;
const worstRank = (findings: Finding[]): number => Math.min(rankOf(findings), ...findings.map((one) => rankOf([one])));

/** Each finding as it was on the worst day that had it, and among equals the latest. */
function reportOf(
  host: string,
  examinations: Examination[],
  sizingOver?: (days: Sizing[]) => Sizing | undefined,
): HostReport {
  const days = examinations.toSorted(
    (a, b) =>
      (a.start ?? '').localeCompare(b.start ?? '') || String(a.paths.at(-1)).localeCompare(String(b.paths.at(-1))),
  );
  const worstFirst = days.toReversed().sort((a, b) => worstRank(a.advice.findings) - worstRank(b.advice.findings));
  const all = worstFirst.flatMap(({ advice }) => advice.findings);
  const isWell = worstRank(worstFirst[0].advice.findings) > UNJUDGED;
  const seen = new Set(isWell ? [] : ['healthy']);
  const findings = all.filter(({ id }) => !seen.has(id) && seen.add(id));
  const merged = (key: 'recognised' | 'assumed' | 'problems'): string[] =>
    [...new Set(days.flatMap(({ advice }) => advice[key]))].slice(0, 50);
  return {
    ...worstFirst[0].advice,
    host,
    findings,
    recognised: merged('recognised').sort(),
    assumed: merged('assumed'),
    problems: merged('problems'),
    days: days.map(({ paths, start, advice, sizing }) => ({
      files: paths,
      start,
      finding: advice.findings[0]?.id,
      least: sizing?.least,
    })),
    worstDay: days.indexOf(worstFirst[0]),
    sizing: sizingOver?.(days.flatMap(({ sizing }) => sizing ?? [])),
  };
}

/** Each name's host: the longer name that it is short for, unless there are several that differ. */
function hostsOf(names: string[]): Map<string, string> {
  const alike = new Map<string, Set<string>>();
  for (const name of names) alike.set(shortName(name), (alike.get(shortName(name)) ?? new Set<string>()).add(name));
  const hostOf = (name: string): string => {
    const longer = [...(alike.get(shortName(name)) ?? [])].filter((other) => isShortFor(name, other));
    const [longest] = longer.sort((a, b) => b.length - a.length);
    return (longer.every((other) => isShortFor(other, longest)) ? longest : name).toLowerCase();
  };
  return new Map([...new Set(names)].map((name) => [name, hostOf(name)]));
}

/** A file that names no host goes with the only one, or with the others that were named with it. Otherwise it stands alone. */
function byHost(examinations: Examination[], named: Set<string>): Map<string, Examination[]> {
  const hosts = hostsOf(examinations.flatMap(({ host }) => host ?? []));
  const keys = new Set(hosts.values());
  const groups = new Map<string, Examination[]>();
  for (const one of examinations) {
    const [path] = one.paths;
    const key =
      one.host !== undefined
        ? (hosts.get(one.host) ?? one.host)
        : named.has(path) && keys.size <= 1
          ? ([...keys][0] ?? '')
          : `file ${path}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(one);
  }
  return groups;
}

export const fleetOfOne = (facts: Facts, paths: string[]): Fleet => ({
  hosts: [reportOf(facts.host ?? paths[0], [{ paths, advice: advise(facts) }])],
  errors: [],
});

export async function surveyFleet(
  host: Host,
  given: string[],
  sizing: boolean,
  signal: AbortSignal,
  progress: (share: number) => void,
  isPassedOver = (_found: string): boolean => false,
): Promise<Fleet> {
  const found = (path: string): string[] =>
    host.files.within(path, MOST_FILES + 1)?.filter((one) => !isPassedOver(one)) ?? [path];
  const paths = [...new Set(given.flatMap(found))];
  if (paths.length > MOST_FILES) throw new UserError(`the limit is ${MOST_FILES} files`);
  if (paths.length === 0) throw new UserError(`there are no files in ${given.join(', ')}`);
  const errors = new Set<string>();
  const inThreads = paths.length > 2 && !paths.includes('-');
  const examineAll = async (lists: string[][], logs?: ExamineRequest['logs']): Promise<Examination[]> => {
    let done = 0;
    const results = await inParallel(lists, inThreads ? host.workers.cores : 1, async (list) => {
      const request: ExamineRequest = { paths: list, sizing, logs };
      try {
        const own = (share: number): void => progress((done + share) / lists.length);
        return (await (inThreads
          ? host.workers.run('examine', request, signal)
          : examine(host, request, own))) as Examination;
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof UserError) && !inThreads) throw error;
        errors.add(
          error instanceof UserError
            ? error.message
            : `${list.join(', ')}: the thread that read it stopped: ${messageOf(error)}`,
        );
        return [];
      } finally {
        progress(++done / lists.length);
      }
    });
    return results.flat();
  };
  // Standard input can be read only once, so it is read together with whatever comes with it.
  const singly = await examineAll(paths.includes('-') ? [paths] : paths.map((path) => [path]));
  const hosts: HostReport[] = [];
  for (const group of byHost(singly, new Set(given)).values()) {
    // A log adds the tunables and screens that a recording or another log lacks, so they are read again together.
    const logs = group.filter(({ start }) => !start).flatMap((one) => one.paths);
    const recordings = group.filter(({ start }) => start).map((one) => one.paths);
    const together = (): Promise<Examination[]> =>
      recordings.length > 0 ? examineAll(recordings, { id: ++lastId, paths: logs }) : examineAll([logs]);
    const days = logs.length === 0 || group.length === 1 ? group : await together();
    const name = group.find((one) => one.host !== undefined)?.host ?? baseName(group[0].paths[0].replaceAll('\\', '/'));
    if (days.length > 0) hosts.push(reportOf(name, days, sizing ? (await loadSize()).sizingOver : undefined));
  }
  const need = ({ sizing: own }: HostReport): number => (own ? own.recommended / own.current : 0);
  hosts.sort(
    (a, b) => need(b) - need(a) || worstRank(a.findings) - worstRank(b.findings) || a.host.localeCompare(b.host),
  );
  return { hosts, errors: [...errors].sort() };
}
