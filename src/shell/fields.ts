// Splitting at the characters of IFS, for unquoted expansions and for `read`.
import { LimitError } from './errors.ts';

const MOST_FIELDS = 100_000;

/**
 * `quoted` text is taken as it is. `plain` text may be a pattern. An `expansion` may be one too, and is split.
 * A `break` stands between the words of $@; where only one word can result, its text joins them.
 */
export interface Piece {
  kind: 'quoted' | 'plain' | 'expansion' | 'break';
  text: string;
}

export const joined = (pieces: Piece[]): string => pieces.map((piece) => piece.text).join('');

export function checkFieldCount(count: number): void {
  if (count > MOST_FIELDS) throw new LimitError(`a command expands to more than ${MOST_FIELDS} fields`);
}

export const isBlankIn = (ifs: string, character: string): boolean =>
  ' \t\n'.includes(character) && ifs.includes(character);

/** A separator is a run of IFS white space, around at most one other IFS character. Only the other kind ends an empty field. */
export function split(pieces: Piece[], ifs: string): Piece[][] {
  const separators = new RegExp(`[${[...new Set(ifs)].join('').replace(/[-\\\]^]/g, '\\$&')}]`, 'g');
  const fields: Piece[][] = [];
  let field: Piece[] = [];
  let endedByBlank = false;
  const end = (blank: boolean): void => {
    const ends = field.length > 0 || !(blank || endedByBlank);
    if (ends) checkFieldCount(fields.push(field));
    endedByBlank = blank && (ends || endedByBlank);
    field = [];
  };
  for (const { kind, text } of pieces) {
    if (kind === 'break') {
      end(true);
      endedByBlank = false;
      continue;
    }
    let from = 0;
    for (const { 0: separator, index } of kind === 'expansion' ? text.matchAll(separators) : []) {
      if (index > from) field.push({ kind, text: text.slice(from, index) });
      end(isBlankIn(ifs, separator));
      from = index + 1;
    }
    if (from < text.length || kind === 'quoted') field.push({ kind, text: text.slice(from) });
  }
  end(true);
  return fields;
}
