// find. Files have no owners here, so tests of those are refused.

import { baseName, pathWithin } from '../../base/paths.ts';
import { parseChoice } from '../../base/sizes.ts';
import { printable } from '../../base/text.ts';
import { longLine, sizeOf } from '../../commands/files/file-commands.ts';
import { misuse, notSimulated } from '../../commands/flags.ts';
import type { Entry } from '../../partition/files.ts';
import type { ShellContext } from '../environment.ts';
import { matcher } from '../patterns.ts';
import { runProgram } from './runners.ts';

interface Visit {
  path: string;
  entry: Entry;
  pruned: boolean;
}

type Test = (visit: Visit) => Promise<boolean> | boolean;

const TYPES = { folder: 'd', device: 'c', text: 'f', data: 'f' };

class Expression {
  /** Whether it prints or runs something itself. */
  acts = false;
  /** Commands that end in +, with the paths gathered for each. */
  readonly batches: { words: string[]; paths: string[] }[] = [];
  readonly test: Test;

  constructor(
    private readonly context: ShellContext,
    private readonly words: string[],
  ) {
    this.test = words.length > 0 ? this.alternatives() : () => true;
    if (words.length > 0) throw misuse(context, `Unexpected parameter: ${words[0]}`);
  }

  private accept(word: string): boolean {
    return this.words[0] === word && this.words.shift() !== undefined;
  }

  private argument(): string {
    const word = this.words.shift();
    if (word === undefined) throw misuse(this.context, 'A parameter is missing.');
    return word;
  }

  private alternatives(): Test {
    const first = this.sequence();
    const rest = this.accept('-o') ? this.alternatives() : undefined;
    return rest ? async (visit) => (await first(visit)) || rest(visit) : first;
  }

  private sequence(): Test {
    const first = this.primary();
    const rest = this.accept('-a') || ![undefined, '-o', ')'].includes(this.words[0]) ? this.sequence() : undefined;
    return rest ? async (visit) => (await first(visit)) && rest(visit) : first;
  }

  private primary(): Test {
    const word = this.argument();
    const { context } = this;
    this.acts ||= ['-print', '-ls', '-exec'].includes(word);
    if (word === '!') {
      const inner = this.primary();
      return async (visit) => !(await inner(visit));
    }
    if (word === '(') {
      const inner = this.alternatives();
      if (!this.accept(')')) throw misuse(context, 'A ) is missing.');
      return inner;
    }
    if (word === '-name' || word === '-path') {
      const matches = matcher(this.argument().replace(/[()|&]/g, '\\$&'));
      return ({ path }) => matches(word === '-name' ? baseName(path) : path);
    }
    if (word === '-type') {
      const type = parseChoice(this.argument(), word, [...'fdcblps']);
      return ({ entry }) => TYPES[entry.kind] === type;
    }
    if (word === '-size') return this.size();
    if (word === '-mtime' || word === '-mmin') return this.age(word);
    if (word === '-newer') {
      const { modified } = context.files.status(this.argument());
      return ({ path }) => context.files.status(path).modified > modified;
    }
    if (word === '-exec') return this.command();
    if (word === '-prune') return (visit) => Object.assign(visit, { pruned: true }).pruned;
    if (word === '-print') return ({ path }) => context.out(`${path}\n`).then(() => true);
    if (word === '-ls') return ({ path, entry }) => context.out(`${longLine(context, path, entry)}\n`).then(() => true);
    throw word.startsWith('-') ? notSimulated(word) : misuse(context, `Unexpected parameter: ${word}`);
  }

  private size(): Test {
    const word = this.argument();
    const [, sign, digits, unit] = /^([-+]?)(\d+)(c?)$/.exec(word) ?? [];
    if (!digits) throw misuse(this.context, `-size takes blocks, or bytes with c, not ${word}.`);
    return ({ entry }) =>
      Math.sign(Math.ceil(sizeOf(entry) / (unit ? 1 : 512)) - Number(digits)) ===
      Number(`${sign}${Number(sign !== '')}`);
  }

  private age(test: string): Test {
    const word = this.argument();
    const [, sign, digits] = /^([-+]?)(\d+)$/.exec(word) ?? [];
    if (!digits) throw misuse(this.context, `${test} takes a number, not ${word}.`);
    const { files, partition } = this.context;
    const [now, unit] = [partition.date().getTime(), test === '-mmin' ? 60_000 : 86_400_000];
    return ({ path }) =>
      Math.sign(Math.floor((now - files.status(path).modified) / unit) - Number(digits)) ===
      Number(`${sign}${Number(sign !== '')}`);
  }

  private command(): Test {
    const words: string[] = [];
    while (!this.accept(';')) {
      if (words.at(-1) === '{}' && this.accept('+')) {
        const paths: string[] = [];
        this.batches.push({ words: words.slice(0, -1), paths });
        return ({ path }) => paths.push(path) > 0;
      }
      words.push(this.argument());
    }
    if (words.length === 0) throw misuse(this.context, '-exec needs a command.');
    return async ({ path }) =>
      (await runProgram(
        this.context.env,
        words.map((word) => word.replaceAll('{}', () => path)),
      )) === 0;
  }
}

export async function find(context: ShellContext): Promise<number> {
  const { args, files } = context;
  const start = args.findIndex((word) => /^(-.|[!(]$)/.test(word));
  const roots = start < 0 ? args : args.slice(0, start);
  if (roots.length === 0) throw misuse(context, 'A path is required.');
  const words = args.slice(roots.length);
  const ownDevice = words.includes('-xdev');
  const expression = new Expression(
    context,
    words.filter((word) => word !== '-xdev'),
  );
  const walk = async (path: string, isRoot: boolean): Promise<void> => {
    const entry = files.find(path);
    if (!entry) return;
    const visit = { path, entry, pruned: false };
    if ((await expression.test(visit)) && !expression.acts) await context.out(`${path}\n`);
    await context.pace(1);
    const isMountPoint = context.m.fileSystems.some(({ mountPoint }) => mountPoint === files.resolve(path));
    if (entry.kind !== 'folder' || visit.pruned || (ownDevice && isMountPoint && !isRoot)) return;
    for (const name of files.list(path)) await walk(pathWithin(path, name), false);
  };
  let status = 0;
  for (const root of roots) {
    if (files.find(root)) await walk(root, true);
    else
      status = await context
        .err(`find: 0652-010 The starting directory ${printable(root)} is not valid.\n`)
        .then(() => 1);
  }
  for (const batch of expression.batches.filter(({ paths }) => paths.length > 0))
    if ((await runProgram(context.env, [...batch.words, ...batch.paths])) !== 0) status = 1;
  return status;
}
