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

/** Takes away what people add to point at a figure. */
export const unmarked = (line: string): string =>
  /[*<[_`]/.test(line)
    ? line
        .replace(/<\/?(b|i|u|em|strong|font|span|code|pre)\b[^>]{0,80}>|\[\/?(b|i|u|code|color[^\]]{0,20})\]/gi, '')
        .replace(/ ?<+[-=]+>?(?: (?=\d)|.*)/, ' ')
        .replace(/[*`]+|(?<!\w)_+(?=\d)|(?<=\d)_+(?!\w)/g, ' ')
        .replace(/ {2,}/g, ' ')
        .trim()
    : line;

/** A forum can run a screen's lines into one. These words begin svmon's. */
export const separated = (line: string): string[] =>
  line.length > 40
    ? line.split(/ (?=memory [\d.]+[KMG]? \d|pg space \d|work pers |in use \d|PageSize PoolSize|m 64 KB)/)
    : [line];

/** Splits a heading into known words, with or without the blanks between them. Undefined if anything else is there. */
export function headingWords(text: string, known: RegExp): string[] | undefined {
  const squeezed = text.replaceAll(' ', '');
  const words = squeezed.match(known);
  return words?.join('') === squeezed ? words : undefined;
}
