import { bracketTest } from '../../base/brackets.ts';
import { UserError } from '../../base/errors.ts';
import { program } from '../command.ts';
import { misuse, notSimulated, parseCall } from '../flags.ts';
import { interpretEscapes } from './format.ts';
import { chunks } from './input.ts';

const codes = (from: number, to: number): string =>
  String.fromCharCode(...Array.from({ length: to - from + 1 }, (_, index) => from + index));

const LONGEST_SET = 65_536;

function expandSet(text: string): string[] {
  if (/\[.\*\d*\]|\[=.=\]/.test(text)) throw notSimulated(`the set ${text}`);
  const items = text.match(/\[:\w+:\]|\\[0-7]{1,3}|\\.|./gsu) ?? [];
  const meaning = (item: string): string =>
    item.length > 1 && item[0] === '\\' ? (interpretEscapes(item).at(-1) ?? '') : item;
  let set = '';
  for (let at = 0; at < items.length; at++) {
    const first = meaning(items[at]);
    if (/^\[:/.test(first)) set += [...codes(0, 127)].filter(bracketTest(`[${first}]`)).join('');
    else if (items[at + 1] === '-' && at + 2 < items.length) {
      at += 2;
      const last = meaning(items[at]);
      if (last < first) throw new UserError(`the range ${first}-${last} runs backwards`);
      set += codes(first.charCodeAt(0), last.charCodeAt(0));
    } else set += first;
    if (set.length > LONGEST_SET) throw new UserError(`a set may have at most ${LONGEST_SET} characters`);
  }
  return [...set];
}

export const tr = program(
  'tr',
  '[-c] [-d] [-s] Set1 [Set2]',
  'translate, delete or squeeze characters',
  async (context) => {
    const flags = parseCall(context, 'cds', 'AC', 1, 2);
    const [first, second] = flags.operands.map(expandSet);
    const [deletes, squeezes, complement] = [...'dsc'].map(flags.has);
    const needsSecond = deletes === squeezes;
    if (second ? deletes && !squeezes : needsSecond)
      throw misuse(context, `Give ${needsSecond ? 'two sets' : 'one set'}.`);
    if (second?.length === 0 && !deletes) throw misuse(context, 'The second set is empty.');
    const inFirst = new Set(first);
    const sources = complement ? [...codes(0, 255)].filter((character) => !inFirst.has(character)) : first;
    const targets = new Map(sources.map((character, index) => [character, second?.[index]]));
    const squeezed = second ? new Set(second) : undefined;
    let last = '';
    for await (const text of chunks(context, [])) {
      let result = '';
      for (const original of text) {
        const chosen = inFirst.has(original) !== complement;
        if (chosen && deletes) continue;
        const character = chosen && second ? (targets.get(original) ?? second[second.length - 1]) : original;
        if (!(squeezes && character === last && (squeezed?.has(character) ?? chosen))) result += character;
        last = character;
      }
      await context.out(result);
    }
  },
);
