// Which AIX it is.
import { COMFORTABLE, IDLE_SHARE, PAGING } from '../../diagnosis/thresholds.ts';
import { findTunable } from '../../tunables/catalogue.ts';
import { LEVEL_NAMES, LEVELS, type LevelName } from '../../tunables/levels.ts';
import type { Capture } from '../read/capture.ts';
import { assume, type Fact, seen } from './fact.ts';
import type { Figures } from './figures.ts';

/** With the defaults of 6.1 and later, a machine whose programs fit does not page. */
function pagesBesideCache({ vmstat }: Capture, figures: Figures): boolean {
  const [avm, memory] = [figures.avm?.value ?? vmstat?.avm, figures.memory?.value];
  if (!vmstat || !avm || !memory) return false;
  return vmstat.po >= PAGING && avm < (COMFORTABLE / 100) * memory && (vmstat.free ?? 0) < IDLE_SHARE * memory;
}

/** The levels that list most of the tunables seen, the likeliest first. */
function levelsThatFit(capture: Capture, figures: Figures): LevelName[] {
  const names = [...capture.tunables.keys()];
  const listedIn = (level: LevelName): string[] =>
    names.filter((name) => (findTunable(level, name)?.visibility ?? 'hidden') !== 'hidden');
  const atDefault = (level: LevelName): number =>
    listedIn(level).filter((name) => String(capture.tunables.get(name)?.value) === findTunable(level, name)?.default)
      .length;
  const possible = LEVEL_NAMES.filter((level) => !capture.modern || LEVELS[level].restrictedTunables);
  const most = Math.max(...possible.map((level) => listedIn(level).length));
  const lacksModernLine =
    capture.recognised.has('vmstat -v') && capture.counters.size > 0 && capture.tunables.get('minperm%')?.value !== 3n;
  const looksOld = lacksModernLine || (names.length === 0 && pagesBesideCache(capture, figures));
  const usual: LevelName[] = looksOld ? ['5.3', '7.1', '6.1'] : ['7.1', '6.1', '5.3'];
  return [...new Set([...usual, ...LEVEL_NAMES])]
    .filter((level) => possible.includes(level) && listedIn(level).length === most)
    .sort((a, b) => atDefault(b) - atDefault(a));
}

export function levelOf(capture: Capture, figures: Figures): { level: Fact<LevelName>; otherLevels: LevelName[] } {
  if (capture.level) return { level: seen(capture.level, 'oslevel'), otherLevels: [] };
  const [level, ...otherLevels] = levelsThatFit(capture, figures);
  return { level: assume(level, `AIX ${level}, since no level is given (oslevel -s would say)`), otherLevels };
}
