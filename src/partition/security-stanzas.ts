// The stanza files of /etc/security. Unlike those of /etc/tunables they have * for comments, and no quotes.
import { UserError } from '../base/errors.ts';
import { lines } from '../base/text.ts';

export type SecurityStanzas = Map<string, Map<string, string>>;

const headingOf = (row: string): string | undefined => /^([\w.-]+):$/.exec(row.trim())?.[1];

function entryOf(row: string): [name: string, value: string] | undefined {
  const [, name, value] = /^(\w+)\s*=(.*)$/.exec(row.trim()) ?? [];
  return name ? [name, value.trim().replace(/^"(.*)"$/, '$1')] : undefined;
}

/** Stanzas of one name are joined, and the last value wins, so that >> can change one. */
export function parseSecurityStanzas(path: string, text: string): SecurityStanzas {
  const stanzas: SecurityStanzas = new Map();
  let name: string | undefined;
  for (const [index, row] of text.split('\n').entries()) {
    if (/^\s*([*#]|$)/.test(row)) continue;
    const [heading, entry] = [headingOf(row), entryOf(row)];
    if (heading) {
      name = heading;
      if (!stanzas.has(name)) stanzas.set(name, new Map());
    } else if (entry && name) stanzas.get(name)?.set(...entry);
    else {
      const where = `${path}: ${name ? `stanza ${name}, ` : ''}line ${index + 1}`;
      throw new UserError(`${where}: "${row.trim().slice(0, 60)}" is not "attribute = value" within a stanza`);
    }
  }
  return stanzas;
}

/** Sets one attribute, or with an empty value removes it. Every other line stays as it is. */
export function editSecurityStanza(text: string, stanza: string, attribute: string, value: string): string {
  const rows: string[] = [];
  let [name, at, isReplaced] = ['', -1, false];
  for (const row of text ? text.replace(/\n$/, '').split('\n') : []) {
    name = headingOf(row) ?? name;
    const isOld = name === stanza && entryOf(row)?.[0] === attribute;
    if (!isOld) rows.push(row);
    if (name === stanza && !isReplaced && (headingOf(row) || entryOf(row))) at = rows.length;
    isReplaced ||= isOld;
  }
  const added = `\t${attribute} = ${value}`;
  if (value && at >= 0) rows.splice(at, 0, added);
  else if (value) rows.push(...(rows.at(-1) ? [''] : []), `${stanza}:`, added, '');
  return lines(rows);
}
