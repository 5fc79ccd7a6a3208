// Whether a value of one type may be used as another.
//
// `relates` settles the easy cases and sends those that can recurse or are costly through `rememberRelation`.
// `compareInFull` then takes unions apart and dispatches on the kind of the left side.

import { isInstanceNamed, isObjectType, namedInstance } from "../builtins";
import type { TypeContext } from "../context";
import { forgetValue, literalOf, parametersOf, typeOf, unionOf } from "../create";
import { eraseToBound, upperBoundOf } from "../erase";
import { properType } from "../shapes/aliases";
import { fallbackInstance, isSubclass } from "../shapes/instances";
import { fitsLiteralString, literalOfType, sumTypeValues } from "../shapes/literals";
import { constructedType, hasGradualTail, isFunctionLike, parameterListOf, signaturesOf } from "../shapes/signatures";
import { flattenAliasedUnions } from "../shapes/unions";
import type {
  FunctionLike,
  Instance,
  ParamSpecType,
  ProperType,
  Type,
  TypeOfType,
  TypeVarType,
  UnionType,
} from "../type";
import { TypeFlags, TypeKind } from "../type";
import { functionRelates, parameterListsRelate } from "./function-subtype";
import { argumentsRelate, instanceRelates } from "./instance-subtype";
import { implementsProtocol } from "./protocols";
import { Relation } from "./relation";
import { rememberRelation } from "./remember";
import { tupleRelates } from "./tuple-subtype";
import { typedDictRelates } from "./typed-dict-subtype";

/** Whether `left` is assignable to `right`. `Any` goes both ways. */
export function isSubtype(cx: TypeContext, left: Type, right: Type): boolean {
  return relates(cx, left, right, Relation.Assignable);
}

/** Like `isSubtype`, but `Any` is related only to itself. */
export function isProperSubtype(cx: TypeContext, left: Type, right: Type): boolean {
  return relates(cx, left, right, Relation.Proper);
}

export function isEquivalent(cx: TypeContext, a: Type, b: Type): boolean {
  return relatesBothWays(cx, a, b, Relation.Assignable);
}

/** Whether the two are spellings of one type, such as a union in two orders. */
export function isSameType(cx: TypeContext, a: Type, b: Type): boolean {
  return relatesBothWays(cx, a, b, Relation.Certain);
}

export function relatesBothWays(cx: TypeContext, a: Type, b: Type, mode: Relation): boolean {
  return relates(cx, a, b, mode) && relates(cx, b, a, mode);
}

export function relates(cx: TypeContext, left: Type, right: Type, mode: Relation): boolean {
  if (left === right) return true;
  if (left.kind === TypeKind.Instance && right.kind === TypeKind.Instance) {
    if (left.cls === right.cls && !(mode & Relation.ByMembers)) return argumentsRelate(cx, left, right, mode);
    if (right.args.length > 0 || cx.facts.typeParameters(right.cls).length > 0)
      return rememberRelation(cx, forgetValue(left), right, mode);
    if (isSubclass(cx, left.cls, right.cls) && !(mode & Relation.ByMembers)) return true;
  }
  return mayRecurse(cx, left, right) ? rememberRelation(cx, left, right, mode) : compareInFull(cx, left, right, mode);
}

function mayRecurse(cx: TypeContext, left: Type, right: Type): boolean {
  if ((left.flags | right.flags) & TypeFlags.HasAlias) return true;
  switch (right.kind) {
    case TypeKind.Instance:
      return left.kind !== TypeKind.Any && cx.facts.hierarchy(right.cls).isProtocol;
    case TypeKind.TypedDict:
      return left.kind === TypeKind.TypedDict;
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return left.kind === TypeKind.Instance;
    default:
      return false;
  }
}

export function compareInFull(cx: TypeContext, leftType: Type, rightType: Type, mode: Relation): boolean {
  const left = properType(cx, leftType);
  const right = properType(cx, rightType);
  if (left === right) return true;
  const isProper = (mode & Relation.Proper) !== 0;
  if (!isProper && (right.kind === TypeKind.Any || right.kind === TypeKind.Erased))
    return left.kind !== TypeKind.Unpack;
  if (cx.options.rules.literalString && fitsLiteralString(left, right)) return true;
  if (right.kind === TypeKind.Union && left.kind !== TypeKind.Union) {
    if (fitsUnion(cx, left, right, mode)) return true;
    if (left.kind === TypeKind.TypeOf && left.item.kind === TypeKind.TypeVar) {
      const bound = properType(cx, left.item.upperBound);
      return bound.kind === TypeKind.Union && relates(cx, typeOf(bound, left.isTypeForm), right, mode);
    }
    if (left.kind !== TypeKind.TypeVar) return false;
  }
  switch (left.kind) {
    case TypeKind.Any:
      return !isProper || right.kind === TypeKind.Any;
    case TypeKind.Never:
    case TypeKind.Erased:
      return true;
    case TypeKind.None:
      return noneRelates(cx, right, mode);
    case TypeKind.Instance:
      return instanceRelates(cx, left, right, mode);
    case TypeKind.Literal:
      return right.kind !== TypeKind.Literal && relates(cx, left.fallback, right, mode);
    case TypeKind.Union:
      return unionRelates(cx, left, right, mode);
    case TypeKind.Tuple:
      return tupleRelates(cx, left, right, mode);
    case TypeKind.TypedDict:
      return typedDictRelates(cx, left, right, mode);
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return functionRelates(cx, left, right, mode);
    case TypeKind.TypeOf:
      return typeOfRelates(cx, left, right, mode);
    case TypeKind.TypeVar:
      return typeVarRelates(cx, left, right, mode);
    case TypeKind.ParamSpec:
      return paramSpecRelates(cx, left, right, mode);
    case TypeKind.TypeVarTuple:
      if (right.kind === TypeKind.TypeVarTuple) return left.variableId === right.variableId;
      return relates(cx, upperBoundOf(cx, left), right, mode);
    case TypeKind.Unpack:
      return right.kind === TypeKind.Unpack ? relates(cx, left.item, right.item, mode) : isObjectType(right);
    case TypeKind.Parameters:
      if (right.kind === TypeKind.Parameters) return parameterListsRelate(cx, left, right, mode);
      if (right.kind === TypeKind.ParamSpec)
        return cx.options.rules.ellipsisFitsParamSpec && !isProper && left.isEllipsis;
      return isObjectType(right);
  }
}

