// The signature of a `def`, as it is before decorators and before `self` is bound.

import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  classVarOutsideClassBody,
  signatureCommentLength,
  twoSignatures,
} from "../../diagnostics/messages/declarations";
import { unpairedParamSpecComponents } from "../../diagnostics/messages/type-expressions";
import { defineQuery } from "../../engine/query";
import { type Scope, ScopeKind } from "../../names/handles";
import { enclosingClass, functionSyntax } from "../../names/syntax-access";
import { hasAnnotations, headerOf } from "../../syntax/shapes";
import type { Expression, FunctionDef, ParameterNode } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { functionFallback, namedInstance } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import {
  callableOf,
  ERROR_ANY,
  NONE,
  parameterOf,
  SPECIAL_ANY,
  typeOf,
  UNANNOTATED_ANY,
  unionOf,
} from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import type { CallableType, Parameter, Type, TypeGuardResult, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import { classOfScope } from "../classes/handles";
import { contextOf } from "../context";
import { selfVariableOf } from "../generics/class-parameters";
import { functionVariables } from "../generics/scoping";
import { specialFormOf } from "../special-forms";
import { isMangledName } from "../syntax-shapes";
import { evaluateReturnAnnotation } from "../type-expressions/callable";
import { evaluateType } from "../type-expressions/evaluate";
import type { TypeSite } from "../type-expressions/site";
import { anchoredReport, annotationReport, siteContext } from "../type-expressions/site";
import { evaluateStarAnnotation } from "../type-expressions/star-annotations";
import { resolveTypeName } from "../type-names";
import type { FunctionInfo } from "./function-info";
import { functionInfo, hasGeneratorBody } from "./function-info";
import { isCalledByPosition } from "./special-methods";

export interface FunctionAnnotations {
  /** One for each parameter. */
  readonly parameters: readonly (Expression | undefined)[];
  readonly returns: Expression | undefined;
}

/** Each parameter's annotation, whether it is written beside it or in a `# type:` comment. */
export function annotationsOfFunction(definition: Scope, node: FunctionDef, report: Report): FunctionAnnotations {
  const written = node.parameters.map((parameter) => parameter.annotation);
  const comment = node.signatureComment;
  if (comment === undefined) return { parameters: written, returns: node.returns };
  const listed = comment.parameters;
  if (node.returns !== undefined || (listed !== undefined && written.some((annotation) => annotation !== undefined))) {
    report(headerOf(node), twoSignatures());
  }
  if (listed === undefined) return { parameters: written, returns: comment.returns };
  const omitsSelf = listed.length < written.length && mayOmitFirstType(definition);
  const parameters = omitsSelf ? [undefined, ...listed] : listed;
  if (parameters.length === written.length) return { parameters, returns: comment.returns };
  report(headerOf(node), signatureCommentLength(listed.length, written.length));
  return { parameters: written.map(() => undefined), returns: undefined };
}

/** A method's comment may leave out `self`. The native parser takes any function within a class for a method. */
function mayOmitFirstType({ parent, module }: Scope): boolean {
  if (parent === undefined) return false;
  return parent.kind === ScopeKind.Class || (contextOf(module).options.nativeParser && mayOmitFirstType(parent));
}

export interface EvaluatedSignature {
  readonly signature: CallableType;
  /** As declared, so without the `Coroutine` of an `async def`. */
  readonly returns: Type;
  readonly usesSelf: boolean;
  /** Nothing was wrong with it, and no rule was skipped: there is nothing to report. */
  readonly isFaultless: boolean;
}

export const evaluatedSignature = defineQuery(
  "signature",
  (definition: Scope): EvaluatedSignature => evaluateSignature(definition, functionSyntax(definition), ignoreReports),
  { onCycle: (definition) => evaluateSignature(definition, functionSyntax(definition), ignoreReports, true) },
);

export function signatureOf(definition: Scope): CallableType {
  return evaluatedSignature(definition).signature;
}

export function declaredReturnType(definition: Scope): Type {
  return evaluatedSignature(definition).returns;
}

export function evaluateSignature(
  definition: Scope,
  node: FunctionDef,
  listener: Report,
  skipsAnnotations = false,
): EvaluatedSignature {
  const cx = contextOf(definition.module);
  const scope = definition.parent ?? definition;
  const info = functionInfo(definition);
  const isUnannotated = skipsAnnotations || info.isNoTypeCheck || !hasAnnotations(node);
  let usesSelf = false;
  let isFaultless = !skipsAnnotations;
  const onSelf = (): void => {
    usesSelf = true;
  };
  const onFault = (): void => {
    isFaultless = false;
  };
  const isDraft = listener === ignoreReports;
  const report = isDraft ? onFault : listener;
  const annotations = isUnannotated ? undefined : annotationsOfFunction(definition, node, report);
  const site: TypeSite = { scope, header: definition, report, onSelf, onSkippedRule: isDraft ? onFault : undefined };
  const siteAt = (place: Span, isOwnAnnotation: boolean): TypeSite =>
    isDraft
      ? site
      : {
          ...site,
          report: isOwnAnnotation ? annotationReport(report, place, scope) : anchoredReport(report, headerOf(node)),
        };

  const types = node.parameters.map((parameter, index) => {
    const annotation = annotations?.parameters[index];
    return annotation
      ? evaluateParameter(parameter, annotation, siteAt(parameter, annotation === parameter.annotation))
      : UNANNOTATED_ANY;
  });
  const result =
    annotations?.returns && evaluateResult(annotations.returns, siteAt(annotations.returns, !node.signatureComment));
  const cls = scope.kind === ScopeKind.Class ? classOfScope(scope) : undefined;
  const returnsNone =
    cls !== undefined && !isUnannotated && (definition.name === "__init__" || definition.name === "__init_subclass__");
  const returns = result?.returns ?? (returnsNone ? NONE : UNANNOTATED_ANY);

  const mentionsVariable = hasTypeVariable(result?.guard?.type ?? returns) || types.some(hasTypeVariable);
  let variables =
    !skipsAnnotations && (mentionsVariable || node.typeParameters.length > 0)
      ? functionVariables(definition)
      : NO_VARIABLES;
  // For mypy, a function inside a method is generic in `Self` too. By the specification it shares the method's.
  const selfScope =
    usesSelf && (cls !== undefined || !cx.options.rules.innerFunctionsShareSelf) ? enclosingClass(scope) : undefined;
  if (selfScope !== undefined) variables = [selfVariableOf(classOfScope(selfScope)), ...variables];
  if (cls !== undefined && takesReceiver(node, info) && annotations?.parameters[0] === undefined) {
    const self = usesSelf ? selfVariableOf(cls) : selfTypeOf(cx, cls);
    types[0] = info.isClassMethod || definition.name === "__new__" ? typeOf(self) : self;
  }
  const signature = callableOf({
    parameters: pairParamSpecComponents(buildParameters(cx, node, types), node, report),
    returns: wrapReturnType(cx, definition, node, returns),
    fallback: functionFallback(cx),
    variables,
    isUnannotated,
    guard: result?.guard,
    name: definition.name,
    definition,
  });
  return { signature, returns, usesSelf, isFaultless };
}

const NO_VARIABLES: readonly TypeVariable[] = [];

function hasTypeVariable({ flags }: Type): boolean {
  return (flags & TypeFlags.HasTypeVariable) !== 0;
}

/** Whether a method's first parameter is `self` or `cls`. */
export function takesReceiver(node: FunctionDef, info: FunctionInfo): boolean {
  const isPositional = node.parameters.length > 0 && node.parameters[0].kind <= ParameterKind.Ordinary;
  return isPositional && (!info.isStatic || node.name.id === "__new__");
}

function evaluateParameter(parameter: ParameterNode, annotation: Expression, site: TypeSite): Type {
  const { kind } = parameter;
  if (kind === ParameterKind.Star || kind === ParameterKind.DoubleStar)
    return evaluateStarAnnotation(kind, annotation, site);
  const type = evaluateType(withoutClassVar(annotation, site), site);
  const isImplicitlyOptional = parameter.default?.kind === NodeKind.None && siteContext(site).options.implicitOptional;
  return isImplicitlyOptional ? unionOf([type, NONE]) : type;
}

function buildParameters(cx: TypeContext, node: FunctionDef, types: readonly Type[]): Parameter[] {
  const isByPosition = isCalledByPosition(node.name.id);
  // By the specification, a signature with a `/` has no use for the old convention.
  const hasSlash =
    cx.options.rules.slashEndsUnderscoreConvention && node.parameters.at(0)?.kind === ParameterKind.PositionalOnly;
  return node.parameters.map(({ kind, name, default: fallback }, index) => {
    const losesName = kind === ParameterKind.Ordinary && (isByPosition || (!hasSlash && isMangledName(name.id)));
    return parameterOf(losesName ? ParameterKind.PositionalOnly : kind, name.id, types[index], fallback !== undefined);
  });
}

/** `*args: P.args, **kwargs: P.kwargs` come together and last, or else count as `Any`. */
function pairParamSpecComponents(
  parameters: readonly Parameter[],
  node: FunctionDef,
  report: Report,
): readonly Parameter[] {
  const component = parameters.find(({ type }) => type.kind === TypeKind.ParamSpec)?.type;
  if (component?.kind !== TypeKind.ParamSpec) return parameters;
  const pair = parameters
    .slice(-2)
    .filter(({ type }) => type.kind === TypeKind.ParamSpec && type.variableId === component.variableId);
  if (pair.length === 2) return parameters;
  report(headerOf(node), unpairedParamSpecComponents(component.name));
  return parameters.map((parameter) =>
    parameter.type.kind === TypeKind.ParamSpec ? parameterOf(parameter.kind, parameter.name, ERROR_ANY) : parameter,
  );
}

function wrapReturnType(cx: TypeContext, definition: Scope, node: FunctionDef, returns: Type): Type {
  if (node.isAsync && hasGeneratorBody(definition)) return returns;
  if (node.isAsync && !cx.options.rules.unannotatedAsyncIsCoroutine && !hasAnnotations(node)) return returns;
  const result = node.isAsync ? namedInstance(cx, "typing.Coroutine", [SPECIAL_ANY, SPECIAL_ANY, returns]) : returns;
  if (!functionInfo(definition).isAwaitableGenerator) return result;
  const args = result.kind === TypeKind.Instance ? result.args : [];
  const [yields = SPECIAL_ANY, sends = SPECIAL_ANY, value = SPECIAL_ANY] = args;
  return namedInstance(cx, "typing.AwaitableGenerator", [yields, sends, value, result]);
}

function evaluateResult(annotation: Expression, site: TypeSite): { returns: Type; guard: TypeGuardResult | undefined } {
  return evaluateReturnAnnotation(withoutClassVar(annotation, site), site);
}

function withoutClassVar(annotation: Expression, site: TypeSite): Expression {
  if (
    annotation.kind !== NodeKind.Subscript ||
    specialFormOf(resolveTypeName(site.scope, annotation.value, site.header)) !== "ClassVar"
  )
    return annotation;
  site.report(annotation, classVarOutsideClassBody());
  return annotation.index;
}
