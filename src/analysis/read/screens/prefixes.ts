// What mail, scripts and logs put before each line, and the lines of `date`.

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const MONTH = `(?:${MONTHS.join('|')})`;
const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)';
const CLOCK = String.raw`\d\d?:\d\d:\d\d`;
const DATE = new RegExp(
  String.raw`^${DAY} (?:(${MONTH}) (\d\d?)|(\d\d?) (${MONTH})) (${CLOCK}) (?:[A-Z][\w+:-]* )?(\d{4})$`,
);
const MARK = /^(?:[#>]+|\/\/|[+;!-](?= )) ?/;
const STAMP = new RegExp(
  String.raw`^\[?(?:(?:${DAY} )?${MONTH} \d\d? ${CLOCK}(?: [A-Z]{3,5})?(?: 20\d\d)?|(?:\d{2,4}[-/.]\d\d[-/.]\d{2,4}[T _-])?${CLOCK}(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?|\d{4}-\d\d-\d\d)\]?:?(?: |$)`,
);
/** As dsh and grep write it. The screens' own labels are no hosts. */
const HOST = /^(?!(?:Unit|LABEL|IDENTIFIER|Type):)(?:([A-Za-z][\w.@-]*): |\[([A-Za-z][\w.@-]*)\]:?(?: |$))/;

/** The time on a line of `date`, in seconds. Its zone is ignored, since only differences are used. */
export function timeIn(line: string): number | undefined {
  const match = DATE.exec(line);
  if (!match) return undefined;
  const [hours, minutes, seconds] = match[5].split(':').map(Number);
  const [month, day] = [MONTHS.indexOf(match[1] ?? match[4]), Number(match[2] ?? match[3])];
  return Date.UTC(Number(match[6]), month, day, hours, minutes, seconds) / 1000;
}

export function withoutPrefixes(text: string): { line: string; host?: string } {
  let line = text;
  let host: string | undefined;
  for (let round = 0; round < 8 && !DATE.test(line); round++) {
    const match = MARK.exec(line) ?? STAMP.exec(line) ?? HOST.exec(line);
    if (!match) break;
    host ??= match[1] ?? match[2];
    line = line.slice(match[0].length);
  }
  return { line, host };
}