function fitsUnion(cx: TypeContext, left: ProperType, right: UnionType, mode: Relation): boolean {
  if (right.items.includes(left)) return true;
  const literal = literalOfType(left);
  if (literal !== undefined && right.items.includes(literal)) return true;
  const items = right.flags & TypeFlags.HasAlias ? flattenAliasedUnions(cx, right.items) : right.items;
  if (items.some((item) => relates(cx, left, item, mode))) return true;
  // `bool` and enums are the unions of their values.
  if (left.kind !== TypeKind.Instance || !items.some((item) => item.kind === TypeKind.Literal)) return false;
  return sumTypeValues(cx, left.cls)?.every((value) => items.includes(literalOf(value, left))) ?? false;
}

function unionRelates(cx: TypeContext, left: UnionType, right: ProperType, mode: Relation): boolean {
  const shared = right.kind === TypeKind.Union && right.items.length > LARGE_UNION ? new Set(right.items) : undefined;
  const items = left.flags & TypeFlags.HasAlias ? flattenAliasedUnions(cx, left.items) : left.items;
  return items.every((item) => shared?.has(item) || relates(cx, item, right, mode));
}

/** From this size, a set of the items repays its cost. */
const LARGE_UNION = 16;

function noneRelates(cx: TypeContext, right: ProperType, mode: Relation): boolean {
  if (!cx.options.strictOptional) return true;
  if (right.kind !== TypeKind.Instance) return false;
  if (isObjectType(right)) return true;
  if (!cx.facts.hierarchy(right.cls).isProtocol) return false;
  if (cx.options.rules.noneMatchesByMembers) return relates(cx, namedInstance(cx, "types.NoneType"), right, mode);
  // mypy does not look at the members of `NoneType`.
  return cx.facts.protocolMembers(right.cls).every((name) => name === "__hash__" || name === "__str__");
}

function typeVarRelates(cx: TypeContext, left: TypeVarType, right: ProperType, mode: Relation): boolean {
  if (right.kind === TypeKind.TypeVar && left.variableId === right.variableId) {
    return left.isSelf || relates(cx, left.upperBound, right.upperBound, mode);
  }
  if (left.values.length > 0 && relates(cx, unionOf(left.values), right, mode)) return true;
  return relates(cx, left.upperBound, right, mode);
}

function paramSpecRelates(cx: TypeContext, left: ParamSpecType, right: ProperType, mode: Relation): boolean {
  if (right.kind === TypeKind.ParamSpec && left.variableId === right.variableId && left.flavor === right.flavor) {
    return parameterListsRelate(cx, parametersOf(left.prefix), parametersOf(right.prefix), mode);
  }
  if (right.kind === TypeKind.Parameters && left.flavor === "bare") {
    return (
      !(mode & Relation.Proper) &&
      hasGradualTail(right.parameters) &&
      parameterListsRelate(cx, parameterListOf(left), right, mode)
    );
  }
  return relates(cx, upperBoundOf(cx, left), right, mode);
}

function typeOfRelates(cx: TypeContext, left: TypeOfType, right: ProperType, mode: Relation): boolean {
  if (right.kind === TypeKind.TypeOf)
    return (right.isTypeForm || !left.isTypeForm) && relates(cx, left.item, right.item, mode);
  if (left.isTypeForm) return isObjectType(right);
  if (isFunctionLike(right)) return typeOfFitsSignature(cx, left, right, mode);
  if (right.kind !== TypeKind.Instance) return false;
  if (isObjectType(right) || isInstanceNamed(right, "builtins.type")) return true;
  const item = properType(cx, eraseToBound(cx, left.item));
  if (item.kind === TypeKind.Any)
    return cx.options.rules.bareTypeIsGradual && !(mode & Relation.Proper) && isClassLike(cx, right);
  if (item.kind === TypeKind.Union) return relates(cx, typeOf(item), right, mode);
  if (cx.facts.hierarchy(right.cls).isProtocol && implementsProtocol(cx, left, right, mode)) return true;
  const instance = fallbackInstance(cx, item);
  const metaclass = instance && cx.facts.metaclass(instance.cls);
  return metaclass !== undefined && relates(cx, metaclass, right, mode);
}

function isClassLike(cx: TypeContext, type: Instance): boolean {
  const { isMetaclass, isProtocol } = cx.facts.hierarchy(type.cls);
  return isMetaclass || isProtocol;
}

/** A subclass may have any constructor, so mypy compares only what `type[C]` returns. */
function typeOfFitsSignature(cx: TypeContext, left: TypeOfType, right: FunctionLike, mode: Relation): boolean {
  const constructed = constructedType(right);
  if (constructed === undefined && (mode & Relation.Proper || right.kind === TypeKind.Overloaded)) return false;
  return relates(cx, left.item, signaturesOf(right)[0].returns, mode);
}
