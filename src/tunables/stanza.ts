// The stanza format of the files in /etc/tunables.

export interface Entry {
  value: string;
  comment?: string;
}

export type Stanzas = Map<string, Map<string, Entry>>;

export interface StanzaFile {
  stanzas: Stanzas;
  /** Lines that are neither a stanza's name nor one of its entries. */
  malformed: { line: number; text: string }[];
}

const HEADING = /^(\w+) ?:$/;
const ENTRY = /^([\w%]+) ?= ?(?:"([^"]*)"|([^\s"]+))$/;

/** The first occurrence of a stanza, or of a name within it, wins. */
export function parseStanzas(text: string): StanzaFile {
  const file: StanzaFile = { stanzas: new Map(), malformed: [] };
  let entries: Map<string, Entry> | undefined;
  for (const [index, raw] of text.split('\n').entries()) {
    const [code, ...comment] = raw.split('#');
    const line = code.replace(/\s+/g, ' ').trim();
    if (!line) continue;
    const heading = HEADING.exec(line);
    const entry = ENTRY.exec(line);
    if (heading) {
      entries = new Map();
      if (!file.stanzas.has(heading[1])) file.stanzas.set(heading[1], entries);
    } else if (!entry || !entries) file.malformed.push({ line: index + 1, text: line.slice(0, 60) });
    else if (!entries.has(entry[1])) {
      entries.set(entry[1], { value: entry[2] ?? entry[3], comment: comment.join('#').trim() || undefined });
    }
  }
  return file;
}

const formatEntry = (name: string, { value, comment }: Entry): string =>
  `\t${name} = "${value}"${comment ? `\t# ${comment}` : ''}`;

export function formatStanzas(stanzas: Stanzas): string {
  const blocks = [...stanzas].map(([stanza, entries]) =>
    [`${stanza}:`, ...[...entries].map(([name, entry]) => formatEntry(name, entry)), ''].join('\n'),
  );
  return blocks.join('\n');
}

/** Sets entries of one stanza (undefined removes one), and leaves every other line as the user wrote it. */
export function editStanza(text: string, stanza: string, values: ReadonlyMap<string, string | undefined>): string {
  const rows = text ? text.replace(/\n$/, '').split('\n') : [];
  const headingOf = (row: string): string | undefined => HEADING.exec(row.split('#')[0].trim())?.[1];
  let start = rows.findIndex((row) => headingOf(row) === stanza);
  if (start < 0) start = rows.push(...(rows.length ? [''] : []), `${stanza}:`) - 1;
  let end = start + 1;
  while (end < rows.length && !headingOf(rows[end])) end++;
  while (end > start + 1 && !rows[end - 1].trim()) end--;
  const kept = rows.slice(start + 1, end).filter((row) => !values.has(row.split('=')[0].trim()));
  const added = [...values].flatMap(([name, value]) => (value === undefined ? [] : [formatEntry(name, { value })]));
  return `${[...rows.slice(0, start + 1), ...kept, ...added, ...rows.slice(end)].join('\n')}\n`;
}
