// The menu of a `select` loop.
import type { Select } from 'unbash';
import { lines, right } from '../base/text.ts';
import { type Environment, write } from './environment.ts';
import { expandWords } from './expand.ts';

/** Gives the step before each turn: it asks for a choice, and is false at the end of the input. */
export async function selection(env: Environment, node: Select): Promise<() => Promise<boolean>> {
  const { variables, positional } = env.state;
  const words = node.wordlist ? await expandWords(env, node.wordlist) : positional.slice(1);
  const menu = lines(words.map((word, index) => `${right(index + 1, String(words.length).length)}) ${word}`));
  let reply = '';
  return async () => {
    if (words.length === 0) return false;
    do {
      if (!reply) await write(env, env.stderr, menu);
      if (env.session.terminal) await write(env, env.stderr, variables.get('PS3') ?? '#? ');
      const line = await env.stdin.readLine(env.signal);
      if (line === undefined) return false;
      reply = line.trim();
    } while (!reply);
    variables.set('REPLY', reply);
    variables.set(node.name.value, (/^\d+$/.test(reply) && words[Number(reply) - 1]) || '');
    return true;
  };
}
