// Reads `# type: ignore[a, b]` and `# mypy: ignore[a, b]` out of the comments that the parser has passed.
//
// A comment is cut into parts at each `#`, so `# noqa  # type: ignore  # why` has three. Python's parser looks at the
// first part, or at the one after a type; the native parser looks at all of them.

import type { Span } from "../text/span";
import { NO_ITEMS, type Parser } from "./parser";
import { lineEndAt, typeCommentContent } from "./skim";
import type { IgnoreComment, ParsedFile } from "./tree";

export const MALFORMED_IGNORE_COMMENT =
  'Write an ignore comment as "# type: ignore[code]", and put any reason after another "#"';
export const MYPY_CODE_PREFIX = "mypy:";

const PYTHON_DIRECTIVE = /^#\s*(type):\s*ignore(?![A-Za-z\d\u0080-\uffff])(.*)$/s;
const NATIVE_DIRECTIVE = /^#\s*(type|mypy):\s*ignore(?=[\s[]|$)(.*)$/s;
const CODE_LIST = /^\s*(?:\[([^\]]*)\]\s*)?$/;
/** The slash is for the codes of Eider's plugins. */
const NATIVE_CODE = /^[\w:/-]+$/;

interface Directive extends Span {
  readonly tool: string;
  /** What follows the word `ignore`. */
  readonly rest: string;
}

interface Found {
  readonly ignoreComments: IgnoreComment[];
  readonly wordyIgnoreComments: IgnoreComment[];
}

export function collectIgnoreComments(parser: Parser, firstStatement: number): Pick<ParsedFile, keyof Found> {
  const found: Found = { ignoreComments: [], wordyIgnoreComments: [] };
  // The scanner reads a stretch again where it gives up on an open bracket.
  for (const hash of new Set(parser.directiveComments)) {
    const tools = new Set<string>();
    const onLine: IgnoreComment[] = [];
    for (const directive of directivesIn(parser, hash)) {
      if (tools.has(directive.tool)) {
        parser.report(`A line can have only one "# ${directive.tool}: ignore". Merge them`, directive, false);
        continue;
      }
      tools.add(directive.tool);
      const comment = readDirective(parser, directive, found);
      // Before it took effect on a line, `# mypy: ignore` already did at the top of a file.
      const counts = directive.tool === "type" || parser.dialect.hasMypyIgnores || hash < firstStatement;
      if (comment !== undefined && counts) onLine.push(comment);
    }
    if (parser.dialect.hasMypyIgnores) reportRepeatedCode(parser, onLine);
    found.ignoreComments.push(...onLine);
  }
  return found;
}

function directivesIn({ text, dialect }: Parser, hash: number): Directive[] {
  const end = lineEndAt(text, hash, text.length);
  const parts = [...text.slice(hash, end).matchAll(/#+[^#]*/g)];
  const directives = parts.flatMap(({ 0: part, index }) => {
    const match = (dialect.isNative ? NATIVE_DIRECTIVE : PYTHON_DIRECTIVE).exec(part);
    return match ? { start: hash + index, end, tool: match[1], rest: match[2] } : [];
  });
  if (hash === 0 && text.startsWith("#!")) return [];
  const isLeading = directives[0]?.start === hash;
  if (dialect.hasMypyIgnores || (dialect.isNative && isLeading)) return directives;
  const followsType = typeCommentContent(text, hash, end) >= 0 && directives[0]?.start === hash + parts[1]?.index;
  return isLeading || followsType ? directives.slice(0, 1) : [];
}

function readDirective(parser: Parser, { start, end, tool, rest }: Directive, found: Found): IgnoreComment | undefined {
  const { isNative, hasMypyIgnores } = parser.dialect;
  const list = CODE_LIST.exec(rest);
  const written = (list?.[1]?.split(",") ?? []).map((code) => code.trim()).filter((code) => code !== "");
  if (list === null && !rest.trimStart().startsWith("[")) {
    found.wordyIgnoreComments.push({ start, end, codes: NO_ITEMS, markedCodes: NO_ITEMS });
    return undefined;
  }
  if (list === null || (isNative && !written.every((code) => NATIVE_CODE.test(code)))) {
    parser.report(MALFORMED_IGNORE_COMMENT, { start, end }, false);
    return undefined;
  }
  if (!hasMypyIgnores) return { start, end, codes: written, markedCodes: NO_ITEMS };
  const hasPrefix = (code: string): boolean => code.startsWith(MYPY_CODE_PREFIX);
  if (tool === "mypy" && written.some(hasPrefix))
    parser.report('A code in "# mypy: ignore" takes no "mypy:" before it', { start, end }, false, "misc");
  const codes = written.map((code) => (hasPrefix(code) ? code.slice(MYPY_CODE_PREFIX.length) : code));
  return { start, end, codes, markedCodes: codes.filter((_, index) => tool === "mypy" || hasPrefix(written[index])) };
}

function reportRepeatedCode(parser: Parser, comments: readonly IgnoreComment[]): void {
  const seen = new Set<string>();
  for (const comment of comments) {
    for (const code of comment.codes) {
      if (seen.has(code)) parser.report(`This line ignores "${code}" twice`, comment, false, "misc");
      seen.add(code);
    }
  }
}
