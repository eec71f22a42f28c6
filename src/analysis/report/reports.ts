// The reports of advise, size and replay. For one host they differ in their first screen, and go on alike.
import type { Advice } from '../advice/advise.ts';
import type { Facts, FactsReader } from '../facts/facts.ts';
import { describeGrowth } from '../facts/growth.ts';
import type { Fleet, HostReport } from '../fleet/fleet.ts';
import { SIZE_NOTES } from '../fleet/fleet-text.ts';
import type { Replay } from '../replay/replay.ts';
import { trialsAround } from '../size/curve.ts';
import type { Sizing } from '../size/size.ts';
import { answerHtml, mastheadHtml, ZOOM_HINT } from './answer.ts';
import { type Chart, periodOf, type Report } from './data.ts';
import { adviceAnswer, findingsHtml, footnotesHtml } from './findings.ts';
import { filesHtml, fleetReport } from './fleet.ts';
import { box, bullets, counted, element, figureHtml, paragraphs, part, section } from './markup.ts';
import { closenessHtml, MODELLED, replayAnswer, replayCharts, replayPicture } from './replayed.ts';
import { consumersHtml, screensHtml } from './screens.ts';
import { sizeAnswer, sizeChart, sizesHtml } from './sized.ts';
import { Timeline } from './timeline.ts';

interface Seen {
  timeline: Timeline;
  charts: Record<string, Chart>;
  /** Those of the day that was judged. */
  facts: Facts;
}

interface Opening {
  html: string;
  charts?: Record<string, Chart>;
  /** It is the answer of advise, with the chart of memory. */
  isAdvice?: boolean;
  afterFindings?: string;
  assumed?: string[];
  notes?: string;
}

/** A day's files are the host's logs and then its recording. Most days need no log, and reading all for each is slow. */
async function seenOf({ days, worstDay, growth }: HostReport, read: FactsReader): Promise<Seen> {
  const timeline = new Timeline(days.length, growth);
  for (const [index, { files, start }] of days.entries()) {
    if (index === worstDay || !start) continue;
    const alone = await read(files.slice(-1));
    timeline.add(alone.day.count > 0 ? alone : await read(files), false);
  }
  const facts = await read(days[worstDay].files);
  timeline.add(facts, true);
  return { timeline, facts, charts: timeline.charts() };
}

const memoryHtml = (charts: Seen['charts']): string =>
  figureHtml(charts, 'memory', 'tall terse') + figureHtml(charts, 'paging', 'low terse');

function detailHtml({ growth }: Advice, { charts, facts }: Seen): string {
  if (!charts.memory) return section('The largest programs', consumersHtml(facts));
  const orElse = (name: string, lack: string): string => figureHtml(charts, name) || element('p', lack, 'lack');
  const programs = charts.programs
    ? figureHtml(charts, 'programs', 'tall') +
      element('p', 'Each is the sum of its processes that used CPU then, without shared memory.', 'note')
    : element(
        'p',
        'The recording does not list processes. Record with nmon -t to see which programs hold the memory.',
        'lack',
      );
  const grew = part(
    'What grew',
    bullets(growth.map(describeGrowth)) || element('p', 'Nothing, by 1% of memory or more.'),
  );
  return (
    section('The largest programs', box('div', 'beside', box('div', 'words', grew), box('div', 'picture', programs))) +
    section(
      'Paging space, CPU and waits',
      box(
        'div',
        'grid',
        orElse('space', 'The recording does not show paging space.'),
        orElse('cpu', 'The recording does not show CPU time.'),
      ),
    )
  );
}

function chartNotes({ timeline, charts }: Seen): string[] {
  if (!charts.memory) return [];
  return [
    "Times are by the recorded machine's clock. A blank stretch was not recorded, or could not be used.",
    'Where the parts of memory add up to more than its size, the excess is taken from the cache, and then from free memory.',
    ...(timeline.isThinned
      ? ['The recording is long, so of each stretch only the intervals with its peaks and its low are drawn.']
      : []),
  ];
}

