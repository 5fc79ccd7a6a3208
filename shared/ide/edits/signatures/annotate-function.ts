// The edits that annotate a function: its type comments become annotations, and what is still missing is proposed.
// The code action and `eider annotate` both come here.

import { decoratorName } from "../../../checking/functions/decorator-marks";
import { functionInfo } from "../../../declarations/functions/function-info";
import { annotationsOfFunction } from "../../../declarations/functions/signature";
import type { Module, Scope } from "../../../names/handles";
import { importedNames } from "../../../names/import-graph";
import { functionSyntax } from "../../../names/syntax-access";
import { dottedName } from "../../../syntax/shapes";
import { NodeKind } from "../../../syntax/tree";
import type { Span } from "../../../text/span";
import type { Type } from "../../../types/type";
import type { Analysis } from "../../analysis";
import type { Edit } from "../../source/place";
import { insertionIn, lineEndAt, lineStartAt, moduleText } from "../../source/place";
import { endOfParameters } from "../annotation";
import { ImportPlan } from "./import-plan";
import { Proposals } from "./proposals";
import { proposedParameters } from "./proposed-parameters";
import { proposedReturn } from "./proposed-returns";

/** A decorator from one of these reads annotations when it runs, so adding one would change the program. */
const ANNOTATION_READERS =
  /^(fastapi|typer|pydantic|beartype|typeguard|numba|torch|strawberry|litestar|ninja|cyclopts|discord|mcp|plum)$/;

/** The code action's edits, with their imports. */
export function annotateFunction(analysis: Analysis, definition: Scope): Edit[] {
  const imports = new ImportPlan(definition.module);
  const edits = signatureEdits(new Proposals(analysis, true), imports, definition);
  return [...edits, ...imports.edits()];
}

/** Whether annotating the function might change what the program does. */
export function hasAnnotationReader(definition: Scope): boolean {
  const { module, parent = definition } = definition;
  const { decorators } = functionSyntax(definition);
  const { appliedDecorators, isNoTypeCheck } = functionInfo(definition);
  if (isNoTypeCheck || appliedDecorators.length === 0) return isNoTypeCheck;
  return (
    appliedDecorators.some((index) => /(^|\.)register$/.test(dottedName(decorators[index]) ?? "")) ||
    appliedDecorators.some((index) =>
      ANNOTATION_READERS.test(decoratorName(parent, decorators[index])?.split(".")[0] ?? ""),
    ) ||
    [...importedNames(module)].some((name) => name !== module.fullName.split(".")[0] && ANNOTATION_READERS.test(name))
  );
}

export function signatureEdits(proposals: Proposals, imports: ImportPlan, definition: Scope): Edit[] {
  const { module, parent = definition } = definition;
  const node = functionSyntax(definition);
  const text = moduleText(module);
  const comment = node.signatureComment;
  const end = endOfParameters(module, node);
  let isContradictory = false;
  const written = annotationsOfFunction(definition, node, () => {
    isContradictory = true;
  });
  const isBroken = [...written.parameters, written.returns].some((type) => type?.kind === NodeKind.Invalid);
  if (end === undefined || isContradictory || isBroken) return [];

  const edits: Edit[] = comment ? [typeCommentRemoval(module, comment.start, comment.returns)] : [];
  const propose = (type: Type | undefined): string | undefined => type && imports.annotation(type, parent, node.start);
  for (const [index, { name, annotation, default: value }] of node.parameters.entries()) {
    const hash = annotation && typeCommentStart(text, name.end, annotation);
    if (annotation !== undefined && hash === undefined) continue;
    if (annotation !== undefined && hash !== undefined) edits.push(typeCommentRemoval(module, hash, annotation));
    const commented = written.parameters[index];
    const type = commented
      ? imports.uncommented(commented, parent, node.start)
      : propose(proposedParameters(proposals, definition).get(name.id));
    if (type === undefined) continue;
    const isTight = value !== undefined && /^=\S/.test(text.slice(name.end, name.end + 2));
    edits.push({
      ...insertionIn(module, name.end, `: ${type}${isTight ? " = " : ""}`),
      end: name.end + Number(isTight),
    });
  }
  if (node.returns !== undefined) return edits;
  const returns = comment
    ? imports.uncommented(comment.returns, parent, node.start)
    : propose(proposedReturn(proposals, definition));
  return returns === undefined ? edits : [...edits, insertionIn(module, end, ` -> ${returns}`)];
}

/** The `#` of the comment that holds the type, if a comment does. `from` is the end of the name that it is for. */
export function typeCommentStart(text: string, from: number, type: Span): number | undefined {
  const between = text.slice(from, type.start);
  const match = /^\s*:/.test(between) ? null : /#\s*type:[ \t(]*$/.exec(between);
  return match === null ? undefined : from + match.index;
}

/** Any comment after it on the line stays. A line that is left empty goes. */
export function typeCommentRemoval(module: Module, hash: number, type: Span): Edit {
  const { path } = module;
  const text = moduleText(module);
  const [lineStart, lineEnd] = [lineStartAt(text, hash), lineEndAt(text, type.end)];
  const next = text.slice(type.end, lineEnd).indexOf("#");
  if (next >= 0) return { path, start: hash, end: type.end + next, text: "" };
  const code = text.slice(lineStart, hash).trimEnd();
  if (code !== "") return { path, start: lineStart + code.length, end: lineEnd, text: "" };
  return { path, start: lineStart, end: lineEnd + (text.startsWith("\r\n", lineEnd) ? 2 : 1), text: "" };
}
