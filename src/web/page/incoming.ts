// What is dropped on the page, or pasted into it.
import { isCapture } from './analysis.ts';
import { isScript } from './files.ts';
import type { PageTerminal } from './screen.ts';

interface Takers {
  terminal: PageTerminal;
  /** `asCommands` is for pasted text, which may have been meant for the shell. */
  analyse(files: File[], asCommands?: () => void): Promise<void>;
  loadProfile(files: File[]): void;
  copyIn(files: File[]): Promise<void>;
  failed(error: unknown): void;
}

export function takeIncoming({ terminal, analyse, loadProfile, copyIn, failed }: Takers): void {
  /** Whatever is dropped together with a script goes with it. */
  const dropped = async (files: File[]): Promise<void> =>
    (await Promise.all(files.map(isScript))).includes(true) ? copyIn(files) : analyse(files);

  async function pasted(text: string): Promise<void> {
    const asCommands = (): void => terminal.paste(text);
    if (!terminal.isTaken && (await isCapture(text))) await analyse([new File([text], 'pasted text')], asCommands);
    else asCommands();
  }

  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 1 && /\.json$/i.test(files[0].name)) loadProfile(files);
    else if (files.length > 0) dropped(files).catch(failed);
  });
  const onPaste = (event: ClipboardEvent): void => {
    if (event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    event.stopPropagation();
    const files = [...(event.clipboardData?.files ?? [])];
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!text && files.length > 0) void analyse(files);
    else if (document.querySelector('dialog[open]')) void analyse([new File([text], 'pasted text')]);
    else void pasted(text);
  };
  addEventListener('paste', onPaste, { capture: true });
}
