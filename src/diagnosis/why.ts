// What the simulated machine's page stealer is doing, and which rule makes it so.
import { percent } from '../base/numbers.ts';
import { type Rates, recentRates } from '../machine/figures.ts';
import { currentTarget } from '../machine/replacement/lrud.ts';
import type { Machine } from '../machine/state.ts';
import { diagnose } from './diagnose.ts';
import { type Evidence, type Finding, valueIn } from './evidence.ts';
import { type BootPlans, observed } from './observed.ts';

/** The branch of stealTarget that applies now, in words. */
function ruleInForce(m: Machine, e: Evidence): string {
  const { limits, fileCap, repages } = m;
  const numperm = `numperm ${percent(e.file ?? 0, e.lruable ?? 0).toFixed(1)}%`;
  const [minperm, maxperm, maxclient] = ['minperm', 'maxperm', 'maxclient'].map(
    (name) => `${name} ${valueIn(e, `${name}%`)}%`,
  );
  const target = currentTarget(m);
  if (target === 'client') return `Client pages are above ${maxclient}, so only client pages may be stolen.`;
  if (fileCap.count > limits.maxperm) return `${numperm} is above ${maxperm}, so only file pages may be stolen.`;
  if (fileCap.count < limits.minperm)
    return `${numperm} is below ${minperm}, so working pages may be stolen as well as file pages.`;
  const between = `${numperm} lies between ${minperm} and ${maxperm}`;
  if (!limits.lruFileRepage) return `${between}, and with lru_file_repage at 0 only file pages may be stolen there.`;
  const counts = `file repages (${repages.file.toFixed(1)}) ${target === 'any' ? 'exceed' : 'do not exceed'} computational ones (${repages.computational.toFixed(1)})`;
  return `${between}, and ${counts}, so ${target === 'any' ? 'working pages are being stolen too' : 'only file pages may be stolen'}.`;
}

function lrudStory(m: Machine, e: Evidence, rates: Rates): string {
  if (rates.stolen < 0.5 && rates.scanned < 0.5) {
    return `lrud is idle: ${e.free} pages are free, and it starts below minfree ${valueIn(e, 'minfree')}.`;
  }
  const work = `lrud is scanning ${Math.round(rates.scanned)} frames a second and stealing ${Math.round(rates.stolen)}`;
  if (rates.stolenForCaps <= rates.stolen / 2) return `${work}, to refill the free list. ${ruleInForce(m, e)}`;
  if (e.cappedClass) return `${work}, to hold the WLM class ${e.cappedClass.name} to ${e.cappedClass.limit}%.`;
  const limit = m.clientCap.count >= 0.95 * m.clientCap.stop ? 'maxclient' : 'maxperm';
  return `${work}, to hold the cache under ${limit} ${valueIn(e, `${limit}%`)}%, which strict_${limit} makes a hard limit.`;
}

export interface Explanation {
  lrud: string;
  findings: Finding[];
}

export function explain(m: Machine, boot: BootPlans): Explanation {
  const rates = recentRates(m);
  const evidence = observed(m, rates, boot);
  return { lrud: lrudStory(m, evidence, rates), findings: diagnose(evidence) };
}
