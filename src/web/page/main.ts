// The page: joins the bar, the terminal, the storage and the workers.

import { messageOf } from '../../base/errors.ts';
import type { MachineWords } from '../../link/start-options.ts';
import { DEFAULT_MACHINE } from '../../store/machines.ts';
import { profileNames } from '../../store/profiles.ts';
import type { Choice } from '../choice.ts';
import { fragmentOf, parseFragment } from '../choice.ts';
import type { Contents } from '../contents.ts';
import { browserHost } from '../host.ts';
import { AnalysisPanel, isCapture } from './analysis.ts';
import { Bar } from './bar.ts';
import { byId, clearNotice, notify, onFilesChosen } from './elements.ts';
import { download, isScript, offerFiles } from './files.ts';
import { loadProfile } from './profiles.ts';
import { PageTerminal } from './screen.ts';
import { BrowserStorage } from './storage.ts';
import { UnsavedWork } from './unsaved.ts';
import { hiring, unlessAborted } from './workers.ts';
import './page.css';
import './analysis.css';
import { Interrupted } from '../../base/interrupt.ts';
import { SIGHUP } from '../../base/signals.ts';
import { bootMachine, type RemoteMachine, runShell, type Surroundings } from './shell.ts';

const contents: Contents = JSON.parse(byId('contents').textContent ?? '');
const storage = new BrowserStorage(notify);
const host = browserHost(contents.packaged, storage);
const hire = hiring(contents, storage, notify);
const terminal = new PageTerminal(byId('terminal'));
const bar = new Bar(host, contents.menu, choose, (speed) => void machine?.setSpeed(speed));
const unsaved = new UnsavedWork(host, storage);
const around: Surroundings = {
  host,
  terminal,
  hire,
  warn: notify,
  pictured: ({ speed }) => bar.showSpeed(speed),
  editing: (file) => {
    unsaved.edited = file;
  },
};
const panel = new AnalysisPanel(
  hire,
  (twin) => choose({ words: {}, twin }),
  () => terminal.focus(),
);
const FALLBACK: Choice = { words: { machine: DEFAULT_MACHINE } };
const F2 = '\x1bOQ';

let machine: RemoteMachine | undefined;
let running = { controller: new AbortController(), ended: Promise.resolve() };

async function run(choice: Choice, signal: AbortSignal): Promise<void> {
  bar.show(choice);
  terminal.reset();
  terminal.write(choice.example ? '' : 'Booting…');
  const typedAhead = terminal.collect();
  try {
    machine = await bootMachine(choice, around, signal);
    const greeting = await unlessAborted(machine.greeting(), signal);
    terminal.write(choice.example ? '' : '\r\x1b[K');
    const ahead = typedAhead();
    await runShell(machine, greeting, around, signal, choice.example ? '' : ahead);
  } catch (error) {
    typedAhead();
    if (signal.aborted) return;
    notify(`That machine could not start: ${messageOf(error).replace(/(?<!\S)--(?=\w)/g, '')}`);
    if (choice !== FALLBACK) start(FALLBACK);
    return;
  }
  if (signal.aborted) return;
  terminal.write('\nThe shell has ended. Enter boots the machine again.');
  void terminal.enter(signal).then(() => start(choice));
}

/** Ends the machine that runs now. */
function start(choice: Choice): void {
  running.controller.abort(new Interrupted(SIGHUP));
  machine = undefined;
  unsaved.edited = undefined;
  const controller = new AbortController();
  const { signal } = controller;
  running = { controller, ended: running.ended.then(() => (signal.aborted ? undefined : run(choice, signal))) };
  terminal.focus();
}

/** The address follows the choice, so that a reload comes back to it. False if the user would rather stay. */
function choose(choice: Choice): boolean {
  if (!unsaved.mayEndMachine()) {
    bar.revert();
    terminal.focus();
    return false;
  }
  clearNotice();
  history.replaceState(null, '', fragmentOf(choice) || location.href.replace(/#.*/s, ''));
  start(choice);
  return true;
}

function followLink(): void {
  try {
    start(parseFragment(location.hash, contents.menu, profileNames(host)));
  } catch (error) {
    notify(`This link cannot be followed: ${messageOf(error)}.`);
    start(FALLBACK);
  }
}

async function copyLink(): Promise<void> {
  if (!machine) return notify('Wait for the machine to boot.');
  const link = location.href.replace(/#.*/s, '') + fragmentOf(await machine.link());
  // A page from a plain http: host has no clipboard to write to.
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  notify(`${copied ? 'Copied' : 'Copy this link'}: ${link}`, 'news');
}

async function downloadProfile(): Promise<void> {
  if (!machine) return;
  const profile = await machine.profile();
  download(`${profile.name}.json`, profile.text, 'application/json');
  unsaved.downloaded(profile.text);
}

function load([file]: File[]): void {
  loadProfile(host, file).then(
    (profile) => choose({ words: { profile } }),
    (error) => notify(messageOf(error)),
  );
}

/** Whatever is dropped together with a script goes with it. */
async function dropped(files: File[]): Promise<void> {
  if (!(await Promise.all(files.map(isScript))).includes(true)) return panel.open(files);
  if (!machine) return notify('Wait for the machine to boot.');
  const paths = await machine.copyIn(files.map((file) => [file.name, file]));
  notify(`Copied to the machine: ${paths.join(' ')}`, 'news');
  terminal.focus();
}

const failed = (error: unknown): void => notify(messageOf(error));

async function pasted(text: string): Promise<void> {
  const asCommands = (): void => terminal.paste(text);
  if (!terminal.isTaken && (await isCapture(text))) await panel.open([new File([text], 'pasted text')], asCommands);
  else asCommands();
}

storage.listeners.add((name) => name !== 'history' && bar.refresh());
byId('dashboard').onclick = () => {
  terminal.press(F2);
  terminal.focus();
};
byId('link').onclick = copyLink;
byId('download').onclick = () => downloadProfile().catch(failed);
byId('download-file').onclick = () => machine && offerFiles(machine, failed).catch(failed);
byId('files').onclose = () => terminal.focus();
byId('dismiss').onclick = () => {
  clearNotice();
  terminal.focus();
};
onFilesChosen('load', 'profile-file', load);
onFilesChosen('analyse', 'capture-files', (files) => panel.open(files));
addEventListener('hashchange', ({ oldURL }) => {
  if (!unsaved.mayEndMachine()) return history.replaceState(null, '', oldURL);
  clearNotice();
  followLink();
});
addEventListener('keydown', (event) => {
  if (event.key !== 'F6' || document.querySelector('dialog[open]')) return;
  event.preventDefault();
  if (byId('terminal').contains(document.activeElement)) byId('picker').focus();
  else terminal.focus();
});
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 1 && /\.json$/i.test(files[0].name)) load(files);
  else if (files.length > 0) dropped(files).catch(failed);
});
const onPaste = (event: ClipboardEvent): void => {
  if (event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  event.stopPropagation();
  const files = [...(event.clipboardData?.files ?? [])];
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (!text && files.length > 0) void panel.open(files);
  else if (document.querySelector('dialog[open]')) void panel.open([new File([text], 'pasted text')]);
  else void pasted(text);
};
addEventListener('paste', onPaste, { capture: true });

/** `aixsim.run(COMMANDS, { level: '7.2' })` is the page's `aixsim -c`, on a temporary machine of its own. */
async function runBatch(commands: string, words: MachineWords = {}) {
  const batch = new AbortController();
  return (await hire(batch.signal)).run(commands, words).finally(() => batch.abort());
}
Object.assign(globalThis, { aixsim: { run: runBatch } });

followLink();
