// A machine description that matches one moment of a real machine, and remembers what of it was made up.

import type { Basis, Consumer } from '../../diagnosis/evidence.ts';
import { LASTING, PAGING } from '../../diagnosis/thresholds.ts';
import { type MachineSpec, memoryFramesOf } from '../../machine/spec.ts';
import { findTunable } from '../../tunables/catalogue.ts';
import { modellingOf } from '../../tunables/help.ts';
import { isKnown } from '../facts/fact.ts';
import type { Facts } from '../facts/facts.ts';
import { expandedAs } from './expansion.ts';
import { type Frames, framesOf, pagesForCache } from './frames.ts';
import { HEAP_ROUND, hardwareOf, sizeOfPages } from './hardware.ts';
import { type Moment, momentOf } from './moment.ts';
import { asWord, divided, fileWork, heapLines } from './workloads.ts';

/** A twin of a machine that pages runs this long before its first prompt, so that `sim why` has rates to go by. */
const SECONDS_TO_SHOW_PAGING = 15;

function programsOf(all: Consumer[], frames: Frames, pageIns: number): string[] {
  const steady = all.filter(({ growth, size }) => !growth && size > 0);
  const shared = steady.filter((one) => one.shared && !one.withShared);
  const pinned = divided(frames.stranding, shared, 'pinned', 'pin=yes psize=64K');
  const pageable = [
    ...divided(frames.pageable - frames.medium, [...shared, ...steady.filter((one) => !one.shared)], 'programs', ''),
    ...divided(frames.medium, [], 'programs64k', 'psize=64K'),
  ];
  return heapLines(pinned, pageable, frames.out, frames.backed, pageIns);
}

function filesOf({ client, persistent }: Frames, rereading: boolean): MachineSpec['files'] {
  const cached = Object.entries({ '/data/cached': client, '/jfs/cached': persistent }).filter(
    ([, pages]) => pages >= 1,
  );
  return cached.map(([path, pages], index) => {
    const reread = rereading && index === 0;
    return { path, size: sizeOfPages(reread ? 2 * pages : pages), cached: sizeOfPages(pages), reread };
  });
}

function seenIn(facts: Facts, { sizes, rates }: Moment, { stranding }: Frames): MachineSpec['twin'] {
  const bases: Partial<Record<Basis, unknown>> = {
    level: isKnown(facts.level),
    memory: sizes.memory,
    use: sizes.free !== undefined && (sizes.file ?? sizes.avm) !== undefined,
    pinned: sizes.pinned,
    pagingSpace: sizes.pagingSpace && sizes.pagingUsed !== undefined,
    pageSizes: !stranding && sizes.mediumFree !== undefined,
    rates: rates && (facts.day.count > 0 || !(facts.rows?.lone || facts.rows?.takenFor)),
  };
  const tunables = [...facts.tunables].filter(([name, fact]) => {
    const tunable = findTunable(facts.level.value, name);
    return isKnown(fact) && tunable && modellingOf(tunable) === 'modelled';
  });
  const seen = [...Object.keys(bases).filter((basis) => bases[basis as Basis]), ...tunables.map(([name]) => name)];
  return {
    seen: facts.mayBeMixed ? [] : seen,
    otherLevels: facts.otherLevels.length > 0 ? facts.otherLevels : undefined,
  };
}

export function twinOf(facts: Facts, assumed: string[]): MachineSpec {
  const moment = momentOf(facts);
  const { sizes, rates } = moment;
  const spec = hardwareOf(facts, sizes, assumed);
  const memory = memoryFramesOf(spec);
  const { pi = 0, po = 0 } = rates ?? {};
  const isLasting = facts.day.count < LASTING || facts.day.paging >= LASTING;
  const isPaging = isLasting && (po >= PAGING || (po >= 1 && pi >= PAGING));
  const frames = framesOf(facts, spec, sizes, isPaging);
  const rereading = isPaging && frames.client >= 1 && pagesForCache(sizes, memory);
  if (sizes.free === undefined) assumed.push('an idle machine, since nothing says how memory is used');
  assumed.push(`programs that go over their memory every ${HEAP_ROUND / 60} minutes, and fast storage`);
  if (frames.stranding)
    assumed.push(
      'as a hypothesis, that the pinned memory has 64 KB pages, whose reserve is the memory that stays free',
    );
  const twin = {
    ...spec,
    description: moment.words,
    kernel: frames.kernel,
    files: filesOf(frames, rereading),
    killed: facts.kills.slice(-20).map(({ program = 'unknown' }) => asWord(program)),
    workloads: [
      ...programsOf(facts.consumers, frames, isPaging ? Math.max(pi, po) : 0),
      ...fileWork(moment, memory, rereading),
    ],
    warmup: isPaging ? SECONDS_TO_SHOW_PAGING : 0.005,
    twin: seenIn(facts, moment, frames),
  };
  return expandedAs(facts, twin, assumed);
}
