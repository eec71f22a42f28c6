// svmon -P, -C, -U and -W. An entity's totals add up all its segments, shared ones whole and once.

import { UserError } from '../../base/errors.ts';
import { fill } from '../../base/picture.ts';
import { lookup } from '../../base/text.ts';
import { PAGES_IN, totalUsage, type Usage } from '../../machine/memory/extents.ts';
import type { Segment } from '../../machine/memory/types.ts';
import type { Process } from '../../machine/processes/process.ts';
import { ownerOf, USERS } from '../../partition/users.ts';
import { affinityLines } from './affinity.ts';
import { inUnit, isBroad, type Options, PAGE_SIZE_NAMES, SORT_KEYS } from './options.ts';
import { usageIn } from './pages.ts';
import { segmentRows } from './segments.ts';
import { type Category, categoryOf, type Mapping, passesFilters, Survey } from './survey.ts';

const PROCESS = '>>>>>>>> ^^^^^^^^^^^^^ >>>>>>>> >>>>>>>> >>>>>>>> >>>>>>>> >>>>>> >>>>> >>>>>';
const GROUP = '<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<< >>>>>>>> >>>>>>>> >>>>>>>> >>>>>>>>';
const BY_SIZE = '     <<<<<<<< >>>>>>>>>> >>>>>>>>>> >>>>>>>>>> >>>>>>>>>>';
const FIGURES = ['Inuse', 'Pin', 'Pgsp', 'Virtual'];
const CATEGORIES = { SYSTEM: ['kernel'], EXCLUSIVE: ['exclusive', 'unused'], SHARED: ['shared', 'unattached'] };

interface Entity {
  name: string;
  processes: Process[];
  mappings: (Mapping & { category: Category })[];
  total: Usage;
}

function entityOf(survey: Survey, name: string, processes: Process[], own?: Mapping[]): Entity {
  const holders = new Map<Segment, number>();
  for (const { segments } of processes) for (const one of segments) holders.set(one, (holders.get(one) ?? 0) + 1);
  const mapped = processes.flatMap((process) => survey.mappings(process));
  const shown = mapped.filter(({ isSource }) => !isSource || survey.options.mapping === 'on');
  const mappings = (own ?? [...new Map(shown.map((one) => [one.vsid, one])).values()])
    .map((mapping) => ({ ...mapping, category: categoryOf(mapping.segment, holders.get(mapping.segment)) }))
    .filter((mapping) => passesFilters(mapping, mapping.category, survey.options));
  return { name, processes, mappings, total: totalUsage(mappings) };
}

const figuresOf = (usage: Usage, options: Options, each = 1): string[] =>
  SORT_KEYS.map((key) => inUnit(usage[key], options, each));

function pageSizes({ m, options }: Survey, { mappings }: Entity): string[] {
  const letters = (['s', 'm', 'L'] as const).filter(
    (letter) =>
      letter === 's' || (letter === 'm' && m.limits.mediumPages) || mappings.some(({ psize }) => psize === letter),
  );
  const rows = letters.map((letter) => {
    const total = usageIn(letter, mappings);
    return fill(
      BY_SIZE,
      fill('< >>>>>>', letter, PAGE_SIZE_NAMES[letter]),
      ...figuresOf(total, options, PAGES_IN[letter]),
    );
  });
  return ['', fill(BY_SIZE, 'PageSize', ...FIGURES), ...rows];
}

function segments(survey: Survey, { mappings }: Entity, byCategory: boolean): string[] {
  if (!byCategory) return ['', ...segmentRows(survey, mappings)];
  return Object.entries(CATEGORIES).flatMap(([title, categories]) => {
    const own = mappings.filter((mapping) => categories.includes(mapping.category));
    const totals = [
      fill(GROUP, `${title} segments`, ...FIGURES),
      fill(GROUP, '', ...figuresOf(totalUsage(own), survey.options)),
    ];
    return own.length ? ['', '.'.repeat(79), ...totals, '', ...segmentRows(survey, own)] : [];
  });
}

interface Layout {
  heading: string[];
  summary(entity: Entity): string[];
  /** Whether the older layout groups the segments. */
  categories: boolean;
}

