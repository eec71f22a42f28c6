// The panel beside the terminal, in a drill or an example. Each button types the command that it names.
import { MEANINGS } from '../../practice/answers.ts';
import type { Choice } from '../choice.ts';
import type { Allowance, DrillStanding, ExampleStanding, Practice } from '../practice.ts';
import { button, byId, drawIn, element } from './elements.ts';

const paragraphs = (text: string): HTMLElement[] =>
  text
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => element('p', '', line));

const callout = (kind: string, heading: string, ...rest: (Node | string | false)[]): HTMLElement =>
  element('div', `callout ${kind}`, element('b', '', heading), ...rest);

/** A button that `PracticePanel` types for. */
function typing(command: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = button(className, () => {}, ...children);
  made.dataset.types = command;
  return made;
}

const allowance = ({ label, used, allowed, isOver }: Allowance): HTMLElement =>
  element(
    'div',
    isOver ? 'over' : '',
    element('dt', '', label),
    allowed === '0' && !isOver
      ? element('dd', 'faint', 'none allowed')
      : element('dd', '', element('b', '', used), allowed === undefined ? '' : ` of ${allowed} allowed`),
  );

function drillBrief({ ticket, goal, terms }: DrillStanding): Node[] {
  const labelled = (text: string): HTMLElement => {
    const colon = text.indexOf(':') + 1;
    return element('p', 'terms', element('b', 'name', text.slice(0, colon)), text.slice(colon));
  };
  return [element('blockquote', '', ...paragraphs(ticket)), ...[goal, terms].filter(Boolean).map(labelled)];
}

function drillNews({ hints, check }: Pick<DrillStanding, 'hints' | 'check'>): (Node | false | undefined)[] {
  return [
    ...hints.map((hint, index) => callout('', `Hint ${index + 1}`, ...paragraphs(hint))),
    check &&
      callout(
        check.passed ? 'good' : 'bad',
        `The last check ${check.passed ? 'passed' : 'failed'}`,
        ...check.remarks.flatMap(paragraphs),
      ),
  ];
}

function exampleStep({ steps, finished, outcome, question, command }: ExampleStanding): (Node | false | undefined)[] {
  const choice = (text: string, index: number): HTMLElement =>
    typing(String(index + 1), 'choice', element('kbd', '', String(index + 1)), element('span', '', text));
  return [
    outcome !== '' && callout('', `What step ${finished} showed`, ...paragraphs(outcome)),
    finished < steps && element('h3', '', `Step ${finished + 1} of ${steps}`),
    ...(question
      ? [...paragraphs(question.text), element('p', 'faint', 'What do you expect?'), ...question.choices.map(choice)]
      : []),
    ...(command
      ? [
          command.prediction !== undefined && element('p', 'faint', `You expect: ${command.prediction}.`),
          ...paragraphs(command.say),
          typing(command.text, 'command', element('code', '', command.text), element('span', '', 'Type it')),
        ]
      : []),
    finished === steps && callout('good', 'Done', ...paragraphs('Try what you like on this machine, or go on.')),
  ];
}

export class PracticePanel {
  private readonly panel = byId('practice');

  /** `type` is told whether a pointer pressed the button. */
  constructor(type: (line: string, byPointer: boolean) => void) {
    const cause = byId<HTMLSelectElement>('cause');
    cause.append(...Object.entries(MEANINGS).map(([id, meaning]) => new Option(`${id}: ${meaning}`, id)));
    cause.onchange = () => {
      byId('answer').dataset.types = `drill answer ${cause.value}`.trim();
    };
    byId('side').onclick = ({ target, detail }) => {
      const line = (target as Element).closest<HTMLElement>('[data-types]')?.dataset.types;
      // The second click of a double one would land on the next step's button.
      if (line && detail < 2) type(line, detail > 0);
    };
  }

  /** While a drill boots, the first screen's offers would only flash by. */
  expect({ drill }: Choice): void {
    byId('side').dataset.shows = drill === undefined ? 'offers' : 'nothing';
  }

  show(practice: Practice | undefined): void {
    const side = byId('side');
    const hadFocus = side.contains(document.activeElement);
    side.dataset.shows = practice?.kind ?? 'offers';
    if (!practice) return;
    byId('practice-title').textContent = practice.title;
    const isDone = practice.kind === 'drill' ? this.showDrill(practice) : this.showExample(practice);
    byId('next').classList.toggle('main', isDone);
    byId('check').classList.toggle('main', !isDone);
    const focused = document.activeElement;
    if (hadFocus && !(side.contains(focused) && focused?.getClientRects().length))
      (this.panel.querySelector<HTMLElement>('#news button') ?? byId(isDone ? 'next' : 'check')).focus();
  }

  private showDrill(drill: DrillStanding): boolean {
    const { name, seed, difficulty, ticket, goal, terms, allowances, changes, broken, hints, check, diagnosed } = drill;
    byId('practice-kind').textContent = `Drill · ${difficulty} · seed ${seed}`;
    if (drawIn(byId('brief'), [name, seed, ticket, goal, terms], () => drillBrief(drill))) {
      const cause = byId<HTMLSelectElement>('cause');
      cause.value = '';
      cause.dispatchEvent(new Event('change'));
    }
    drawIn(byId('budget'), [allowances, changes, broken], () => [
      element('dl', '', ...allowances.map(allowance)),
      broken.length > 0
        ? element('p', 'over', `Over budget: ${broken.join('; ')}.`)
        : changes.length > 0 && element('p', 'faint', changes.join(', ')),
    ]);
    byId('diagnosed').textContent = diagnosed ? 'Diagnosis ✓' : 'Diagnosis';
    const hadHints = byId('news').querySelectorAll('.callout:not(.good, .bad)').length;
    if (drawIn(byId('news'), { hints, check }, drillNews))
      this.reveal(hints.length > hadHints ? byId('news').children[hints.length - 1] : byId('news').lastElementChild);
    return check?.passed === true;
  }

  private showExample(example: ExampleStanding): boolean {
    byId('practice-kind').textContent = 'Example';
    drawIn(byId('brief'), example.name, () => []);
    if (drawIn(byId('news'), example, exampleStep)) this.reveal(byId('news').lastElementChild);
    return example.finished === example.steps;
  }

  private reveal(news: Element | null): void {
    if (news) news.scrollIntoView({ block: 'nearest' });
    else byId('reading').scrollTop = 0;
  }
}
