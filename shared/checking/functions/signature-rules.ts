// Rules that any signature must follow, whatever the function is called.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { declaredReturnType, signatureOf } from "../../declarations/functions/signature";
import { isMangledName } from "../../declarations/syntax-shapes";
import {
  contravariantReturn,
  covariantParameter,
  missingSelfParameter,
  narrowsOutsideParameter,
  notAGeneratorType,
  selfParameterForgotten,
  selfParameterMismatch,
  unannotatedFunction,
  unannotatedParameters,
  unannotatedReturn,
  variableOnlyInReturn,
} from "../../diagnostics/messages/functions";
import { bodyOf } from "../../names/syntax-access";
import { hasAnnotations, headerOf } from "../../syntax/shapes";
import type { FunctionDef } from "../../syntax/tree";
import { ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { typeOf, UNANNOTATED_ANY, unionOf } from "../../types/create";
import { eraseType, eraseVariables } from "../../types/erase";
import { showPair, showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { selfTypeOf } from "../../types/shapes/instances";
import { freeVariables } from "../../types/traverse";
import type { CallableType, ProperType, Type, TypeVariable } from "../../types/type";
import { TypeKind, Variance } from "../../types/type";
import type { Checker } from "../checker";
import { checkVariadicVariance } from "../classes/variance";
import { generatorTypes } from "../expressions/generators";
import type { DefinitionSite } from "./site";

/** Constructors are not called through a supertype, so variance does not bind them. */
const CONSTRUCTORS: ReadonlySet<string> = new Set(["__init__", "__new__", "__post_init__"]);

export function checkSignatureRules(c: Checker, site: DefinitionSite, signature: CallableType): void {
  if (signature.isUnannotated) return;
  const returns = properType(c, signature.returns);
  checkVariance(c, site, signature, returns);
  checkReturnIsDetermined(c, site, signature, returns);
  checkGeneratorReturn(c, site, properType(c, declaredReturnType(site.scope)));
  checkTypeIs(c, site, signature);
}

function takesSelf(site: DefinitionSite): boolean {
  return site.cls !== undefined && (!site.info.isStatic || site.name === "__new__");
}

function returnSpan(c: Checker, node: FunctionDef): Span {
  return (c.options.rules.returnVariablesAreReportedAtDef ? undefined : node.returns) ?? headerOf(node);
}

function checkVariance(c: Checker, site: DefinitionSite, signature: CallableType, returns: ProperType): void {
  const { node, name } = site;
  if (returns.kind === TypeKind.TypeVar && returns.variance === Variance.Contravariant) {
    c.report(returnSpan(c, node), contravariantReturn(returns.name));
  }
  if (CONSTRUCTORS.has(name) || isMangledName(name)) return;
  if (name === "__replace__" && c.options.rules.replaceTakesCovariantValues) return;
  if (c.options.rules.variadicVariance && site.cls !== undefined)
    checkVariadicVariance(c, site.cls, signature, headerOf(node));
  signature.parameters.forEach(({ type }, index) => {
    if (type.kind !== TypeKind.TypeVar || type.variance !== Variance.Covariant) return;
    if (index === 0 && takesSelf(site)) return;
    // The specification gives variance a meaning only for the variables of a class.
    if (c.options.rules.varianceOnlyForClasses && type.owner === site.scope) return;
    c.report(node.parameters[index]?.annotation ?? headerOf(node), covariantParameter(type.name));
  });
}

function checkReturnIsDetermined(c: Checker, site: DefinitionSite, signature: CallableType, returns: ProperType): void {
  if (returns.kind !== TypeKind.TypeVar || c.options.rules.variableOnlyInReturn) return;
  const isReturned = (variable: TypeVariable): boolean => variable.variableId === returns.variableId;
  if (!signature.variables.some(isReturned)) return;
  if (signature.parameters.some((parameter) => freeVariables(parameter.type).some(isReturned))) return;
  c.report(returnSpan(c, site.node), variableOnlyInReturn(returns.name, showType(c, returns.upperBound)));
}

function checkGeneratorReturn(c: Checker, { node, scope }: DefinitionSite, returns: ProperType): void {
  if (returns.kind === TypeKind.Any || !bodyOf(scope).isGenerator()) return;
  if (generatorTypes(c, returns, node.isAsync) !== undefined) return;
  c.report(headerOf(node), notAGeneratorType(showType(c, returns), node.isAsync), { focus: node.returns });
}

function checkTypeIs(c: Checker, site: DefinitionSite, signature: CallableType): void {
  const { guard } = signature;
  const subject = signature.parameters.at(takesSelf(site) ? 1 : 0);
  if (!guard?.isTypeIs || subject === undefined || isSubtype(c, guard.type, subject.type)) return;
  const message = narrowsOutsideParameter(...showPair(c, guard.type, subject.type));
  c.report(headerOf(site.node), message, { focus: site.node.returns });
}

/** `disallow_untyped_defs` and `disallow_incomplete_defs`. */
export function checkAnnotationsPresent(c: Checker, site: DefinitionSite): void {
  const { disallowUntypedDefs, disallowIncompleteDefs, warnIncompleteStub } = c.options;
  if (!disallowUntypedDefs && !disallowIncompleteDefs) return;
  if (c.module.origin === "typeshed" && !warnIncompleteStub) return;
  const { node, name } = site;
  const at = headerOf(node);
  if (!hasAnnotations(node)) {
    if (!disallowUntypedDefs) return;
    const first = node.parameters.at(0)?.name.id;
    const needsOnlyReturn =
      first === undefined || (node.parameters.length === 1 && (first === "self" || first === "cls"));
    c.report(at, needsOnlyReturn ? unannotatedReturn(name) : unannotatedFunction(name));
    return;
  }
  if (declaredReturnType(site.scope) === UNANNOTATED_ANY) c.report(at, unannotatedReturn(name));
  const missing = signatureOf(site.scope).parameters.flatMap((parameter, index) =>
    parameter.type === UNANNOTATED_ANY && !(index === 0 && site.cls !== undefined && takesSelf(site))
      ? [node.parameters[index]?.name.id ?? ""]
      : [],
  );
  if (missing.length > 0) c.report(at, unannotatedParameters(missing));
}

/** A method's first parameter must be able to take an instance of its class, or for a class method the class. */
export function checkSelfParameter(c: Checker, site: DefinitionSite, decorated: Type): void {
  const method = properType(c, decorated);
  if (
    site.cls === undefined ||
    !takesSelf(site) ||
    method.kind !== TypeKind.Callable ||
    method.constructs !== undefined
  )
    return;
  const at = headerOf(site.node);
  const first = method.parameters.at(0);
  if (first === undefined) {
    c.report(at, missingSelfParameter(site.name));
    return;
  }
  if (first.kind === ParameterKind.Star || first.kind === ParameterKind.DoubleStar) return;
  const instance = selfTypeOf(c, site.cls);
  const received = site.info.isClassMethod || site.name === "__new__" ? typeOf(instance) : instance;
  if (first.type === received) return;
  const declared = properType(c, first.type);
  const accepted = withoutTypeArguments(c, declared);
  if (isSubtype(c, received, accepted) || isProtocolSelf(c, accepted)) return;
  const message = first.name === "self" || first.name === "cls" ? selfParameterMismatch : selfParameterForgotten;
  c.report(at, message(...showPair(c, declared, received)), { focus: site.node.parameters.at(0) });
}

/** `self: Box[int]` restricts which boxes have the method, so only the class itself is compared. */
function withoutTypeArguments(c: Checker, type: Type): Type {
  const proper = properType(c, type);
  if (proper.kind === TypeKind.TypeVar) return withoutTypeArguments(c, proper.upperBound);
  if (proper.kind === TypeKind.TypeOf) return typeOf(withoutTypeArguments(c, proper.item));
  if (proper.kind === TypeKind.Union) return unionOf(proper.items.map((item) => withoutTypeArguments(c, item)));
  return proper.kind === TypeKind.Instance ? eraseType(c, proper) : eraseVariables(c, proper);
}

/** A mixin may say through a protocol what the class that it is mixed into must have. */
function isProtocolSelf(c: Checker, type: Type): boolean {
  const instance = properType(c, type.kind === TypeKind.TypeOf ? type.item : type);
  return instance.kind === TypeKind.Instance && classHierarchy(instance.cls).isProtocol;
}