function report(survey: Survey, entities: Entity[], top: number, layout: Layout): string[] {
  const { sortentity = 'inuse', segment = 'off', affinity = 'off', pgsz, compact } = survey.options;
  const chosen = entities.toSorted((a, b) => b.total[sortentity] - a.total[sortentity]).slice(0, top);
  const summary = (entity: Entity): string[] => [
    ...layout.summary(entity),
    ...(affinity === 'off' ? [] : affinityLines(survey, entity.mappings)),
  ];
  if (segment === 'off' && pgsz !== 'on') return [...layout.heading, ...chosen.flatMap(summary)];
  return chosen.flatMap((entity, index) => [
    ...(index > 0 || !compact ? [''] : []),
    ...layout.heading,
    ...summary(entity),
    ...(pgsz === 'on' ? pageSizes(survey, entity) : []),
    ...(segment === 'off' ? [] : segments(survey, entity, compact ? segment === 'category' : layout.categories)),
  ]);
}

export function processReport(survey: Survey, processes: Process[], top: number): string[] {
  const { options } = survey;
  const picture = isBroad(options) ? PROCESS.replace(/\^+/, '^'.repeat(32)) : PROCESS;
  const older = <T>(cells: T[]): T[] => (options.compact ? [] : cells);
  const summary = ({ processes: [process], total, mappings }: Entity): string[] => {
    const traits = [process.space.bits === 64, process.threads.length > 1, mappings.some(({ psize }) => psize === 'L')];
    const cells = [...figuresOf(total, options), ...older(traits.map((trait) => (trait ? 'Y' : 'N')))];
    return [fill(picture, process.pid, process.name, ...cells)];
  };
  const heading = ['-'.repeat(79), fill(picture, 'Pid', 'Command', ...FIGURES, ...older(['64-bit', 'Mthrd', '16MB']))];
  const entities = processes.map((process) => entityOf(survey, process.name, [process]));
  return report(survey, entities, top, { heading, summary, categories: false });
}

function groupsOf(survey: Survey, title: 'User' | 'Command', names: string[]): Entity[] {
  const nameOf = (process: Process): string => (title === 'User' ? ownerOf(process) : process.name);
  return [...new Set(names.length ? names : survey.processes.map(nameOf))].map((name) => {
    const processes = survey.processes.filter((process) => nameOf(process) === name);
    if (processes.length === 0 && !(title === 'User' && lookup(USERS, name) !== undefined))
      throw new UserError(`${name}: The ${title.toLowerCase()} does not exist.`);
    return entityOf(survey, name, processes);
  });
}

/** A class has the segments that are charged to it, files included, so each is in one class alone. */
function classesOf(survey: Survey, names: string[]): Entity[] {
  const { classes, wlmActive } = survey.m;
  if (!wlmActive) throw new UserError('WLM must be started');
  const all = survey.everySegment();
  return (names.length ? names : classes.map(({ name }) => name)).map((name) => {
    if (!classes.some((one) => one.name === name)) throw new UserError(`${name}: The class does not exist.`);
    const processes = survey.processes.filter(({ wlmClass }) => wlmClass.name === name);
    return entityOf(
      survey,
      name,
      processes,
      all.filter(({ segment }) => segment.wlmClass.name === name),
    );
  });
}

export function groupReport(
  survey: Survey,
  title: 'User' | 'Command' | 'Superclass',
  names: string[],
  top: number,
): string[] {
  const entities = title === 'Superclass' ? classesOf(survey, names) : groupsOf(survey, title, names);
  const brief = new Survey(survey.m, { ...survey.options, segment: 'off', pgsz: 'off' });
  const summary = ({ name, total, processes }: Entity): string[] => [
    fill(GROUP, name, ...figuresOf(total, survey.options)),
    ...(survey.options.process === 'on' ? ['', ...processReport(brief, processes, processes.length)] : []),
  ];
  return report(survey, entities, top, {
    heading: ['='.repeat(79), fill(GROUP, title, ...FIGURES)],
    summary,
    categories: title !== 'Superclass',
  });
}

/** Every class is in tier 0. */
export function tierReport(survey: Survey, tiers: string[], classes: string[], top: number): string[] {
  const total = totalUsage(classesOf(survey, classes).map((one) => one.total));
  const empty = tiers.find((tier) => tier !== '0');
  if (empty !== undefined) throw new UserError(`${empty}: The tier has no classes.`);
  return [
    '='.repeat(79),
    fill(GROUP, 'Tier', ...FIGURES),
    fill(GROUP, '   0', ...figuresOf(total, survey.options)),
    ...groupReport(survey, 'Superclass', classes, top),
  ];
}
