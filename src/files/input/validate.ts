import type { z } from 'zod';
import { InputError } from '../../errors.js';
import type { Place } from './place.js';
import { suggest } from './suggest.js';

const MAX_PROBLEMS_SHOWN = 5;
const KIND_NAMES: Record<string, string> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a section of keys',
  record: 'a section of keys',
};

/** The checked value, or an InputError with a line for each problem. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, place: Place): z.infer<Schema> {
  const { data, error } = schema.safeParse(value, { error: explain });
  if (!error) return data;
  const issues = error.issues.flatMap(withinMeantForm);
  // A misspelt key is the likely cause of any "missing" beside it.
  const unknownKeys = issues.filter(({ code }) => code === 'unrecognized_keys');
  const lines = (unknownKeys.length > 0 ? unknownKeys : issues).map((issue) =>
    place
      .at(...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : []))
      .describe(issue.message),
  );
  throw new InputError([...new Set(lines)].slice(0, MAX_PROBLEMS_SHOWN).join('\n'));
}

/** Where a key takes several forms and the value has just one of them, its problems are those within that form. */
function withinMeantForm(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isOtherForm = ({ code, path }: z.core.$ZodIssue): boolean =>
    path.length === 0 && ['invalid_type', 'invalid_value', 'invalid_union'].includes(code);
  const meant = issue.errors.filter((problems) => !problems.some(isOtherForm));
  if (meant.length !== 1) return [issue];
  return meant[0].flatMap((inner) => withinMeantForm({ ...inner, path: [...issue.path, ...inner.path] }));
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  const found = `, not ${show(issue.input)}`;
  switch (issue.code) {
    case 'unrecognized_keys':
      return `unknown key${unknownKey(issue.keys[0], (issue.inst as z.ZodObject).shape, Object(issue.input))}`;
    case 'invalid_type':
      return issue.input === undefined
        ? 'is missing'
        : `must be ${KIND_NAMES[issue.expected] ?? issue.expected}${found}`;
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') return 'is empty';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${show(issue.minimum)}${found}`;
    case 'too_big':
      if (issue.origin === 'array') return `holds more than the limit of ${show(issue.maximum)} items`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${show(issue.maximum)}${found}`;
    case 'invalid_value':
      return unknownChoice(issue.input, issue.values);
    case 'invalid_union': {
      const key = issue.discriminator;
      if (typeof key !== 'string') {
        if (issue.input === undefined) return 'is missing';
        return `cannot be ${show(issue.input)}. Give ${[...new Set(formsOf(issue.inst as z.ZodType))].join(', or ')}.`;
      }
      const choices = (issue.inst as z.ZodType)._zod.propValues?.[key] ?? [];
      return unknownChoice((issue.input as Record<string, unknown>)[key], [...choices]);
    }
    default:
      return undefined;
  }
}

function formsOf(schema: z.core.$ZodType): string[] {
  const { def, values } = (schema as z.core.$ZodTypes)._zod;
  if (values) return [...values].map(show);
  if (def.type === 'union') return def.options.flatMap(formsOf);
  if (def.type === 'pipe') return formsOf(def.in);
  if (def.type === 'object') return [`a section with ${Object.keys(def.shape).join(', ')}`];
  return [KIND_NAMES['format' in def && def.format === 'safeint' ? 'int' : def.type] ?? def.type];
}

/** The key may be misspelt, belong in a section below, or belong to another model. */
function unknownKey(key: string, shape: z.ZodRawShape, { model }: { model?: unknown }): string {
  const keysOf = (schema: unknown): string[] => {
    const { shape, innerType } = (schema as z.ZodType).def as { shape?: object; innerType?: unknown };
    return innerType ? keysOf(innerType) : Object.keys(shape ?? {});
  };
  const section = Object.keys(shape).find((name) => keysOf(shape[name]).includes(key));
  if (section) return `. Did you mean "${section}.${key}"?`;
  return `${typeof model === 'string' ? ` for the model ${show(model)}` : ''}. ${suggest(key, Object.keys(shape))}`;
}

function unknownChoice(value: unknown, choices: readonly unknown[]): string {
  const names = choices.filter((choice) => choice !== undefined).map(String);
  if (value === undefined) return `is missing. Choose from: ${names.join(', ')}.`;
  return `cannot be ${show(value)}. ${suggest(String(value), names)}`;
}

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a section';
  return String(value);
}
