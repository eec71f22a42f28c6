// The page's own elements.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** A line under the bar. It is only ever text. */
export function notify(text: string, kind: 'problem' | 'news' = 'problem'): void {
  byId('notice-text').textContent = text.slice(0, 700);
  Object.assign(byId('notice'), { className: kind, hidden: false });
}

export function clearNotice(): void {
  byId('notice').hidden = true;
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
