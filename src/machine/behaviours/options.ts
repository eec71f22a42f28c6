// How the options of `sim start` are spelt.
import { UserError } from '../../base/errors.ts';
import { GB, PAGE, parseChoice, parseCount, parseNumber, parsePercent, parseSizeWithin, TB } from '../../base/sizes.ts';
import type { Request } from '../processes/request.ts';
import type { Parsers } from './behaviour.ts';

export const parseYes = (text: string, name: string): boolean => parseChoice(text, name, ['yes', 'no']) === 'yes';
export const parseRate = (text: string, name: string): number => parseSizeWithin(text, name, PAGE, 256 * GB);
export const parseExtent = (text: string, name: string): number => parseSizeWithin(text, name, PAGE, 32 * TB);
export const parseHot = (text: string, name: string): number => parsePercent(text, name, 0.01);
export const parseThreads = (text: string, name: string): number => parseCount(text, name, 1, 256);

export const parseSeconds = (text: string, name: string): number => parseNumber(text, name, 0.01, 1_000_000);

export function matching(pattern: RegExp, advice: string): (text: string, name: string) => string {
  return (text, name) => {
    if (!pattern.test(text) || text === 'all') throw new UserError(`${name}: "${text}" will not do; ${advice}`);
    return text;
  };
}

export const parseWord = matching(/^\w[\w.-]{0,31}$/, 'use up to 32 letters, digits, dots or dashes, other than "all"');

export const COMMON_OPTIONS: Parsers<Request> = {
  name: parseWord,
  class: parseWord,
  uid: (text, name) => parseCount(text, name, 0, 2 ** 31 - 1),
  sigdanger: parseYes,
  compress: (text, name) => parseNumber(text, name, 1, 20),
  bits: (text, name) => (parseChoice(text, name, ['32', '64']) === '32' ? 32 : 64),
  request: (text, name) => (text === 'none' ? text : parseCount(text, name, 1, 10_000_000)),
  every: (text, name) => parseNumber(text, name, 0.01, 3600),
  cpu: (text, name) => parseNumber(text, name, 0.1, 100_000),
  calls: (text, name) => parseNumber(text, name, 0, 1000),
  code: (text, name) => parseSizeWithin(text, name, PAGE, GB),
  private: (text, name) => parseSizeWithin(text, name, PAGE, GB),
};

export function requireOption(request: Request, present: unknown, spelling: string): void {
  if (present === undefined) throw new UserError(`${request.kind} needs ${spelling}`);
}

export const RATE_SPELLING = 'rate=SIZE, such as rate=10M';
