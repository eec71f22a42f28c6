// Turns what a terminal sends into keys.
import { lookup } from '../base/text.ts';
import { isCharacter } from '../editing/vi.ts';

export interface Key {
  /** Such as `left`, `C-a` or `M-b`. A printable character is its own name. */
  name: string;
  /** What was sent. */
  sequence: string;
}

const CONTROLS: Record<string, string> = {
  '\r': 'return',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};
/** By a sequence's last letter, or by the number before its ~. */
const SEQUENCES: Record<string, string> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  Q: 'f2',
  S: 'f4',
  1: 'home',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
  12: 'f2',
  14: 'f4',
  200: 'paste-start',
  201: 'paste-end',
};
const MODIFIERS: Record<string, string> = { 3: 'M-', 5: 'C-' };

const ESCAPE = '\x1b';
const KEY = new RegExp(`${ESCAPE}\\[([\\d;]*)([@-~])|${ESCAPE}O([A-DFHP-S])|${ESCAPE}?[^${ESCAPE}]|${ESCAPE}`, 'gsu');
const UNFINISHED = new RegExp(`${ESCAPE}\\[[\\d;]{0,8}$`);

export const isPrintable = ({ sequence }: Key): boolean => /^\P{Cc}+$/u.test(sequence);

function nameOf(character: string): string {
  const code = character.charCodeAt(0);
  return lookup(CONTROLS, character) ?? (code < 32 ? `C-${String.fromCharCode(code + 96)}` : character);
}

export class KeyReader {
  /** The start of a sequence whose end is still on its way. */
  private held = '';

  read(text: string): Key[] {
    const all = this.held + text;
    this.held = UNFINISHED.exec(all.slice(-10))?.[0] ?? '';
    return [...all.slice(0, all.length - this.held.length).matchAll(KEY)].map(
      ([sequence, numbers = '', last, letter]) => {
        const [number, modifier = ''] = numbers.split(';');
        const code = last === '~' ? number : (last ?? letter);
        if (code !== undefined)
          return { sequence, name: (lookup(MODIFIERS, modifier) ?? '') + (lookup(SEQUENCES, code) ?? 'unknown') };
        const meta = sequence.length > 1 && sequence.startsWith(ESCAPE);
        return { sequence, name: meta ? `M-${nameOf(sequence.slice(1))}` : nameOf(sequence) };
      },
    );
  }
}

/** A key's names as vi hears them: Esc and a quick second key arrive as one, and a line may end either way. */
export function viNames({ name }: Key): string[] {
  const names = name.startsWith('M-') ? ['escape', name.slice(2)] : [name];
  return names.filter((one) => !one.startsWith('paste-')).map((one) => (one === 'enter' ? 'return' : one));
}

export const keyNamed = (name: string): Key => ({ name, sequence: isCharacter(name) ? name : '' });
