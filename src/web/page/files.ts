// Text files, to and from the machine.

import { decodeText } from '../../base/encoding.ts';
import { baseName } from '../../base/paths.ts';
import { isCapture } from './analysis.ts';
import { byId } from './elements.ts';
import type { RemoteMachine } from './shell.ts';

const SNIFFED = 2 ** 16;

export function download(name: string, text: string, type = 'application/octet-stream'): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** By its name or its first line; or, for a name with no ending, because it is text and not what AIX printed. */
export async function isScript(file: File): Promise<boolean> {
  if (/\.((k|ba)?sh|awk|sed)$/i.test(file.name)) return true;
  const bytes = await file
    .slice(0, SNIFFED)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const start = decodeText(new Uint8Array(bytes));
  if (start.startsWith('#!')) return true;
  const isTunables = /^(vmo|ioo|schedo|info):/m.test(start);
  return !file.name.includes('.') && /^[^\0]+$/.test(start) && !isTunables && !(await isCapture(start));
}

/** Offers the machine's text files, and downloads the one that is picked. */
export async function offerFiles(machine: RemoteMachine, failed: (error: unknown) => void): Promise<void> {
  const dialog = byId<HTMLDialogElement>('files');
  const list = byId<HTMLSelectElement>('file-list');
  list.replaceChildren(...(await machine.textFiles()).map((path) => new Option(path, path)));
  byId('file-save').onclick = () => {
    const path = list.value;
    dialog.close();
    machine.readFile(path).then((text) => download(baseName(path), text), failed);
  };
  dialog.showModal();
}
