// The page: joins the bar, the panel, the terminal, the storage and the workers.

import { messageOf } from '../../base/errors.ts';
import type { MachineWords } from '../../link/start-options.ts';
import type { Named } from '../../practice/course-path.ts';
import { DEFAULT_MACHINE } from '../../store/machines.ts';
import { profileNames } from '../../store/profiles.ts';
import type { Choice } from '../choice.ts';
import { fragmentOf, parseFragment } from '../choice.ts';
import type { Contents } from '../contents.ts';
import { commandFor } from '../course-map.ts';
import { browserHost } from '../host.ts';
import type { Practice } from '../practice.ts';
import { AnalysisPanel } from './analysis.ts';
import { LiveCharts } from './charts.ts';
import { CoursePanel } from './course.ts';
import { byId, clearNotice, notify, onFilesChosen } from './elements.ts';
import { download, offerFiles } from './files.ts';
import { setUpFrame, showPanel } from './frame.ts';
import { takeIncoming } from './incoming.ts';
import { offerMachines } from './machines.ts';
import { PracticePanel } from './practice.ts';
import { loadProfile } from './profiles.ts';
import { offerSample } from './sample.ts';
import { PageTerminal } from './screen.ts';
import { showSpeed } from './speed.ts';
import { BrowserStorage } from './storage.ts';
import { Typist } from './typist.ts';
import { UnsavedWork } from './unsaved.ts';
import { hiring, unlessAborted } from './workers.ts';
import './page.css';
import './panel.css';
import './dialogs.css';
import './analysis.css';
import { Interrupted } from '../../base/interrupt.ts';
import { SIGHUP } from '../../base/signals.ts';
import { bootMachine, type RemoteMachine, runShell, type Surroundings } from './shell.ts';

