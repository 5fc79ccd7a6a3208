// Small questions about the shape of a node.
import type { Span } from "../text/span";
import { type Block, type ClassDef, type Expression, type FunctionDef, NodeKind, type Statement } from "./tree";

/** `a.b.c` as text, if the expression is only names and dots. */
export function dottedName(expression: Expression): string | undefined {
  let suffix = "";
  let base = expression;
  for (; base.kind === NodeKind.Attribute; base = base.value) suffix = `.${base.name.id}${suffix}`;
  return base.kind === NodeKind.Name ? base.id + suffix : undefined;
}

export function docstringOf(block: Block): string | undefined {
  const first = block.at(0);
  return first?.kind === NodeKind.ExpressionStatement && first.value.kind === NodeKind.Str
    ? first.value.value
    : undefined;
}

/** The first decorator's start, or the statement's. */
export function definitionStart(statement: Statement): number {
  const isDefinition = statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef;
  return isDefinition && statement.decorators.length > 0 ? statement.decorators[0].start : statement.start;
}

/** From `def` or `class` to the end of the name: the usual place to report. */
export function headerOf(definition: FunctionDef | ClassDef): Span {
  return { start: definition.start, end: definition.name.end };
}

export function hasAnnotations(definition: FunctionDef): boolean {
  return (
    definition.returns !== undefined ||
    definition.signatureComment !== undefined ||
    definition.parameters.some((parameter) => parameter.annotation !== undefined)
  );
}
