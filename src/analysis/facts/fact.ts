// A value with its source, so that a guess cannot come to look like a reading.

export interface Fact<T = number> {
  value: T;
  source: 'seen' | 'worked out' | 'assumed';
  /** The screen that shows it, or the words that go on from "Assumed:". */
  basis: string;
}

export const seen = <T>(value: T, screen: string): Fact<T> => ({ value, source: 'seen', basis: screen });
export const assume = <T>(value: T, what: string): Fact<T> => ({ value, source: 'assumed', basis: what });

/** What is computed from an assumed fact is assumed. */
export function workedOut<T>(value: T, ...from: Fact<unknown>[]): Fact<T> {
  const guess = from.find(({ source }) => source === 'assumed');
  return guess
    ? assume(value, guess.basis)
    : { value, source: 'worked out', basis: [...new Set(from.map(({ basis }) => basis))].join(' and ') };
}

export const isKnown = (fact: Fact<unknown> | undefined): boolean => fact !== undefined && fact.source !== 'assumed';

export const assumptionsIn = (facts: (Fact<unknown> | undefined)[]): string[] => [
  ...new Set(facts.flatMap((fact) => (fact?.source === 'assumed' ? fact.basis : []))),
];
