// The Markdown fence that comes with a file copied from a wiki or a chat.
import { UserError } from '../base/errors.ts';

const FENCE = /^(\s*)(?:`{3,}|~{3,})[^`]*$/;

/** The fence's lines are left blank, so that the rest keep their numbers. `path` is only for messages. */
export function withoutFence(path: string, text: string): string {
  const rows = text.split('\n');
  const filled = rows.flatMap((row, index) => (/^\s*(#|$)/.test(row) ? [] : index));
  const depth = FENCE.exec(rows[filled[0]] ?? '')?.[1].length ?? 0;
  // One that is indented further is part of a text, such as a drill's ticket.
  const fences = filled.filter((index) => (FENCE.exec(rows[index])?.[1].length ?? depth + 1) <= depth);
  if (fences.length === 0) return text;
  const [opening, closing = rows.length] = fences;
  const outside = filled.find((index) => index < opening || index > closing);
  if (outside !== undefined)
    throw new UserError(`${path}, line ${outside + 1}: this is outside the Markdown fence; remove it, or the fence`);
  const indent = new RegExp(`^ {0,${depth}}`);
  return rows.map((row, index) => (fences.includes(index) ? '' : row.replace(indent, ''))).join('\n');
}
