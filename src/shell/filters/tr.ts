import { UserError } from '../../base/errors.ts';
import { misuse, notSimulated, parseCall } from '../../commands/flags.ts';
import { bracketTest } from '../brackets.ts';
import { interpretEscapes } from './format.ts';
import { chunks, filter } from './input.ts';

const codes = (from: number, to: number): string =>
  String.fromCharCode(...Array.from({ length: to - from + 1 }, (_, index) => from + index));

function expandSet(text: string): string[] {
  if (/\[.\*\d*\]|\[=.=\]/.test(text)) throw notSimulated(`the set ${text}`);
  const expanded = interpretEscapes(text).replace(
    /(\[:\w+:\])|([^-])-(.)/gs,
    (whole, named?: string, from = '', to = '') => {
      if (named) return [...codes(0, 127)].filter(bracketTest(`[${named}]`)).join('');
      if (to < from) throw new UserError(`the range ${whole} runs backwards`);
      return codes(from.charCodeAt(0), to.charCodeAt(0));
    },
  );
  return [...expanded];
}

export const tr = filter(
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
    const inFirst = (character: string): boolean => first.includes(character) !== complement;
    const squeezed = second ? (character: string) => second.includes(character) : inFirst;
    let last = '';
    for await (const text of chunks(context, [])) {
      let result = '';
      for (const original of text) {
        const chosen = inFirst(original);
        if (chosen && deletes) continue;
        const character =
          chosen && second ? (second[first.lastIndexOf(original)] ?? second[second.length - 1]) : original;
        if (!(squeezes && character === last && squeezed(character))) result += character;
        last = character;
      }
      await context.out(result);
    }
  },
);
