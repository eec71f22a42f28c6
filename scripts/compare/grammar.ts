// Draws text from a grammar. A rule is a list of alternatives, in which «name» stands for another rule. The first
// alternative of each rule must lead to an end, since it is the one taken when the text has grown deep enough.
import { below, seeded } from '../../src/base/random.ts';

const DEEPEST = 7;

/** Alternatives are separated by ¦ or by lines; ⏎ is a newline, and § a dollar sign. */
export function grammar(rules) {
  const choices = Object.fromEntries(
    Object.entries(rules).map(([name, text]) => [name, text.replace(/^\n/, '').split(/¦|\n */)]),
  );
  return (start, seed) => {
    const random = seeded(seed);
    const draw = (name, depth) =>
      choices[name][depth > DEEPEST ? 0 : below(random, choices[name].length)].replace(/«(\w+)»/g, (_, inner) =>
        draw(inner, depth + 1),
      );
    return draw(start, 0).replaceAll('⏎', '\n').replaceAll('§', '$').replaceAll('´', '`');
  };
}
