// The quick fixes that add, narrow and remove ignore comments. Codes stay as they were written, other checkers' too.

import { isErrorCode } from "../../diagnostics/codes";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import type { Module } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { MYPY_CODE_PREFIX } from "../../syntax/ignore-comments";
import type { IgnoreComment } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { cursorAt } from "../source/cursor";
import type { Edit } from "../source/place";
import { insertionIn, lineEndAt, lineStartAt, moduleText } from "../source/place";
import type { QuickFix } from "./quick-fixes";

/** An ignore comment without any reason that follows it. */
interface Directive extends Span {
  readonly tool: string;
  readonly codes: readonly string[];
  /** One for each of `codes`, with any `mypy:` before it. */
  readonly written: readonly string[];
}

export function ignoreFixes(module: Module, { code, start, isBlocking, message }: Diagnostic): QuickFix[] {
  if (code === undefined || isBlocking || code === "internal-error") return [];
  const { text, ignoreComments } = moduleSyntax(module).file;
  const [from, to] = [lineStartAt(text, start), lineEndAt(text, start)];
  const directives = ignoreComments
    .filter((comment) => comment.start >= from && comment.start <= to)
    .flatMap((comment) => directiveOf(text, comment) ?? []);
  const title = `Ignore [${code}] on this line`;
  if (directives.length === 0) {
    const edit = newComment(module, from, to, code);
    return edit === undefined ? [] : [{ title, edits: [edit] }];
  }
  const first = directives.find(({ codes }) => codes.length === 0) ?? directives[0];
  if (code === "unused-ignore") return [unusedFix(module, directives, first, message)];
  if (code === "ignore-without-code") {
    const needed = /\[(.*)\]/.exec(message)?.[1].split(", ").filter(isErrorCode) ?? [];
    const edits = [rewrite(module, first, needed)];
    return needed.length === 0
      ? []
      : [{ title: "Add the error's code to the ignore comment", edits, isPreferred: true }];
  }
  const prefix = first.written.some((each) => each.startsWith(MYPY_CODE_PREFIX)) ? MYPY_CODE_PREFIX : "";
  return [{ title, edits: [rewrite(module, first, [...first.written, prefix + code])] }];
}

function directiveOf(text: string, { start, end, codes }: IgnoreComment): Directive | undefined {
  const match = /^#\s*(\w+):\s*ignore(?:\s*\[([^\]]*)\])?/.exec(text.slice(start, end));
  if (match === null) return undefined;
  const written = (match[2] ?? "").split(",").flatMap((code) => code.trim() || []);
  return { start, end: start + match[0].length, tool: match[1], codes, written };
}

function rewrite({ path }: Module, { start, end, tool }: Directive, codes: readonly string[]): Edit {
  return { path, start, end, text: `# ${tool}: ignore[${codes.join(", ")}]` };
}

/** The message names the unused codes, unless that would be all of `whole`. */
function unusedFix(module: Module, directives: readonly Directive[], whole: Directive, message: string): QuickFix {
  const changes = directives.flatMap((directive) => {
    const kept = directive.written.filter((_, index) => !message.includes(`"${directive.codes[index]}"`));
    return kept.length < directive.written.length ? { directive, kept } : [];
  });
  if (changes.length === 0) changes.push({ directive: whole, kept: [] });
  const keepsSome = changes.some(({ kept }) => kept.length > 0);
  return {
    title: keepsSome ? "Remove the unused codes" : "Remove the unused ignore comment",
    edits: changes.map(({ directive, kept }) =>
      kept.length > 0 ? rewrite(module, directive, kept) : removal(module, directive),
    ),
    isPreferred: true,
  };
}

/** Takes the spaces before the directive too, so a comment after it moves into its place. */
function removal(module: Module, { start, end }: Directive): Edit {
  const text = moduleText(module);
  const [from, to] = [lineStartAt(text, start), lineEndAt(text, start)];
  const isLast = text.slice(end, to).trim() === "";
  const kept = text.slice(from, start).trimEnd();
  return { path: module.path, start: from + kept.length, end: isLast ? to : end, text: "" };
}

function newComment(module: Module, from: number, to: number, code: string): Edit | undefined {
  const text = moduleText(module);
  const atEnd = cursorAt(module, to);
  if (atEnd.string !== undefined || text[to - 1] === "\\") return undefined;
  if (!atEnd.isInComment) return insertionIn(module, to, `  # type: ignore[${code}]`);
  // Only as the first comment of its line does an ignore comment count in every release.
  let at = text.indexOf("#", from);
  while (at >= 0 && !cursorAt(module, at + 1).isInComment) at = text.indexOf("#", at + 1);
  return insertionIn(module, at, `# type: ignore[${code}]  `);
}
