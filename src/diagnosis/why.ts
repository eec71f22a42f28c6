// What the simulated machine's page stealer did in one period, and by which rules. The findings are of the same period.
import { percent } from '../base/numbers.ts';
import { describePages } from '../base/sizes.ts';
import type { Counters } from '../machine/counters.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import { diagnose } from './diagnose.ts';
import { type Evidence, type Finding, shareOfLruable, valueIn } from './evidence.ts';
import { type BootPlans, observed } from './observed.ts';
import { limitsMet, type OwnerOf } from './observed-limits.ts';
import { share } from './paging-rules.ts';
import { type Period, recentPeriod } from './period.ts';

/** Each counter of steals, and the words for the rule that it counts. */
function rulesOf({ limits }: Machine, e: Evidence): [keyof Counters, string][] {
  const [minperm, maxperm, maxclient] = ['minperm', 'maxperm', 'maxclient'].map(
    (name) => `${name} ${valueIn(e, `${name}%`)}%`,
  );
  const numperm = limits.numpermGlobal ? 'numperm' : "a pool's own numperm";
  const fileFirst = limits.lruFileRepage
    ? `${numperm} was above ${maxperm}, or above ${minperm} with file repages no higher than computational ones`
    : `${numperm} was above ${minperm}`;
  const wlmClass = e.cappedClass
    ? `the WLM class ${e.cappedClass.name} to ${e.cappedClass.limit}%`
    : 'a WLM class to its limit';
  const either = 'when working pages may be stolen too';
  return [
    ['stolenForClientCap', `to hold the cache under ${maxclient}, which strict_maxclient makes a hard limit`],
    ['stolenForFileCap', `to hold the cache under ${maxperm}, which strict_maxperm makes a hard limit`],
    ['stolenForClass', `to hold ${wlmClass}, for which working pages may be stolen too`],
    ['stolenAboveMaxclient', `while client pages were above ${maxclient}, when only client pages may be stolen`],
    ['stolenFileOnly', `while ${fileFirst}, when only file pages may be stolen`],
    ['stolenBelowMinperm', `while ${numperm} was below ${minperm}, ${either}`],
    [
      'stolenForRepages',
      `while ${numperm} lay between ${minperm} and ${maxperm} and file repages exceeded computational ones, ${either}`,
    ],
    ['stolenMedium', 'for the free list of 64 KB frames, where only working pages may be stolen'],
  ];
}

function ruleWords(m: Machine, e: Evidence, { rates }: Period): string[] {
  const used = rulesOf(m, e).filter(([name]) => rates[name] > 0);
  if (used.length === 1) return [`It stole them all ${used[0][1]}.`];
  return used
    .toSorted(([a], [b]) => rates[b] - rates[a])
    .map(([name, words]) => {
      const part = percent(rates[name], rates.stolen);
      return `It stole ${part < 1 ? 'under 1' : part > 99 ? 'over 99' : Math.round(part)}% ${words}.`;
    });
}

function sizeWords(e: Evidence, { means, isSteady }: Period): string {
  const sizes = (free = 0, file = 0, is = 'was'): string =>
    `${describePages(free)} ${is} free and numperm ${is} ${share(shareOfLruable(e, file))}`;
  const mean = `On average ${sizes(means.free, means.file)}.`;
  return isSteady ? mean : `${mean} The sizes below are those of now, when ${sizes(e.free, e.file, 'is')}.`;
}

function lrudStory(m: Machine, e: Evidence, period: Period): string {
  const { rates, retuned } = period;
  const minfree = `minfree ${valueIn(e, 'minfree')}`;
  if (rates.seconds < 0.5)
    return `The machine has just booted, so there are no rates yet. lrud is idle until a free list falls below ${minfree}.`;
  const seconds = Math.round(rates.seconds);
  const since = retuned === 'at start' ? ", since lrud's limits changed," : '';
  const over = `Over the last ${seconds === 1 ? 'second' : `${seconds} seconds`}${since} lrud`;
  const isIdle = rates.stolen < 0.5 && rates.scanned < 0.5;
  const isStuck = m.pools.some(({ stealing }) => stealing);
  const work = isIdle
    ? `${over} ${isStuck && retuned !== 'at end' ? 'found nothing that it may steal' : 'was idle'}.`
    : `${over} scanned ${Math.round(rates.scanned)} frames a second and stole ${Math.round(rates.stolen)}.`;
  const rules =
    retuned === 'at end'
      ? ['Its limits changed a moment ago, so these rates are of the old ones: look again in ten seconds.']
      : isIdle
        ? [`It starts when a free list falls below ${minfree}.`]
        : ruleWords(m, e, period);
  const compressed = `Memory is expanded: ${Math.round(rates.compressions)} of those pages were compressed, not paged out, at a cost of ${(rates.expansionTime / SECOND).toFixed(2)} processors.`;
  return [work, ...rules, ...(rates.compressions >= 1 ? [compressed] : []), sizeWords(e, period)].join(' ');
}

export interface Explanation {
  lrud: string;
  findings: Finding[];
}

export function explain(m: Machine, boot: BootPlans, ownerOf: OwnerOf): Explanation {
  const period = recentPeriod(m);
  const evidence = { ...observed(m, period, boot), ...limitsMet(m, period.rates, ownerOf) };
  return { lrud: lrudStory(m, evidence, period), findings: diagnose(evidence) };
}
