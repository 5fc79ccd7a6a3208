// `Optional[...]`, `tuple[...]`, `Self` and the other forms that are not ordinary generic classes.

import {
  annotatedNeedsMetadata,
  cannotUnpackType,
  emptyLiteral,
  formIsNotAType,
  formTakesOneArgument,
  misplacedConcatenate,
  misplacedQualifier,
  misplacedUnpack,
  missingTypeArguments,
  selfNotAllowedIn,
  selfOutsideClass,
  selfTakesNoArguments,
  severalVariadicParts,
  typeFormIsOff,
  typeOfNonClass,
  unpackTakesOneArgument,
} from "../../diagnostics/messages/type-expressions";
import { circularDefinition } from "../../diagnostics/messages/type-variables";
import { enclosingClass } from "../../names/syntax-access";
import { hasTypeForm } from "../../project/options";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { boolType, isInstanceNamed, namedInstance, plainTuple } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import {
  anyType,
  ERROR_ANY,
  EXPLICIT_ANY,
  NEVER,
  NONE,
  SPECIAL_ANY,
  typeOf,
  unionOf,
  unpackOf,
} from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { selfTypeOf } from "../../types/shapes/instances";
import type { AnyType, Instance, Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import { unpacksItself } from "../aliases/recursion";
import { enumMembers } from "../classes/enum";
import { classOfScope } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { selfVariableOf } from "../generics/class-parameters";
import { variableInScope } from "../generics/scoping";
import { variableShape } from "../generics/type-variable";
import { literalStringType } from "../literal-string";
import type { SpecialForm } from "../special-forms";
import { unquoted } from "../syntax-shapes";
import { resolveTypeSymbol } from "../type-names";
import { evaluateCallable, evaluateConcatenate } from "./callable";
import { evaluateType } from "./evaluate";
import { evaluateLiteral } from "./literal";
import type { TypeSite } from "./site";
import { Allowed, anchoredReport, isReporting, rejectType, siteContext } from "./site";

type Arguments = readonly Expression[] | undefined;

export function evaluateSpecialForm(
  form: SpecialForm,
  args: Arguments,
  at: Span,
  site: TypeSite,
  allowed: Allowed,
): Type {
  const cx = siteContext(site);
  const only = args?.length === 1 ? args[0] : undefined;
  switch (form) {
    case "Any":
      return EXPLICIT_ANY;
    case "Never":
      return NEVER;
    case "LiteralString":
      return literalStringType(cx);
    case "Union":
      return unionOf((args ?? []).map((item) => evaluateType(item, site)));
    case "Optional":
      return only ? unionOf([evaluateType(only, site), NONE]) : rejectType(site, at, formTakesOneArgument(form));
    case "Callable":
      return evaluateCallable(args, at, site);
    case "Tuple":
      return evaluateTuple(args, at, site);
    case "Type":
      return evaluateClassObjectType(args, at, site);
    case "TypeForm":
      if (!hasTypeForm(siteContext(site).options)) site.report(at, typeFormIsOff());
      if (args === undefined) return typeOf(omittedArgument("TypeForm", at, site), true);
      return only ? typeOf(evaluateType(only, site), true) : rejectType(site, at, formTakesOneArgument(form));
    case "Literal":
      return args?.length
        ? evaluateLiteral(args, { ...site, report: anchoredReport(site.report, at) })
        : rejectType(site, at, emptyLiteral());
    case "Annotated":
      return args && args.length > 1
        ? evaluateType(args[0], site, allowed)
        : rejectType(site, at, annotatedNeedsMetadata());
    case "Unpack":
      return only ? evaluateUnpack(only, at, site, allowed) : rejectType(site, at, unpackTakesOneArgument());
    case "Concatenate":
      return allowed & Allowed.Parameters
        ? evaluateConcatenate(args ?? [], at, site)
        : rejectType(site, at, misplacedConcatenate());
    case "Self":
      return evaluateSelf(args, at, site);
    case "TypeGuard":
    case "TypeIs":
      if (only === undefined) return rejectType(site, at, formTakesOneArgument(form));
      evaluateType(only, site);
      return boolType(cx);
    case "TypeAlias":
      return cx.options.rules.strictTypeExpressions ? rejectType(site, at, formIsNotAType(form)) : SPECIAL_ANY;
    case "Final":
    case "ClassVar":
    case "Required":
    case "NotRequired":
    case "ReadOnly":
      return rejectType(site, at, misplacedQualifier(form));
    default:
      return rejectType(site, at, formIsNotAType(form));
  }
}

/** The `Any` that stands for the arguments of a generic type that is written without them. */
export function omittedArgument(name: string, at: Span, site: TypeSite): AnyType {
  const isForbidden =
    siteContext(site).options.disallowAnyGenerics && site.scope.module.origin !== "typeshed" && isReporting(site);
  if (!isForbidden) return anyType(AnyReason.OmittedArguments);
  site.report(at, missingTypeArguments(name));
  return anyType(AnyReason.OmittedArguments);
}

export function variableTuple(cx: TypeContext, item: Type): Instance {
  return namedInstance(cx, "builtins.tuple", [item]);
}

export function evaluateTuple(args: Arguments, at: Span, site: TypeSite): Type {
  const cx = siteContext(site);
  if (args === undefined) return variableTuple(cx, omittedArgument("tuple", at, site));
  if (args.length === 2 && args[1].kind === NodeKind.Ellipsis) return variableTuple(cx, evaluateType(args[0], site));
  const items = args.map((item) => {
    const type = evaluateType(item, site, Allowed.Unpack);
    // By the specification, a TypeVarTuple whose star is missing still stands for any number of items.
    const named =
      type === ERROR_ANY && cx.options.rules.invalidAnnotationsAreAny
        ? resolveTypeSymbol(site.scope, item, site.header)
        : undefined;
    return named && variableShape(named)?.form === "TypeVarTuple" ? unpackOf(variableTuple(cx, type)) : type;
  });
  return tupleOfItems(cx, spliceUnpacked(items, at, site));
}

/** `tuple[*tuple[X, ...]]` is `tuple[X, ...]`. */
function tupleOfItems(cx: TypeContext, items: readonly Type[]): Type {
  const [first] = items;
  const isVariable = items.length === 1 && first.kind === TypeKind.Unpack && first.item.kind === TypeKind.Instance;
  return isVariable ? first.item : plainTuple(cx, items);
}

/** Puts the items of each `*tuple[A, B]` in its place, and keeps the first of the parts that have no fixed length. */
export function spliceUnpacked(types: readonly Type[], at: Span, site: TypeSite): readonly Type[] {
  if (!types.some((type) => type.kind === TypeKind.Unpack)) return types;
  const flat = types.flatMap((type) =>
    type.kind === TypeKind.Unpack && type.item.kind === TypeKind.Tuple ? type.item.items : [type],
  );
  const first = flat.findIndex((type) => type.kind === TypeKind.Unpack);
  const kept = flat.filter((type, index) => index === first || type.kind !== TypeKind.Unpack);
  if (kept.length < flat.length) site.report(at, severalVariadicParts());
  return kept;
}

export function evaluateUnpack(operand: Expression, at: Span, site: TypeSite, allowed: Allowed): Type {
  if (!(allowed & Allowed.Unpack)) return rejectType(site, at, misplacedUnpack());
  return unpackEvaluated(evaluateUnpackOperand(operand, site), at, site);
}

export function evaluateUnpackOperand(operand: Expression, site: TypeSite): Type {
  const node = unquoted(operand);
  const symbol = resolveTypeSymbol(site.scope, node, site.header);
  if (symbol !== undefined && variableShape(symbol)?.form === "TypeVarTuple")
    return variableInScope(symbol, node, site);
  return evaluateType(node, site);
}

export function unpackEvaluated(item: Type, at: Span, site: TypeSite): Type {
  const cx = siteContext(site);
  if (item.kind === TypeKind.Any) return unpackOf(variableTuple(cx, item));
  if (item.kind === TypeKind.Alias && unpacksItself(item.alias, site)) {
    return unpackOf(variableTuple(cx, rejectType(site, at, circularDefinition(item.alias.name))));
  }
  const target = item.kind === TypeKind.Alias && isReporting(site) ? properType(cx, item) : item;
  const { kind } = target;
  const isTuple =
    kind === TypeKind.Tuple || kind === TypeKind.TypeVarTuple || isInstanceNamed(target, "builtins.tuple");
  if (isTuple || kind === TypeKind.Alias || kind === TypeKind.Any) return unpackOf(item);
  site.report(at, () => cannotUnpackType(showType(cx, item)));
  return unpackOf(variableTuple(cx, ERROR_ANY));
}

export function evaluateClassObjectType(args: Arguments, at: Span, site: TypeSite): Type {
  if (args === undefined) return typeOf(omittedArgument("type", at, site));
  if (args.length !== 1) return rejectType(site, at, formTakesOneArgument("type"));
  const item = evaluateType(args[0], site);
  const parts = item.kind === TypeKind.Union ? item.items : [item];
  const isSelfReference = (part: Type): boolean =>
    part.kind === TypeKind.Alias && part.alias === site.defining && site.within === "alias";
  const isClassless = (part: Type): boolean =>
    part.kind === TypeKind.TypeOf || part.kind === TypeKind.Literal || isSelfReference(part);
  const isCallable = item.kind === TypeKind.Callable && siteContext(site).options.rules.strictTypeExpressions;
  return typeOf(isCallable || parts.some(isClassless) ? rejectType(site, at, typeOfNonClass()) : item);
}

function evaluateSelf(args: Arguments, at: Span, site: TypeSite): Type {
  if (args !== undefined) site.report(at, selfTakesNoArguments());
  const { within } = site;
  if (within !== undefined && within !== "type variable") return rejectType(site, at, selfNotAllowedIn(within));
  const scope = enclosingClass(site.scope);
  if (scope === undefined) return rejectType(site, at, selfOutsideClass());
  const cls = classOfScope(scope);
  const hierarchy = classHierarchy(cls);
  if (hierarchy.isMetaclass) site.report(at, selfNotAllowedIn("metaclass"));
  site.onSelf?.();
  const hasNoSubclasses = hierarchy.isFinal || (hierarchy.isEnum && enumMembers(cls).length > 0);
  return hasNoSubclasses ? selfTypeOf(siteContext(site), cls) : selfVariableOf(cls);
}
