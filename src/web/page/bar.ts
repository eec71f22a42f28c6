// The bar's lists: what to run, with which seed, and how fast.
import { messageOf } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { MAX_SPEED, PAUSED } from '../../partition/clock.ts';
import { DEFAULT_PROFILE, profileNames } from '../../store/profiles.ts';
import { progressOf } from '../../store/progress.ts';
import type { Choice } from '../choice.ts';
import type { Menu, MenuItem } from '../contents.ts';
import { byId, notify } from './elements.ts';

const USUAL_SPEEDS = ['pause', '1', '5', '20', '100', 'max'];

function keyOf({ words, drill, example, twin }: Choice): string {
  if (drill !== undefined) return `drill:${drill}`;
  if (example !== undefined) return `example:${example}`;
  const { profile, machine, seed: _, speed: __, ...hardware } = words;
  if (twin || (profile === undefined && Object.keys(hardware).length > 0)) return 'other';
  return profile === undefined && machine !== undefined
    ? `machine:${machine}`
    : `profile:${profile ?? DEFAULT_PROFILE}`;
}

function choiceOf(key: string): Choice | undefined {
  const [, kind, name] = /^(\w+):(.*)/s.exec(key) ?? [];
  if (kind === 'example') return { words: {}, example: name };
  if (kind === 'machine') return { words: { machine: name } };
  if (kind === 'profile') return { words: name === DEFAULT_PROFILE ? {} : { profile: name } };
  const seed = name === 'random' ? 1 + Math.floor(Math.random() * 99_999) : 1;
  return kind === 'drill' ? { words: { seed: String(seed) }, drill: name } : undefined;
}

export class Bar {
  private readonly picker = byId<HTMLSelectElement>('picker');
  private readonly seed = byId<HTMLInputElement>('seed');
  private readonly speed = byId<HTMLSelectElement>('speed');
  private choice: Choice = { words: {} };

  constructor(
    private readonly host: Host,
    private readonly menu: Menu,
    start: (choice: Choice) => void,
    setSpeed: (speed: string) => void,
  ) {
    const pick = (): void => start(choiceOf(this.picker.value) ?? this.choice);
    // In a closed list the arrow keys change the value at each step, and only Enter means it.
    let stepping = false;
    this.picker.onkeydown = (event) => {
      stepping = event.key !== 'Enter';
      setTimeout(() => (stepping = false));
      if (stepping || this.picker.value === keyOf(this.choice)) return;
      event.preventDefault();
      pick();
    };
    this.picker.onchange = () => !stepping && pick();
    this.picker.onblur = () => (this.picker.value = keyOf(this.choice));
    this.seed.onkeydown = (event) => {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      start({ ...this.choice, words: { ...this.choice.words, seed: this.seed.value.trim() } });
    };
    this.speed.onchange = () => setSpeed(this.speed.value);
    this.showSpeed(1);
  }

  show(choice: Choice): void {
    this.choice = choice;
    this.seed.value = choice.words.seed ?? '1';
    this.seed.disabled = choice.example !== undefined;
    this.refresh();
  }

  /** What was picked or typed is not to start after all. */
  revert(): void {
    this.show(this.choice);
  }

  /** The store has changed. */
  refresh(): void {
    const { machines, examples, drills } = this.menu;
    const passed = this.passed();
    const group = (label: string, kind: string, items: MenuItem[]): HTMLElement => {
      const element = Object.assign(document.createElement('optgroup'), { label });
      element.append(...items.map(({ name, title }) => new Option(title, `${kind}:${name}`)));
      return element;
    };
    const profiles = [...new Set([DEFAULT_PROFILE, ...profileNames(this.host)])];
    const marked = [...drills, { name: 'random', title: 'A random incident' }].map(({ name, title }) => ({
      name,
      title: `${name}: ${title}${passed.includes(name) ? ' (passed)' : ''}`,
    }));
    const named = (items: MenuItem[]): MenuItem[] =>
      items.map(({ name, title }) => ({ name, title: `${name}: ${title}` }));
    this.picker.replaceChildren(
      ...(keyOf(this.choice) === 'other'
        ? [new Option(this.choice.twin ? 'The twin of your machine' : "The link's machine", 'other')]
        : []),
      group(
        'Your profiles',
        'profile',
        profiles.map((name) => ({ name, title: `Profile ${name}` })),
      ),
      group('Machines', 'machine', named(machines)),
      group('Examples', 'example', examples),
      group('Drills', 'drill', marked),
    );
    this.picker.value = keyOf(this.choice);
    byId('passed').textContent =
      `${drills.filter(({ name }) => passed.includes(name)).length} of ${drills.length} drills passed`;
  }

  showSpeed(speed: number): void {
    const now = speed === PAUSED ? 'pause' : speed === MAX_SPEED ? 'max' : String(speed);
    if (now === this.speed.value) return;
    const label = (one: string): string => (Number(one) ? `${one}×` : one);
    this.speed.replaceChildren(...[...new Set([...USUAL_SPEEDS, now])].map((one) => new Option(label(one), one)));
    this.speed.value = now;
  }

  private passed(): string[] {
    try {
      return progressOf(this.host).passed;
    } catch (error) {
      notify(messageOf(error));
      return [];
    }
  }
}
