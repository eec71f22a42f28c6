// The dialog that offers the built-in machines and the user's profiles.
import type { Host } from '../../base/host.ts';
import type { MachineWords } from '../../link/start-options.ts';
import { DEFAULT_PROFILE, profileNames } from '../../store/profiles.ts';
import type { Choice } from '../choice.ts';
import type { MenuItem } from '../contents.ts';
import { button, byId, element } from './elements.ts';

export function offerMachines(
  host: Host,
  machines: MenuItem[],
  present: Choice,
  start: (choice: Choice) => void,
): void {
  const dialog = byId<HTMLDialogElement>('machines');
  const seed = byId<HTMLInputElement>('seed');
  seed.value = present.words.seed ?? '1';
  const boot = (choice: Choice): void => {
    const given = seed.value.trim();
    dialog.close();
    start({ ...choice, words: { ...choice.words, seed: given === '1' || !given ? undefined : given } });
  };
  const card = (words: MachineWords, { name, title, detail }: MenuItem): HTMLElement =>
    button(
      'card',
      () => boot({ words }),
      element('b', '', name),
      element('span', '', title),
      detail !== undefined && element('span', 'hardware', detail),
    );
  byId('machine-list').replaceChildren(...machines.map((item) => card({ machine: item.name }, item)));
  byId('profile-list').replaceChildren(
    ...[...new Set([DEFAULT_PROFILE, ...profileNames(host)])].map((name) =>
      name === DEFAULT_PROFILE
        ? card({}, { name, title: 'The one that this page opens with' })
        : card({ profile: name }, { name, title: 'Saved in this browser' }),
    ),
  );
  seed.onkeydown = (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    boot(present);
  };
  dialog.showModal();
}
