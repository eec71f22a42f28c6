// Dates and times, as recordings and spreadsheets write them.
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];

/** Days since 1970. A date in digits alone is month first if it has slashes, unless `dayFirst`. */
export function parseDay(text: string, dayFirst: boolean): number {
  const [, a, separator, b, c] = /^(\d{1,4})([-/. ])([A-Z]{3}|\d\d?)\2(\d{4}|\d\d?)$/.exec(text.toUpperCase()) ?? [];
  if (!a) return Number.NaN;
  const monthFirst = separator === '/' && !dayFirst && !MONTHS.includes(b);
  const [year, month, day] = a.length === 4 ? [a, b, c] : monthFirst ? [c, a, b] : [c, b, a];
  const number = MONTHS.includes(month) ? MONTHS.indexOf(month) : Number(month) - 1;
  const isDate = number >= 0 && number < 12 && Number(day) <= 31;
  return isDate
    ? Date.UTC(Number(year.length === 2 ? `20${year}` : year), number, Number(day)) / 86_400_000
    : Number.NaN;
}

export function parseTime(text: string): number {
  const [, hours, minutes, seconds = 0, half] = /^(\d\d?)[:.](\d\d)(?:[:.](\d\d))? ?([AP]M)?$/i.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return hour * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** When a recording began, in seconds, from the start of its file. NaN for any other text. */
export function beginningOf(start: string): number {
  const [, time, date] = /^"?ZZZZ\W+T\d+"?[,;\t]"?([^,;\t"]+)"?[,;\t]"?([^,;\t"\r\n]+)/m.exec(start) ?? [];
  const [, jsonDate, jsonTime] = /"datetime": ?"([\d-]+)T([\d:]+)/.exec(start) ?? [];
  const header = (name: string): string | undefined =>
    new RegExp(`^"?AAA\\W+${name}"?[,;\\t]"?([^,;\\t"\\r\\n]+)`, 'm').exec(start)?.[1];
  const day = date ?? jsonDate ?? header('date') ?? '';
  return (
    (parseDay(day, false) || parseDay(day, true)) * 86_400 + (parseTime(time ?? jsonTime ?? header('time') ?? '') || 0)
  );
}
