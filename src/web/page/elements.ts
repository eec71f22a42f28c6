// The page's own elements.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings among the children stay text. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string | false | undefined)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(
  className: string,
  pressed: (event: MouseEvent) => void,
  ...children: (Node | string | false)[]
) {
  return Object.assign(element('button', className, ...children), { type: 'button', onclick: pressed });
}

const drawnFrom = new WeakMap<HTMLElement, string>();

/** Draws only when the data has changed, so that the focus and a selection last. Returns whether it drew. */
export function drawIn<T>(holder: HTMLElement, data: T, draw: (data: T) => (Node | false | undefined)[]): boolean {
  const text = JSON.stringify(data);
  if (drawnFrom.get(holder) === text) return false;
  drawnFrom.set(holder, text);
  holder.replaceChildren(...draw(data).filter((child) => child instanceof Node));
  return true;
}

/** A `passing` notice says why a button did nothing, and goes when one works. */
type NoticeKind = 'problem' | 'news' | 'passing';

/** A line under the bar. It is only ever text. */
export function notify(text: string, kind: NoticeKind = 'problem'): void {
  byId('notice-text').textContent = text.slice(0, 700);
  Object.assign(byId('notice'), { className: kind, hidden: false });
}

export function clearNotice(only?: NoticeKind): void {
  if (!only || byId('notice').className === only) byId('notice').hidden = true;
}

/** Has a button open a file chooser. */
export function onFilesChosen(button: string, input: string, chosen: (files: File[]) => void): void {
  const chooser = byId<HTMLInputElement>(input);
  byId(button).onclick = () => chooser.click();
  chooser.onchange = () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = '';
    if (files.length > 0) chosen(files);
  };
}
