// Reads the command line with yargs, and runs what it names.
import { readFileSync } from 'node:fs';
import yargs from 'yargs';
import { UsageError } from '../src/base/errors.ts';
import { lines, lookup, table, wrap } from '../src/base/text.ts';
import { packagePath } from '../src/node/package-files.ts';
import { print } from './process.ts';
import type { Given, Subcommand } from './subcommand.ts';
import { SHELL, SUBCOMMANDS } from './subcommand-table.ts';

/** Stands for a lone `-`, which yargs would not take as an option's value or keep as a word everywhere. */
const DASH = '\0-';

/** Machine options may come before a subcommand's name. Returns the place of the first word that is not one. */
function firstWord(args: string[]): number {
  let at = 0;
  while (args[at]?.startsWith('-') && !['-', '--'].includes(args[at]))
    at += lookup(SHELL.options, args[at].replace(/^--?/, '')) ? 2 : 1;
  return at;
}

function parserFor(name: string, subcommand: Subcommand) {
  const { usage, summary, notes = '', examples, options } = subcommand;
  const others = name
    ? []
    : [
        '',
        'Subcommands (each has its own --help):',
        ...table(
          Object.entries(SUBCOMMANDS).map(([other, entry]) => [`  ${other}`, entry.summary]),
          2,
        ),
      ];
  const shown = examples.flatMap(([command, what]) => [`  ${command}`, `      ${what}`]);
  const about = lines([
    `Usage: aixsim ${name} ${usage}`.replace('  ', ' '),
    '',
    `${summary[0].toUpperCase()}${summary.slice(1)}.`,
    ...notes.split('\n').flatMap((note) => wrap(note)),
    ...others,
  ]);
  const parser = yargs()
    .locale('en')
    .parserConfiguration({
      'camel-case-expansion': false,
      'populate--': true,
      'parse-positional-numbers': false,
      'boolean-negation': false,
      'dot-notation': false,
    })
    .options(options)
    .help(false)
    .version(false)
    .options({
      help: { type: 'boolean', alias: 'h', describe: 'show this help' },
      version: { type: 'boolean', describe: 'show the version' },
    })
    .wrap(80)
    .strictOptions()
    .fail((message) => {
      throw new UsageError(`${message}; see aixsim ${name} --help`.replace('  ', ' '));
    });
  return { parser, help: async () => `${about}\n${await parser.getHelp()}\n\nExamples:\n${lines(shown)}` };
}

function givenBy(parsed: Record<string, unknown>): Given {
  const all = (name: string): string[] =>
    [parsed[name] ?? []].flat().map((word) => (word === DASH ? '-' : String(word)));
  const text = Object.fromEntries(Object.keys(parsed).map((name) => [name, all(name).at(-1)]));
  return { words: all('_'), rest: all('--'), text, all, has: (name) => parsed[name] === true };
}

export async function runSubcommand(args: string[]): Promise<number> {
  const at = firstWord(args);
  const name = lookup(SUBCOMMANDS, args[at] ?? '') ? args[at] : '';
  const subcommand = lookup(SUBCOMMANDS, name) ?? SHELL;
  // Everything after a script's name is the script's.
  const own = name ? args.toSpliced(at, 1) : args[at] === '--' ? args : args.toSpliced(at, 0, '--');
  const options = own.slice(0, own.includes('--') ? own.indexOf('--') : undefined);
  const { parser, help } = parserFor(name, subcommand);
  if (options.includes('--help') || options.includes('-h') || (!name && args[at] === 'help')) print(await help());
  else if (options.includes('--version'))
    print(`${JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version}\n`);
  else {
    const given = givenBy(
      subcommand.raw
        ? { _: [...args.slice(at + 1), ...args.slice(0, at)] }
        : parser.parseSync(own.map((word) => (word === '-' ? DASH : word))),
    );
    if (given.all('c').length > 1) throw new UsageError('give -c once; a ; separates commands');
    const [least, most] = subcommand.words;
    if (name !== 'exec') given.words.push(...given.rest);
    if (given.words.length < least || given.words.length > most)
      throw new UsageError(`usage: aixsim ${name} ${subcommand.usage}`);
    const status = await (await subcommand.load())(given);
    return typeof status === 'number' ? status : 0;
  }
  return 0;
}