function reportOf(advice: Advice, seen: Seen, opening: Opening): Report {
  const { timeline, charts } = seen;
  const html = [
    mastheadHtml(advice.machine, charts.memory ? periodOf(...timeline.period) : ''),
    opening.html,
    opening.isAdvice ? '' : section('Memory as it was recorded', memoryHtml(charts)),
    section('Findings', findingsHtml(advice, charts, opening.isAdvice ?? false)),
    opening.afterFindings ?? '',
    detailHtml(advice, seen),
    section(
      'What was assumed, dropped or unread',
      box(
        'div',
        'notes',
        opening.notes ?? '',
        part('The charts', bullets(chartNotes(seen))),
        footnotesHtml(advice, opening.assumed),
      ),
    ),
  ].join('\n');
  const drawn = Object.entries({ ...charts, ...opening.charts }).filter(([name]) =>
    html.includes(`data-chart="${name}"`),
  );
  return { title: advice.machine, html, charts: Object.fromEntries(drawn) };
}

const sourcesHtml = (found: HostReport, errors: string[]): string =>
  part('Files that could not be used', bullets(errors)) + filesHtml(found);

function basisOf({ timeline: { count }, facts }: Seen): string {
  if (count > 1) return `${counted(count, 'interval')} were read.`;
  if (facts.isRecorded) return `The recording has ${count ? 'only one' : 'no'} interval that could be used.`;
  return 'There is no recording, so it speaks only of the moment when the commands were run.';
}

/** With `awaitsSize`, a recording's report has a place for `sizeSection`, which takes longer. */
export async function hostReport(
  found: HostReport,
  read: FactsReader,
  { errors = [], awaitsSize = false }: { errors?: string[]; awaitsSize?: boolean },
): Promise<Report> {
  const seen = await seenOf(found, read);
  const picture = seen.charts.memory ? memoryHtml(seen.charts) + ZOOM_HINT : screensHtml(seen.facts);
  const pending = awaitsSize && seen.charts.memory ? element('div', 'Replaying at other sizes…', 'pending') : '';
  const unused = errors.length > 0 ? ` ${counted(errors.length, 'file')} could not be used.` : '';
  return reportOf(found, seen, {
    html: answerHtml(adviceAnswer(found, basisOf(seen) + unused), picture),
    isAdvice: true,
    afterFindings: section('How much memory it needs', pending),
    notes: sourcesHtml(found, errors),
    assumed: pending ? MODELLED : [],
  });
}

export async function sizeSection(
  { days, machine }: HostReport,
  sizing: Sizing,
  read: FactsReader,
  heading = 'h3',
): Promise<Report> {
  const neediest = days.find(({ least }) => least === sizing.least) ?? days[0];
  const charts = { sizes: sizeChart(sizing, trialsAround(await read(neediest.files), sizing)) };
  const notes = [
    SIZE_NOTES[0],
    'Neither is less than the programs were seen to need.',
    days.length > 1 ? 'The replays are of the neediest day.' : '',
  ];
  const picture =
    sizesHtml(sizing) + figureHtml(charts, 'sizes', 'tall') + box('div', 'note', paragraphs([notes.join(' ')]));
  return { title: machine, html: answerHtml(sizeAnswer(sizing), picture, heading), charts };
}

export async function adviceReport(fleet: Fleet, read: FactsReader): Promise<Report> {
  const { hosts, errors } = fleet;
  return hosts.length === 1 ? hostReport(hosts[0], read, { errors }) : fleetReport(fleet, false);
}

/** Without `read` the files cannot be read again, and there are no charts. */
export async function sizeReport(fleet: Fleet, read: FactsReader | undefined): Promise<Report> {
  const [found, other] = fleet.hosts;
  if (other || !found.sizing || !read) return fleetReport(fleet, true);
  const opening = await sizeSection(found, found.sizing, read, 'h1');
  return reportOf(found, await seenOf(found, read), {
    ...opening,
    assumed: MODELLED,
    notes: sourcesHtml(found, fleet.errors),
  });
}

export function replayReport(facts: Facts, advice: Advice, replay: Replay): Report {
  const timeline = new Timeline(1, advice.growth);
  timeline.add(facts, true);
  const charts = replayCharts(replay, facts.day);
  const html = answerHtml(replayAnswer(replay), replayPicture(charts) + ZOOM_HINT) + closenessHtml(replay, charts);
  return reportOf(
    advice,
    { timeline, facts, charts: timeline.charts() },
    { html, charts, assumed: [...replay.assumed, ...MODELLED] },
  );
}
