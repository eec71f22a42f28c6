// Reads a YAML document as its author meant it. What a field should hold decides how its text is taken, so that
// `hostname: 007` is a name, `auto: no` is false, `Memory:` is `memory:`, and an empty optional field is left out.
import { isMap, isScalar, isSeq, type Node, type Scalar } from 'yaml';
import type { core } from 'zod/mini';
import { lookup } from '../base/text.ts';

type Shape = core.JSONSchema.JSONSchema;
export type Refuse = (node: Node, problem: string) => Error;

const SWITCHES: Record<string, boolean> = {
  yes: true,
  y: true,
  on: true,
  true: true,
  no: false,
  n: false,
  off: false,
  false: false,
};

const folded = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
const shapeOf = (shape: unknown): Shape => (typeof shape === 'object' && shape ? (shape as Shape) : {});
const isEmpty = (node: unknown): boolean => (isScalar(node) ? node.value : node) === null;
const isExact = (value: bigint): boolean => Number.isSafeInteger(Number(value));

function meaningOf(node: Scalar, shape: Shape, refuse: Refuse): unknown {
  const { value, source = String(value) } = node;
  if (value === null) return value;
  if (shape.type === 'string') return shape.enum?.find((choice) => choice === source.toLowerCase()) ?? source;
  if (shape.type === 'boolean') return lookup(SWITCHES, source.toLowerCase()) ?? value;
  const numeric = shape.type === 'number' || shape.type === 'integer';
  if (numeric && typeof value === 'string' && /^\d{1,15}(\.\d+)? ?%?$/.test(value)) return Number.parseFloat(value);
  if (typeof value === 'bigint' && (isExact(value) || !numeric)) return isExact(value) ? Number(value) : String(value);
  if (typeof value !== 'string' && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER)
    throw refuse(node, `${source} is too large to be read exactly`);
  return value;
}

/** Changes the document's nodes in place, so that later errors still find their lines. */
export function respell(node: unknown, shape: Shape, refuse: Refuse): void {
  if (isScalar(node)) node.value = meaningOf(node, shape, refuse);
  else if (isSeq(node)) {
    for (const [index, item] of node.items.entries())
      respell(item, shapeOf(shape.prefixItems?.[index] ?? shape.items), refuse);
  } else if (isMap(node)) {
    const fields = Object.keys(shape.properties ?? {});
    const seen = new Set<string>();
    for (const { key, value } of node.items) {
      if (!isScalar(key)) continue;
      const written = key.source ?? String(key.value);
      const name = fields.find((field) => folded(field) === folded(written)) ?? written;
      if (seen.has(name)) throw refuse(key, `${name} is given twice`);
      seen.add(name);
      key.value = name;
      respell(value, shapeOf(lookup(shape.properties ?? {}, name) ?? shape.additionalProperties), refuse);
    }
    const optional: unknown[] = fields.filter((field) => !shape.required?.includes(field));
    node.items = node.items.filter(
      ({ key, value }) => !(isScalar(key) && optional.includes(key.value) && isEmpty(value)),
    );
  }
}
