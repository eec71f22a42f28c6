// The page's frame: moving among its parts by keyboard, hiding the panel, and closing its dialogs.
import { byId, clearNotice } from './elements.ts';
import type { PageTerminal } from './screen.ts';

const PARTS = ['terminal', 'side', 'bar'];
const F2 = '\x1bOQ';

export function showPanel(isShown: boolean): void {
  byId('side').hidden = !isShown;
  byId('toggle-panel').textContent = isShown ? 'Hide panel' : 'Show panel';
}

/** The first thing in a part that a user would want: a step's button, the main one, or any. */
function entranceOf(part: HTMLElement): HTMLElement | undefined {
  return ['textarea', '#news button', 'button.main', 'button']
    .flatMap((selector) => [...part.querySelectorAll<HTMLElement>(selector)])
    .find((one) => one.getClientRects().length > 0);
}

function focusNextPart(backwards: boolean): void {
  const parts = PARTS.map((id) => byId(id)).filter(({ hidden }) => !hidden);
  if (backwards) parts.reverse();
  const at = parts.findIndex((part) => part.contains(document.activeElement));
  entranceOf(parts[(at + 1) % parts.length])?.focus();
}

export function setUpFrame(terminal: PageTerminal): void {
  const thenTerminal = (id: string, action: () => void): void => {
    byId(id).onclick = () => {
      action();
      terminal.focus();
    };
  };
  thenTerminal('dashboard', () => terminal.press(F2));
  thenTerminal('dismiss', () => clearNotice());
  thenTerminal('toggle-panel', () => showPanel(Boolean(byId('side').hidden)));
  for (const id of ['course', 'machines', 'files']) {
    const dialog = byId<HTMLDialogElement>(id);
    dialog.onclose = () => terminal.focus();
    dialog.querySelector('.close')?.addEventListener('click', () => dialog.close());
  }
  addEventListener('keydown', (event) => {
    if (document.querySelector('dialog[open]')) return;
    const isDashboardKey = event.key === 'F2' || (event.altKey && event.code === 'KeyT');
    if (event.key === 'F6') focusNextPart(event.shiftKey);
    else if (isDashboardKey && !byId('terminal').contains(document.activeElement)) terminal.press(F2);
    else return;
    event.preventDefault();
  });
}
