import { UserError } from './errors.ts';

export const PAGE = 4096;
export const KB = 1024;
export const MB = 1024 ** 2;
export const GB = 1024 ** 3;
export const TB = 1024 ** 4;
export const PAGES_PER_MB = MB / PAGE;
export const LARGE_PAGE_BYTES = 16 * MB;
export const PAGES_PER_LARGE_PAGE = LARGE_PAGE_BYTES / PAGE;

const UNITS = 'KMGT';

/** Bytes in a size such as `512M`, `1.5g`, `2 GB` or `2GiB`. `what` names the setting in the error. */
export function parseSize(text: string, what: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text.trim());
  if (!match) throw new UserError(`${what}: "${text}" is not a size; write one like 512M or 4G`);
  const power = match[2] ? UNITS.indexOf(match[2].toUpperCase()) + 1 : 0;
  return Math.floor(Number(match[1]) * KB ** power);
}

export function parseSizeWithin(text: string, what: string, least: number, most: number): number {
  const bytes = parseSize(text, what);
  if (bytes >= least && bytes <= most) return bytes;
  throw new UserError(`${what}: ${text} is outside ${formatSize(least)} to ${formatSize(most)}`);
}

/** The shortest exact spelling, which `parseSize` reads back. */
export function formatSize(bytes: number): string {
  let power = 0;
  while (power < UNITS.length && bytes > 0 && bytes % KB ** (power + 1) === 0) power++;
  return `${bytes / KB ** power}${power ? UNITS[power - 1] : ''}`;
}

/** A page count as people say it: `310 MB`, `2.4 GB`. */
export function describePages(pages: number): string {
  const bytes = pages * PAGE;
  return bytes >= GB ? `${(bytes / GB).toFixed(1)} GB` : `${Math.round(bytes / MB)} MB`;
}

export function parseNumber(text: string, what: string, least: number, most: number): number {
  const value = /^-?(\d+\.?\d*|\.\d+)$/.test(text.trim()) ? Number(text) : Number.NaN;
  if (value >= least && value <= most) return value;
  throw new UserError(`${what}: "${text}" is not a number from ${least} to ${most}`);
}

export function parseCount(text: string, what: string, least: number, most: number): number {
  const value = /^-?\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
  if (value >= least && value <= most) return value;
  throw new UserError(`${what}: "${text}" is not a whole number from ${least} to ${most}`);
}

/** `20%` or `20`, as a fraction. */
export function parsePercent(text: string, what: string, least = 0): number {
  return parseNumber(text.replace(/%$/, ''), what, least, 100) / 100;
}

export function parseChoice<T extends string>(text: string, what: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === text);
  if (choice === undefined) throw new UserError(`${what}: "${text}" is not one of ${choices.join(', ')}`);
  return choice;
}
