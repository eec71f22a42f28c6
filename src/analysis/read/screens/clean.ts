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
    .replace(/&nbsp;|&#160;|[\s\ufffd|\u2500-\u257f]/g, ' ')
    .replace(/&gt;/g, '>')
    .replace(/&quot;/g, '"')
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
  /[*<[_`{]/.test(line)
    ? line
        .replace(
          /<\/?(b|i|u|p|br|em|strong|font|span|div|code|pre|tt|td|tr)\b[^>]{0,80}>|\[\/?(b|i|u|code|quote|color[^\]]{0,20})\]|\{(code|noformat)\}/gi,
          '',
        )
        .replace(/ ?<+[-=]+>?(?: (?=\d)|.*)/, ' ')
        .replace(/[*`]+|(?<!\w)_+(?=\d)|(?<=\d)_+(?!\w)/g, ' ')
        .replace(/ {2,}/g, ' ')
        .trim()
    : line;

/** Where the lines of svmon -G, vmstat -v and vmo -a begin, and how to know that several have been run into one. */
const RUN_INTO_ONE: [sign: RegExp, start: RegExp][] = [
  [
    /memory [\d.]+[KMG]? \d|pg space \d/,
    / (?=Unit: |size inuse |memory [\d.]+[KMG]? \d|pg space \d|work pers |pin \d|in use \d|PageSize PoolSize|[smLS] \d+ [KMG]B)/,
  ],
  [/\d [a-z][a-z ]+ (pages|ins|outs|percentage) [\d.]+ [a-z]/, /(?<=[a-z]) (?=[\d.]+ [a-z])/],
  [/ = \S+ [\w%]+ = /, / (?=[\w%]+ = )/],
];

/** A forum can run a screen's lines into one. */
export function separated(line: string): string[] {
  const [, start] = (line.length > 30 && RUN_INTO_ONE.find(([sign]) => sign.test(line))) || [];
  return start ? line.split(start) : [line];
}

/** A copy to keep. A slice would hold on to the whole chunk that it was cut from. */
export const copied = (text: string, most = 64): string => [...text.slice(0, most)].join('');

/** Splits a heading into known words, with or without the blanks between them. Undefined if anything else is there. */
export function headingWords(text: string, known: RegExp): string[] | undefined {
  const squeezed = text.replaceAll(' ', '');
  const words = squeezed.match(known);
  return words?.join('') === squeezed ? words : undefined;
}
