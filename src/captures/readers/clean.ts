// Undoes what terminals, mail and forums do to a line.
import stripAnsi from 'strip-ansi';

function applyBackspaces(line: string): string {
  const kept: string[] = [];
  for (const character of line) {
    if (character === '\b') kept.pop();
    else kept.push(character);
  }
  return kept.join('');
}

/** Leaves single spaces between words. Nothing that reads the result may rely on columns. */
export function cleanLine(raw: string): string {
  let line = raw.includes('\x1b') || raw.includes('\x9b') ? stripAnsi(raw) : raw;
  if (line.includes('\b')) line = applyBackspaces(line);
  return line
    .replace(/&nbsp;|[\s\ufffd]/g, ' ')
    .replace(/[\p{Cc}\p{Cf}]/gu, '')
    .replace(/[“”]/g, '"')
    .replace(/[−–]/g, '-')
    .replace(/ {2,}/g, ' ')
    .replace(/^[> ]+/, '')
    .trimEnd();
}

/** A plain number, with a point or a comma before its decimals; NaN for anything else. */
export function toNumber(word: string | undefined): number {
  return word !== undefined && /^-?\d+([.,]\d+)?$/.test(word) ? Number(word.replace(',', '.')) : Number.NaN;
}