const contents: Contents = JSON.parse(byId('contents').textContent ?? '');
const storage = new BrowserStorage(notify);
const host = browserHost(contents.packaged, storage);
const hire = hiring(contents, storage, notify);
const terminal = new PageTerminal(byId('terminal'));
const typist = new Typist((isBusy) => byId('side').classList.toggle('busy', isBusy));
const course = new CoursePanel(host, contents.menu, begin);
const charts = new LiveCharts();
const side = new PracticePanel((line, byPointer) => {
  // A shell that began with a drill has no machine to go back to.
  if (line === 'learn leave' && chosen.drill !== undefined) choose({ words: {} });
  else typist.type(line);
  if (byPointer) terminal.focus();
});
const unsaved = new UnsavedWork(host, storage);
const around: Surroundings = {
  host,
  terminal,
  typist,
  hire,
  warn: notify,
  pictured({ speed }) {
    showSpeed(speed);
    void follow();
  },
  prompted: () => void follow(),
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

let machine: RemoteMachine | undefined;
let chosen: Choice = { words: {} };
let practice: Practice | undefined;
let running = { controller: new AbortController(), ended: Promise.resolve() };

const addressOf = (choice: Choice): string => location.href.replace(/#.*/s, '') + fragmentOf(choice);

const linkTo = (one: Practice): Choice =>
  one.kind === 'drill' ? { drill: one.name, words: { seed: String(one.seed) } } : { example: one.name, words: {} };

/** What a reload should come back to. A drill's own link keeps its speed. */
function present(): Choice {
  const isChosen =
    practice?.kind === 'drill' && practice.name === chosen.drill && practice.seed === Number(chosen.words.seed ?? 1);
  return practice && !isChosen ? linkTo(practice) : chosen;
}

/** Shows where the shell is, however it came there. */
async function follow(): Promise<void> {
  const asked = machine;
  const standing = await asked?.standing();
  if (!standing || asked !== machine) return;
  const [from, to] = [practice, standing.practice].map((one) => one && fragmentOf(linkTo(one)));
  practice = standing.practice;
  side.show(practice);
  charts.show(standing.history);
  if (from === to) return;
  course.moved(practice);
  if (practice) showPanel(true);
  // An example's link has been followed, and what waits behind it is a temporary machine.
  if (chosen.example !== undefined) chosen = FALLBACK;
  history.replaceState(null, '', addressOf(present()));
}

function begin(item: Named, seed?: number): void {
  const command = commandFor(item, contents.menu);
  if (command && typist.hasShell) typist.type(seed ? `${command} --seed ${seed}` : command);
  else choose({ [item.kind]: item.name, words: { seed: seed?.toString() } });
  terminal.focus();
}

async function run(choice: Choice, signal: AbortSignal): Promise<void> {
  terminal.reset();
  terminal.write('Booting…');
  const typedAhead = terminal.collect();
  try {
    machine = await bootMachine(choice, around, signal);
    const greeting = await unlessAborted(machine.greeting(), signal);
    terminal.write('\r\x1b[K');
    const first = choice.example && commandFor({ kind: 'example', name: choice.example }, contents.menu);
    await runShell(machine, greeting, around, signal, { first, ahead: typedAhead() });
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
  chosen = choice;
  practice = undefined;
  side.expect(choice);
  charts.show([]);
  course.moved(undefined);
  unsaved.edited = undefined;
  const controller = new AbortController();
  const { signal } = controller;
  running = { controller, ended: running.ended.then(() => (signal.aborted ? undefined : run(choice, signal))) };
  terminal.focus();
}

/** The address follows the choice, so that a reload comes back to it. False if the user would rather stay. */
function choose(choice: Choice): boolean {
  if (!unsaved.mayEndMachine()) {
    terminal.focus();
    return false;
  }
  clearNotice();
  history.replaceState(null, '', addressOf(choice));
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
  const link = addressOf(practice ? linkTo(practice) : await machine.link());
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
  byId<HTMLDialogElement>('machines').close();
  loadProfile(host, file).then(
    (profile) => choose({ words: { profile } }),
    (error) => notify(messageOf(error)),
  );
}

async function copyIn(files: File[]): Promise<void> {
  if (!machine) return notify('Wait for the machine to boot.');
  const paths = await machine.copyIn(files.map((file) => [file.name, file]));
  notify(`Copied to the machine: ${paths.join(' ')}`, 'news');
  terminal.focus();
}

const failed = (error: unknown): void => notify(messageOf(error));

function analyse(files: File[], asCommands?: () => void): Promise<void> {
  for (const other of document.querySelectorAll<HTMLDialogElement>('dialog:not(#analysis)')) other.close();
  byId('sample-note').hidden = true;
  return panel.open(files, asCommands);
}

setUpFrame(terminal);
takeIncoming({ terminal, analyse, loadProfile: load, copyIn, failed });
offerSample(hire, analyse, failed);
showSpeed(1);
storage.listeners.add((name) => name === 'progress' && course.refresh());
const speed = byId<HTMLSelectElement>('speed');
speed.onchange = () => void machine?.setSpeed(speed.value);
for (const id of ['open-machines', 'offer-machine'])
  byId(id).onclick = () =>
    offerMachines(host, contents.menu.machines, practice?.kind === 'drill' ? present() : chosen, choose);
byId('link').onclick = copyLink;
byId('download').onclick = () => downloadProfile().catch(failed);
byId('download-file').onclick = () => machine && offerFiles(machine, failed).catch(failed);
onFilesChosen('load', 'profile-file', load);
for (const id of ['analyse', 'offer-analyse']) onFilesChosen(id, 'capture-files', analyse);
addEventListener('hashchange', ({ oldURL }) => {
  if (!unsaved.mayEndMachine()) return history.replaceState(null, '', oldURL);
  clearNotice();
  followLink();
});

/** `aixsim.run(COMMANDS, { level: '7.2' })` is the page's `aixsim -c`, on a temporary machine of its own. */
async function runBatch(commands: string, words: MachineWords = {}) {
  const batch = new AbortController();
  return (await hire(batch.signal)).run(commands, words).finally(() => batch.abort());
}
Object.assign(globalThis, { aixsim: { run: runBatch } });

followLink();
