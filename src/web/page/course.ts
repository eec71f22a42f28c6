// The course on the page: its map, its count in the bar, and its offer on the first screen.
import { messageOf } from '../../base/errors.ts';
import type { Host } from '../../base/host.ts';
import { lookup } from '../../base/text.ts';
import { isSame, type Named } from '../../practice/course-path.ts';
import { progressOf } from '../../store/progress.ts';
import type { Menu } from '../contents.ts';
import { type CourseMap, courseMap, DISTINCTIONS, progressText, type Stop } from '../course-map.ts';
import { button, byId, drawIn, element, notify } from './elements.ts';
import { download } from './files.ts';

const STEPS = {
  ArrowUp: { among: '.stop', places: -1 },
  ArrowDown: { among: '.stop', places: 1 },
  ArrowLeft: { among: '.chapter', places: -1 },
  ArrowRight: { among: '.chapter', places: 1 },
};

export class CoursePanel {
  private readonly dialog = byId<HTMLDialogElement>('course');
  private map: CourseMap;
  private present: Named | undefined;

  constructor(
    private readonly host: Host,
    private readonly menu: Menu,
    private readonly begin: (item: Named, seed?: number) => void,
  ) {
    this.map = courseMap({ passed: [] }, menu);
    this.dialog.onkeydown = (event) => this.step(event);
    for (const id of ['open-course', 'offer-map']) byId(id).onclick = () => this.open();
    byId('offer-course').onclick = () => (this.map.next ? begin(this.map.next) : this.open());
    byId('random').onclick = () => {
      this.dialog.close();
      begin({ kind: 'drill', name: 'random' }, 1 + Math.floor(Math.random() * 99_999));
    };
    byId('download-progress').onclick = () => {
      const text = progressText(this.map, byId<HTMLInputElement>('learner').value, new Date().toLocaleDateString('sv'));
      download('aixsim-progress.txt', text, 'text/plain');
    };
    byId('legend').append(
      ...Object.values(DISTINCTIONS).map(({ word, meaning }) =>
        element('li', '', element('span', 'tag earned', word), ` ${meaning}`),
      ),
    );
  }

  /** The learner has gone to another item, or back to their own machine. */
  moved(present: Named | undefined): void {
    this.present = present;
    this.refresh();
  }

  /** The stored progress may have changed. */
  refresh(): void {
    try {
      this.map = courseMap(progressOf(this.host), this.menu, this.present);
    } catch (error) {
      notify(messageOf(error));
    }
    const { done, total, next, hasOwnDrills } = this.map;
    for (const count of document.querySelectorAll('.count')) count.textContent = `${done} of ${total}`;
    for (const bar of document.querySelectorAll('progress')) Object.assign(bar, { max: total || 1, value: done });
    byId('offer-course').textContent = !next
      ? 'See what you have done'
      : done > 0
        ? 'Go on with the course'
        : 'Start the course';
    byId('offer-next').textContent = next ? `${done > 0 ? 'Next' : 'First'}: ${next.title}` : 'You have done it all.';
    byId('offer-own').hidden = !hasOwnDrills;
    if (this.dialog.open) this.draw();
  }

  private open(): void {
    this.draw();
    this.dialog.showModal();
    this.dialog.querySelector<HTMLElement>('.next')?.focus();
  }

  /** The arrow keys go from item to item, and from chapter to chapter. */
  private step(event: KeyboardEvent): void {
    const by = lookup(STEPS, event.key);
    const from = (event.target as Element).closest(by?.among ?? '.stop');
    if (!by || !from) return;
    event.preventDefault();
    const all = [...this.dialog.querySelectorAll<HTMLElement>(by.among)];
    const to = all[all.indexOf(from as HTMLElement) + by.places];
    (to?.querySelector<HTMLElement>('.stop') ?? to)?.focus();
  }

  private draw(): void {
    drawIn(byId('chapters'), [this.map, this.present?.kind, this.present?.name], () =>
      this.map.chapters.map(({ title, stops }) =>
        element(
          'section',
          'chapter',
          element(
            'h3',
            '',
            title,
            element('span', 'faint', `${stops.filter(({ done }) => done).length} of ${stops.length}`),
          ),
          element('ul', '', ...stops.map((stop) => element('li', '', this.stop(stop)))),
        ),
      ),
    );
  }

  private stop(stop: Stop): HTMLElement {
    const { kind, title, detail, done, earned } = stop;
    const tag = (className: string, text: string) => element('span', `tag ${className}`, text);
    const state = done ? (kind === 'drill' ? ' · passed' : ' · done') : '';
    return button(
      `stop ${kind}${done ? ' done' : ''}${isSame(stop, this.map.next) ? ' next' : ''}`,
      () => {
        this.dialog.close();
        this.begin(stop);
      },
      element('span', 'title', title),
      element(
        'span',
        'about',
        `${kind === 'drill' ? `Drill, ${detail}` : 'Example'}${state}`,
        ...earned.map((word) => tag('earned', word)),
        isSame(stop, this.present) && tag('', 'open now'),
        isSame(stop, this.map.next) && tag('ahead', 'next'),
      ),
    );
  }
}
