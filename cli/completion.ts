// A completion script with the words in it, so that Tab does not have to start Node.

import { parseChoice } from '../src/base/sizes.ts';
import { lines } from '../src/base/text.ts';
import { asUsage } from '../src/link/start-options.ts';
import { SYSTEMS } from '../src/machine/spec.ts';
import { nodeHost } from '../src/node/host.ts';
import { builtIn } from '../src/store/built-in.ts';
import { LEVEL_NAMES } from '../src/tunables/levels.ts';
import { print } from './process.ts';
import type { Given, Subcommand } from './subcommand.ts';

const names = (folder: Parameters<typeof builtIn>[1]): string[] => [...builtIn(nodeHost, folder).keys()];

function flagsOf({ options, usage }: Subcommand): string[] {
  const declared = Object.keys(options).map((name) => `${name.length > 1 ? '--' : '-'}${name}`);
  return [...new Set([...declared, ...(usage.match(/--[a-z][a-z-]*/g) ?? []), '--help'])];
}

export function printCompletion(
  { words: [shell = 'bash'] }: Given,
  main: Subcommand,
  subcommands: Record<string, Subcommand>,
): void {
  asUsage(() => parseChoice(shell, 'completion', ['bash', 'zsh']));
  const choice = (pattern: string, words: readonly string[]): string => `    ${pattern}) words='${words.join(' ')}' ;;`;
  print(
    lines([
      'if [ -n "${ZSH_VERSION-}" ]; then autoload -U +X bashcompinit && bashcompinit; fi',
      '_aixsim() {',
      '  local words',
      '  case "${COMP_WORDS[COMP_CWORD-1]}" in',
      choice('--level', LEVEL_NAMES),
      choice('--system', SYSTEMS),
      choice('--machine', names('machines')),
      choice('run', names('examples')),
      choice('drill', ['list', 'random', ...names('drills')]),
      `    --profile | show | copy | delete | diff | export) words=$(aixsim profile list --json 2>/dev/null | sed -n 's/.*"name": "\\(.*\\)".*/\\1/p') ;;`,
      '  esac',
      '  [ -n "$words" ] || case " ${COMP_WORDS[*]:0:COMP_CWORD} " in',
      ...Object.entries(subcommands).map(([name, entry]) =>
        choice(`*' ${name} '*`, [...(entry.choices ?? []), ...flagsOf(entry)]),
      ),
      choice('*', [...Object.keys(subcommands), ...flagsOf(main)]),
      '  esac',
      '  COMPREPLY=($(compgen -W "$words" -- "${COMP_WORDS[COMP_CWORD]}"))',
      '}',
      'complete -o default -F _aixsim aixsim',
    ]),
  );
}
