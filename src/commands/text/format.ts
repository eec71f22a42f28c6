// C's printf and backslash escapes, for the shell and for awk.
import { UserError } from '../../base/errors.ts';
import { lookup } from '../../base/text.ts';
import { checkHeld } from '../../partition/streams.ts';

const WIDEST = 10_000;
const MOST_DECIMALS = 50;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\' };

/** echo writes an octal code after \0; everything else writes it directly after the backslash. */
export function interpretEscapes(text: string, style: 'echo' | 'c' = 'c'): string {
  return text.replace(
    style === 'echo' ? /\\(?:(0[0-7]{0,3})|(.))/g : /\\(?:([0-7]{1,3})|(.))/g,
    (whole, octal?: string, letter = '') =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8) & 255) : (lookup(ESCAPES, letter) ?? whole),
  );
}

/** Gives the next argument as the format asks for it. */
export interface Arguments {
  text(): string;
  number(): number | bigint;
  character(): string;
  /** For the shell's %b. */
  escaped?(): string;
  /** For the shell's %q. */
  quoted?(): string;
  /** awk prints a % that starts no conversion. */
  keepsLonePercent?: boolean;
}

/** toFixed rounds an exact half away from zero; C rounds it to even. */
function fixed(value: number, digits: number): string {
  if (value >= 1e21) return `${BigInt(value)}${digits ? '.' : ''}${'0'.repeat(digits)}`;
  const places = Math.min(digits, 60);
  const exact = value.toFixed(places + 40);
  const cut = exact.slice(0, -40).replace(/\.$/, '');
  return /^50*$/.test(exact.slice(-40)) && Number(cut.at(-1)) % 2 === 0 ? cut : value.toFixed(places);
}

function exponential(value: number, digits: number): string {
  const [exact, power] = value.toExponential(100).split('e');
  const cut = exact.slice(0, digits + 2).replace(/\.$/, '');
  const roundsDown = /^50*$/.test(exact.slice(digits + 2)) && Number(cut.at(-1)) % 2 === 0;
  return (roundsDown ? `${cut}e${power}` : value.toExponential(digits)).replace(/e([-+])(\d)$/, 'e$10$2');
}

function general(value: number, precision: number): string {
  const digits = Math.max(1, precision);
  const exponent = Number(exponential(value, digits - 1).split('e')[1]);
  const text =
    exponent < -4 || exponent >= digits ? exponential(value, digits - 1) : fixed(value, digits - 1 - exponent);
  return text.replace(/(\.\d*?)0+(?=e|$)/, '$1').replace(/\.(?=e|$)/, '');
}

function magnitude(value: number | bigint, conversion: string, precision: number | undefined): string {
  const size = Math.abs(Number(value));
  if (!Number.isFinite(size)) return Number.isNaN(size) ? 'nan' : 'inf';
  if ((precision ?? 0) > MOST_DECIMALS && 'feg'.includes(conversion))
    throw new UserError(`more than ${MOST_DECIMALS} decimals are not supported`);
  if (conversion === 'f') return fixed(size, precision ?? 6);
  if (conversion === 'e') return exponential(size, precision ?? 6);
  if (conversion === 'g') return general(size, precision ?? 6);
  const whole = typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
  const unsigned = 'di'.includes(conversion) ? (whole < 0n ? -whole : whole) : BigInt.asUintN(64, whole);
  if (precision === 0 && unsigned === 0n) return '';
  return unsigned.toString(conversion === 'x' ? 16 : conversion === 'o' ? 8 : 10).padStart(precision ?? 0, '0');
}

function formatNumber(
  value: number | bigint,
  flags: string,
  width: number,
  precision: number | undefined,
  letter: string,
): string {
  const conversion = letter.toLowerCase();
  const digits = magnitude(value, conversion, precision);
  const negative = 'feg'.includes(conversion)
    ? value < 0 || Object.is(value, -0)
    : 'di'.includes(conversion) && value <= -1;
  const signed = 'difeg'.includes(conversion) ? flags : '';
  const sign = negative ? '-' : ((/[+]/.exec(signed) ?? / /.exec(signed))?.[0] ?? '');
  const zeros = flags.includes('0') && !flags.includes('-') && (precision === undefined || 'feg'.includes(conversion));
  const text = sign + (zeros ? digits.padStart(width - sign.length, '0') : digits);
  return letter === conversion ? text : text.toUpperCase();
}

export function sprintf(format: string, args: Arguments): string {
  let length = 0;
  return format.replace(
    /%([-+ 0#]*)(\*|\d*)(?:\.(\*|\d*))?l*(.?)/gs,
    (whole, given: string, least: string, most: string | undefined, letter: string) => {
      if (whole === '%%') return '%';
      if (args.keepsLonePercent && /^%[ ]*[^A-Za-z]?$/.test(whole)) return whole;
      const amount = (text: string): number => Math.trunc(Number(text === '*' ? args.number() : text));
      const signedWidth = amount(least);
      const asked = most === undefined ? -1 : amount(most);
      const precision = asked < 0 ? undefined : asked;
      const [flags, width] = signedWidth < 0 ? [`${given}-`, -signedWidth] : [given, signedWidth];
      if (!(width <= WIDEST && (precision ?? 0) <= WIDEST))
        throw new UserError(`${whole} is wider than the limit of ${WIDEST}`);
      let text: string;
      if (letter === 's') text = args.text().slice(0, precision);
      else if (letter === 'b' && args.escaped) text = args.escaped().slice(0, precision);
      else if (letter === 'q' && args.quoted) text = args.quoted();
      else if (letter === 'c') text = args.character();
      else if (/^[diouxXfeEgG]$/.test(letter) && !flags.includes('#'))
        text = formatNumber(args.number(), flags, width, precision, letter);
      else throw new UserError(`the format ${whole} is not supported`);
      length += Math.max(width, text.length);
      checkHeld(length);
      return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
    },
  );
}
