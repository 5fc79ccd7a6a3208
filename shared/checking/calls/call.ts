// Checks a call of any type of callee.
//
// Most calls pass plain arguments to a function that is neither generic nor overloaded. Those take a short road, on
// which each argument is evaluated once and reported on at once. All others become a `CallSite`, on which signatures
// can be tried without anything being reported.

import { constructorType } from "../../declarations/classes/constructor";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { notCallable, typeNotInstantiable } from "../../diagnostics/messages/calls";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { namedInstance } from "../../types/builtins";
import {
  callableOf,
  copyCallable,
  derivedAny,
  ERROR_ANY,
  isNonType,
  SPECIAL_ANY,
  typeOf,
  unionOf,
} from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { classOfClassObject, isClassObject, isFunctionLike, mapSignatures } from "../../types/shapes/signatures";
import { tupleFallback } from "../../types/shapes/tuples";
import { simplifiedUnion } from "../../types/shapes/unions";
import { substituteInstance } from "../../types/substitute";
import { includesVariable } from "../../types/traverse";
import type { CallableType, Instance, Type, UnionType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { accessMember, relevantItems } from "../members/access";
import { explainNonType } from "../members/missing";
import { hasCallHook, pluginCallResult } from "../plugin-hooks";
import { isDeletedName } from "../statements/variables";
import type { CallArgument, CallResult, CallSettings } from "./argument";
import { attemptSignature, commitArguments, commitAttempt } from "./attempt";
import type { CallSite } from "./call-site";
import { createCallSite, isSpread } from "./call-site";
import { checkOperand, sharingEvaluations } from "./evaluation";
import { decorateEachOverload } from "./overloads/decorator";
import { checkOverloadedCall } from "./overloads/overloaded-call";
import { checkPlainCall } from "./plain-call";
import { isInheritedTupleConstructor, tupleConstructorFor } from "./tuple-constructor";

const NO_SETTINGS: CallSettings = {};

export function checkCall(
  c: Checker,
  callee: Type,
  args: readonly CallArgument[],
  at: Span,
  settings: CallSettings = NO_SETTINGS,
): CallResult {
  const fullName = settings.fullName ?? constructedClassName(c, callee);
  if (fullName === undefined || !hasCallHook(c, fullName)) return checkCallWithoutHooks(c, callee, args, at, settings);
  const call = { fullName, args, at, callee, receiver: settings.receiver, expected: settings.expected };
  return sharingEvaluations(c, () =>
    pluginCallResult(c, call, (changed = callee) => checkCallWithoutHooks(c, changed, args, at, settings)),
  );
}

function constructedClassName(c: Checker, callee: Type): string | undefined {
  return isClassObject(callee) ? classOfClassObject(c, callee)?.fullName : undefined;
}

function checkCallWithoutHooks(
  c: Checker,
  callee: Type,
  args: readonly CallArgument[],
  at: Span,
  settings: CallSettings,
): CallResult {
  const type = properType(c, callee);
  switch (type.kind) {
    case TypeKind.Callable:
      return (
        (isInheritedTupleConstructor(type) ? undefined : checkPlainCall(c, type, args, at, settings)) ??
        sharingEvaluations(c, () => checkSignatureCall(createCallSite(c, args, at, settings), type))
      );
    case TypeKind.Overloaded:
      return sharingEvaluations(c, () => checkOverloadedCall(createCallSite(c, args, at, settings), type));
    case TypeKind.Any:
      if (isNonType(type)) break;
      if (args.some(isSpread) && c.options.rules.starArgumentsOfAnyChecked)
        return checkAnyCall(createCallSite(c, args, at, settings), derivedAny(type));
      return checkUnknownCall(c, args, derivedAny(type));
    case TypeKind.Never:
    case TypeKind.Erased:
      return checkUnknownCall(c, args, type.kind === TypeKind.Never ? type : SPECIAL_ANY);
    case TypeKind.Union:
      return checkUnionCall(c, type, args, at, { ...settings, fullName: undefined });
    case TypeKind.Instance:
      return checkInstanceCall(c, type, type, args, at, settings);
    case TypeKind.Literal:
      if (!c.options.rules.literalsAreCallable) break;
      return checkInstanceCall(c, type.fallback, type, args, at, settings);
    case TypeKind.Tuple:
      return checkInstanceCall(c, tupleFallback(c, type), type, args, at, settings);
    case TypeKind.TypeVar: {
      const bound = properType(c, type.upperBound);
      if (bound.kind === TypeKind.Instance) return checkInstanceCall(c, bound, type, args, at, settings);
      return checkCallWithoutHooks(c, bound, args, at, settings);
    }
    case TypeKind.TypeOf:
      if (type.isTypeForm && c.options.rules.typeFormIsNoClass) break;
      return checkCall(c, constructorOfType(c, type.item, at), args, at, { ...settings, fullName: undefined });
  }
  c.report(at, () => explainNonType(notCallable(showType(c, type), "misc"), type));
  return checkUnknownCall(c, args, ERROR_ANY);
}

function checkSignatureCall(site: CallSite, declared: CallableType): CallResult {
  const signature = isInheritedTupleConstructor(declared) ? tupleConstructorFor(site, declared) : declared;
  return decorateEachOverload(site, signature) ?? commitAttempt(attemptSignature(site, signature, false));
}

function checkAnyCall(site: CallSite, returns: Type): CallResult {
  for (const problem of site.problems) site.c.report(site.at, problem);
  commitArguments(site, []);
  return { returns, callee: returns };
}

/** Checks the arguments on their own. */
export function checkUnknownCall(c: Checker, args: readonly CallArgument[], returns: Type): CallResult {
  for (const { node } of args) {
    // mypy notices the variable of a finished `except` only where it compares an argument with a parameter.
    const isExpired = c.flow.expired !== undefined && node?.kind === NodeKind.Name && isDeletedName(c, node);
    if (node !== undefined && !isExpired) checkOperand(c, node, undefined);
  }
  return { returns, callee: returns };
}

function checkUnionCall(
  c: Checker,
  callee: UnionType,
  args: readonly CallArgument[],
  at: Span,
  settings: CallSettings,
): CallResult {
  const items = relevantItems(c, callee);
  return uniteResults(
    c,
    sharingEvaluations(c, () => items.map((item) => checkCall(c, item, args, at, settings))),
  );
}

export function uniteResults(c: Checker, results: readonly CallResult[]): CallResult {
  return {
    returns: simplifiedUnion(
      c,
      results.map((result) => result.returns),
    ),
    callee: unionOf(results.map((result) => result.callee)),
  };
}

function checkInstanceCall(
  c: Checker,
  instance: Instance,
  self: Type,
  args: readonly CallArgument[],
  at: Span,
  settings: CallSettings,
): CallResult {
  if (
    findMember(instance.cls, "__call__") === undefined &&
    !classHierarchy(instance.cls).hasAnyBase &&
    !instance.extraAttributes?.some(({ name }) => name === "__call__")
  ) {
    c.report(at, () => notCallable(showType(c, self), "operator"));
    return checkUnknownCall(c, args, ERROR_ANY);
  }
  const method = accessMember(c, instance, "__call__", at, { isOperator: true, selfType: self });
  // `__call__: Self` would go round for ever.
  if (method === instance || method === self) return checkUnknownCall(c, args, ERROR_ANY);
  return checkCall(c, method, args, at, {
    ...settings,
    receiver: instance,
    fullName: `${instance.cls.fullName}.__call__`,
  });
}

/** What calling a `type[item]` calls. */
export function constructorOfType(c: Checker, item: Type, at: Span): Type {
  const type = properType(c, item);
  switch (type.kind) {
    case TypeKind.Any:
      if (isNonType(type)) break;
      return derivedAny(type);
    case TypeKind.None:
      if (!c.options.rules.noneTypeIsCallable) break;
      return callableOf({ parameters: [], returns: type, fallback: namedInstance(c, "builtins.function") });
    case TypeKind.Union:
      return unionOf(type.items.map((member) => constructorOfType(c, member, at)));
    case TypeKind.Instance:
      return changeItems(constructorType(type.cls), (signature) => specializedConstructor(c, signature, type));
    case TypeKind.TypeVar: {
      const ofBound = constructorOfType(c, type.upperBound, at);
      if (ofBound.kind === TypeKind.Union && !c.options.rules.unionBoundConstructs) return ofBound;
      return changeItems(ofBound, (signature) => copyCallable(signature, { returns: type }));
    }
    case TypeKind.Tuple:
    case TypeKind.TypedDict:
      if (type.fallback.cls.fullName !== "builtins.tuple") return constructorOfType(c, type.fallback, at);
  }
  c.report(at, () => typeNotInstantiable(showType(c, typeOf(type))));
  return ERROR_ANY;
}

function specializedConstructor(c: Checker, signature: CallableType, instance: Instance): CallableType {
  const own = classTypeParameters(instance.cls);
  const variables = signature.variables.filter((variable) => !includesVariable(own, variable));
  const open = copyCallable(signature, { variables, isFromTypeOf: true });
  const specialized = substituteInstance(c, open, instance);
  return specialized.kind === TypeKind.Callable ? specialized : open;
}

function changeItems(classObject: Type, change: (signature: CallableType) => CallableType): Type {
  if (classObject.kind === TypeKind.Union) return unionOf(classObject.items.map((item) => changeItems(item, change)));
  return isFunctionLike(classObject) ? mapSignatures(classObject, change) : classObject;
}
