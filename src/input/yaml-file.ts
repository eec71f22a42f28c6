// Users' YAML and JSON files. An error names the line and the field.
import { Document, isNode, isScalar, LineCounter, parseAllDocuments } from 'yaml';
import { en } from 'zod/locales';
import { config, toJSONSchema, type ZodMiniType } from 'zod/mini';
import { messageOf, UserError } from '../base/errors.ts';
import { withoutFence } from './fence.ts';
import { type Refuse, respell } from './spellings.ts';

export type FieldPath = readonly PropertyKey[];

export interface YamlFile<T> {
  value: T;
  /** Runs a further check; its failure is reported at that field. */
  at<R>(field: FieldPath, check: () => R): R;
  error(field: FieldPath, message: string): UserError;
}

/** `path` is only for messages. */
export function readYaml<T>(path: string, content: string, schema: ZodMiniType<T>): YamlFile<T> {
  const lineCounter = new LineCounter();
  const text = withoutFence(path, content.replaceAll('\u00a0', ' '));
  const lineAt = (offset: number): string => `${path}, line ${lineCounter.linePos(offset).line}`;
  const [document = new Document(null), second] = parseAllDocuments(text, {
    lineCounter,
    intAsBigInt: true,
    prettyErrors: false,
    logLevel: 'silent',
  }).filter(({ contents, errors }) => errors.length > 0 || !isScalar(contents) || contents.source !== '');
  if (second) throw new UserError(`${lineAt(second.range[0])}: a second document starts here; remove the --- line`);
  const error = (field: FieldPath, message: string): UserError => {
    const nodes = field.map((_, cut) => document.getIn(field.slice(0, field.length - cut), true));
    const offset = nodes.find(isNode)?.range?.[0] ?? 0;
    return new UserError(
      `${lineAt(offset)}${field.length ? `, field ${field.map(String).join('.')}` : ''}: ${message}`,
    );
  };
  const at = <R>(field: FieldPath, check: () => R): R => {
    try {
      return check();
    } catch (failure) {
      throw error(field, messageOf(failure));
    }
  };
  const [broken] = document.errors;
  if (broken) throw new UserError(`${lineAt(broken.pos[0])}: ${broken.message}`);

  const refuse: Refuse = (node, problem) => new UserError(`${lineAt(node.range?.[0] ?? 0)}: ${problem}`);
  respell(document.contents, toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }), refuse);
  config(en());
  const result = schema.safeParse(at([], () => document.toJS()));
  if (result.success) return { value: result.data, at, error };
  const { issues } = result.error;
  const issue = issues.find((one) => one.code === 'unrecognized_keys') ?? issues[0];
  if (issue.code === 'unrecognized_keys') throw error([...issue.path, issue.keys[0]], 'there is no such field');
  if (issue.path.length > 0 && !document.hasIn(issue.path)) throw error(issue.path, 'it is required');
  throw error(issue.path, (document.getIn(issue.path) ?? null) === null ? 'it is empty' : issue.message);
}
