// Signatures as people read them. Wherever a type is still the one declared, the annotation is shown as it was
// written, which keeps the names of aliases.

import { hasInferableReturn } from "../../checking/inferred-returns";
import { contextOf } from "../../declarations/context";
import { declaredReturnType, signatureOf } from "../../declarations/functions/signature";
import { type Module, ScopeKind } from "../../names/handles";
import { functionSyntax } from "../../names/syntax-access";
import type { Expression, FunctionDef } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { showType } from "../../types/printing/show";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Analysis } from "../analysis";
import { insightOfReturn } from "../insight/returns";
import { isVague } from "../insight/vague-types";
import { oneLineSource } from "../source/place";

/** A longer signature gets a line for each parameter, and a longer default is shown as `...`. */
const MAX_SIGNATURE_WIDTH = 88;
export const MAX_DEFAULT_WIDTH = 40;

export interface SignatureText {
  /** With `/` and `*` where they belong. `index` is that of the parameter, and absent for those two. */
  readonly pieces: readonly { readonly text: string; readonly index?: number }[];
  readonly returns: string | undefined;
  readonly isReturnInferred: boolean;
}

/** An annotation as written, without the quotes of a forward reference. */
export function annotationText(module: Module, annotation: Expression): string {
  return annotation.kind === NodeKind.Str ? annotation.value.trim() : oneLineSource(module, annotation);
}

export function signatureText(analysis: Analysis, viewer: Module, signature: CallableType): SignatureText {
  const cx = contextOf(viewer);
  const { parameters } = signature;
  const definition = signature.definition?.kind === ScopeKind.Function ? signature.definition : undefined;
  const node = definition && functionSyntax(definition);
  const declared = definition && signatureOf(definition);
  const module = definition?.module ?? viewer;
  const pieces: SignatureText["pieces"][number][] = [];
  parameters.forEach(({ kind, name, type, hasDefault }, index) => {
    const before = parameters[index - 1]?.kind;
    if (kind === ParameterKind.KeywordOnly && before !== kind && before !== ParameterKind.Star)
      pieces.push({ text: "*" });
    const written = node?.parameters.find((parameter) => parameter.name.id === name);
    const isAsDeclared =
      written !== undefined &&
      !node?.signatureComment &&
      declared?.parameters.some((other) => other.name === name && other.type === type);
    const shown = isAsDeclared ? written.annotation && annotationText(module, written.annotation) : showType(cx, type);
    const stars = kind === ParameterKind.Star ? "*" : kind === ParameterKind.DoubleStar ? "**" : "";
    const value = written?.default && oneLineSource(module, written.default);
    const fallback =
      hasDefault && stars === ""
        ? `${shown ? " = " : "="}${value && value.length <= MAX_DEFAULT_WIDTH ? value : "..."}`
        : "";
    pieces.push({ text: `${stars}${[name, shown].filter(Boolean).join(": ")}${fallback}`, index });
    if (kind === ParameterKind.PositionalOnly && name !== undefined && parameters[index + 1]?.kind !== kind)
      pieces.push({ text: "/" });
  });
  if (signature.constructs !== undefined) return { pieces, returns: undefined, isReturnInferred: false };
  if (definition !== undefined && hasInferableReturn(definition) && isVague(declaredReturnType(definition))) {
    const inferred = analysis.insight.ask(() => insightOfReturn(analysis.insight, definition));
    return {
      pieces,
      returns: inferred && showType(cx, withoutCoroutine(inferred, node)),
      isReturnInferred: inferred !== undefined,
    };
  }
  const returns =
    node?.returns && declared?.returns === signature.returns
      ? annotationText(module, node.returns)
      : showType(cx, withoutCoroutine(signature.returns, node));
  return { pieces, returns, isReturnInferred: false };
}

/** The type as an `async def` would be annotated with it. */
export function withoutCoroutine(type: Type, node: FunctionDef | undefined): Type {
  return node?.isAsync && type.kind === TypeKind.Instance && /\.Coroutine(Type)?$/.test(type.cls.fullName)
    ? type.args[2]
    : type;
}

export function layOutSignature(head: string, { pieces, returns }: SignatureText): string {
  const tail = returns === undefined ? ")" : `) -> ${returns}`;
  const line = `${head}(${pieces.map(({ text }) => text).join(", ")}${tail}`;
  return line.length <= MAX_SIGNATURE_WIDTH || pieces.length === 0
    ? line
    : `${head}(\n${pieces.map(({ text }) => `    ${text},\n`).join("")}${tail}`;
}
