// Parses the replacement fields of a `str.format` template.

export interface FormatField {
  /** A position or a keyword. Fields that leave it out are numbered in order. */
  readonly argument: string;
  /** What follows the argument, as in `.name[0]`. */
  readonly accessors: string;
  readonly conversion: string | undefined;
  readonly spec: string;
}

export type ParsedTemplate = { readonly fields: readonly FormatField[] } | { readonly problem: string };

const FIELD = /^([^.[!:]*)((?:\[[^\]]*\]|[^!:])*)(?:!([^:]))?(?::(.*))?$/s;

/** A field nested in the specification of another comes right after it. */
export function parseFormatTemplate(template: string): ParsedTemplate {
  const fields: FormatField[] = [];
  const problem = collectFields(template, fields, 0);
  if (problem !== undefined) return { problem };
  if (!fields.some(({ argument }) => argument === "")) return { fields };
  if (fields.some(({ argument }) => /^\d+$/.test(argument)))
    return { problem: "it mixes numbered and unnumbered fields" };
  let next = 0;
  return { fields: fields.map((field) => (field.argument === "" ? { ...field, argument: String(next++) } : field)) };
}

/** Returns what is wrong, if anything. */
function collectFields(text: string, fields: FormatField[], depth: number): string | undefined {
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character !== "{" && character !== "}") continue;
    if (text[index + 1] === character) {
      index++;
      continue;
    }
    if (character === "}") return 'a "}" has no "{"';
    const end = closingBrace(text, index);
    if (end < 0) return 'a "{" has no "}"';
    if (depth > 1) return "its fields are nested too deeply";
    const match = FIELD.exec(text.slice(index + 1, end));
    if (match === null) return "a field is malformed";
    const [, argument, accessors, conversion, spec = ""] = match;
    if (/[{}]/.test(argument)) return "the name of a field has a brace in it";
    fields.push({ argument, accessors, conversion, spec });
    const problem = collectFields(spec, fields, depth + 1);
    if (problem !== undefined) return problem;
    index = end;
  }
  return undefined;
}

function closingBrace(text: string, start: number): number {
  let open = 0;
  for (let index = start; index < text.length; index++) {
    if (text[index] === "{") open++;
    else if (text[index] === "}" && --open === 0) return index;
  }
  return -1;
}

export type FormatAccessor = { readonly attribute: string } | { readonly key: string };

/** Absent if the text is not a run of `.name` and `[key]`. */
export function parseFormatAccessors(text: string): FormatAccessor[] | undefined {
  const accessors: FormatAccessor[] = [];
  let length = 0;
  for (const [whole, attribute, key] of text.matchAll(/\.([\p{L}_][\p{L}\p{N}_]*)|\[([\p{L}\p{N}_]+)\]/guy)) {
    accessors.push(attribute === undefined ? { key } : { attribute });
    length += whole.length;
  }
  return length === text.length ? accessors : undefined;
}
