import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  ellipsisAsParameterType,
  guardNeedsParameter,
  keywordClashesWithUnpack,
  latePositionalOnlyName,
  redundantSelfAnnotation,
  selfWithOtherReceiver,
} from "../../diagnostics/messages/declarations";
import { selfNotAllowedIn } from "../../diagnostics/messages/type-expressions";
import { undeclaredTypeParameter } from "../../diagnostics/messages/type-variables";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind, SymbolRole } from "../../names/handles";
import { hasAnnotations, headerOf } from "../../syntax/shapes";
import type { Expression, FunctionDef } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import type { CallableType, Parameter } from "../../types/type";
import { TypeKind } from "../../types/type";
import { contextOf } from "../context";
import { functionInfo } from "../functions/function-info";
import { annotationsOfFunction, evaluatedSignature, evaluateSignature, takesReceiver } from "../functions/signature";
import { functionVariableSymbols } from "../generics/scoping";
import { specialFormOf } from "../special-forms";
import { isMangledName } from "../syntax-shapes";
import { forEachNamedSymbol } from "../type-names";
import { checkExplicitAny, checkUnimportedAny } from "./any-usage";
import { checkTypeParameterList } from "./type-variable";

export function checkSignatureDeclaration(definition: Scope, node: FunctionDef, report: Report): void {
  const at = headerOf(node);
  checkTypeParameterList(definition, node.typeParameters, at, report);
  if (!hasAnnotations(node)) return;
  if (node.parameters.some(({ annotation }) => annotation?.kind === NodeKind.Ellipsis)) {
    report(at, ellipsisAsParameterType());
    return;
  }
  const draft = evaluatedSignature(definition);
  const { signature, returns, usesSelf } = draft.isFaultless ? draft : evaluateSignature(definition, node, report);
  const { disallowAnyExplicit, disallowAnyUnimported } = optionsOf(definition.module);
  if (disallowAnyExplicit || disallowAnyUnimported) {
    const types = signature.parameters.map((parameter) => parameter.type);
    checkExplicitAny([...types, returns], definition, at, report);
    checkUnimportedAny(types, "A parameter's type", definition, at, report);
    checkUnimportedAny([returns], "The return type", definition, at, report);
  }
  if (usesSelf) checkSelfInSignature(definition, node, signature, report);
  if (signature.guard !== undefined) checkGuardedParameter(definition, signature, at, report);
  checkUnpackedKeywords(definition, signature, at, report);
  const stray =
    node.typeParameters.length > 0
      ? functionVariableSymbols(definition).find(({ role }) => role !== SymbolRole.TypeParameter)
      : undefined;
  if (stray !== undefined) report(at, undeclaredTypeParameter(stray.name));
  if (optionsOf(definition.module).rules.slashEndsUnderscoreConvention)
    checkMangledParameters(definition, node, report);
}

function checkSelfInSignature(definition: Scope, node: FunctionDef, signature: CallableType, report: Report): void {
  if (definition.parent?.kind !== ScopeKind.Class) return;
  const info = functionInfo(definition);
  if (info.isStatic && definition.name !== "__new__") {
    report(headerOf(node), selfNotAllowedIn("static method"));
    return;
  }
  const written = annotationsOfFunction(definition, node, ignoreReports).parameters.at(0);
  if (written === undefined || !takesReceiver(node, info)) return;
  const receiver = signature.parameters[0].type;
  const self = receiver.kind === TypeKind.TypeOf ? receiver.item : receiver;
  const isSelf = self.kind === TypeKind.TypeVar ? self.isSelf : namesSelf(written, definition);
  report(headerOf(node), isSelf ? redundantSelfAnnotation() : selfWithOtherReceiver());
}

function checkGuardedParameter(definition: Scope, signature: CallableType, at: Span, report: Report): void {
  const isBound = definition.parent?.kind === ScopeKind.Class && !functionInfo(definition).isStatic;
  const guarded = signature.parameters.at(isBound ? 1 : 0);
  if (guarded === undefined || guarded.kind > ParameterKind.Ordinary)
    report(at, guardNeedsParameter(signature.guard?.isTypeIs ? "TypeIs" : "TypeGuard"));
}

function checkUnpackedKeywords(definition: Scope, { parameters }: CallableType, at: Span, report: Report): void {
  const last = parameters.at(-1)?.type;
  if (last?.kind !== TypeKind.Unpack || last.item.kind !== TypeKind.TypedDict) return;
  const { items } = typedDictShape(contextOf(definition.module), last.item);
  const isNamed = ({ kind }: Parameter): boolean =>
    kind === ParameterKind.Ordinary || kind === ParameterKind.KeywordOnly;
  const clash = parameters.find((parameter) => isNamed(parameter) && items.some(({ name }) => name === parameter.name));
  if (clash?.name !== undefined) report(at, keywordClashesWithUnpack(clash.name));
}

/** By the specification, `__x` is positional-only, and so can't follow a parameter that takes a keyword. */
function checkMangledParameters(definition: Scope, node: FunctionDef, report: Report): void {
  if (node.parameters.some(({ kind }) => kind === ParameterKind.PositionalOnly)) return;
  const isBound = definition.parent?.kind === ScopeKind.Class && takesReceiver(node, functionInfo(definition));
  const ordinary = node.parameters.slice(isBound ? 1 : 0).filter(({ kind }) => kind === ParameterKind.Ordinary);
  const late = ordinary.find(
    ({ name }, index) => index > 0 && isMangledName(name.id) && !isMangledName(ordinary[index - 1].name.id),
  );
  if (late !== undefined) report(late, latePositionalOnlyName(late.name.id));
}

function namesSelf(annotation: Expression, header: Scope): boolean {
  let isFound = false;
  forEachNamedSymbol(annotation, header.parent ?? header, header, "skip-callables", (symbol) => {
    isFound ||= specialFormOf(symbol) === "Self";
  });
  return isFound;
}
