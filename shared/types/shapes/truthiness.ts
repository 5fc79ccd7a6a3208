// Which values of a type are true, and which are false.

import type { TypeContext } from "../context";
import { copyInstance, isNonType, literalOf, NEVER, NONE, SPECIAL_ANY } from "../create";
import type { ProperType, Type, UnionType } from "../type";
import { TypeKind } from "../type";
import { properType } from "./aliases";
import { isEnumLiteral } from "./literals";
import { isClosedShape, typedDictShape } from "./typed-dicts";
import { simplifiedUnion, unionItems } from "./unions";

export function canBeTrue(cx: TypeContext, type: Type): boolean {
  return canHaveTruth(cx, type, true);
}

export function canBeFalse(cx: TypeContext, type: Type): boolean {
  return canHaveTruth(cx, type, false);
}

/** Judges by the form of the type alone. What a class's `__bool__` returns counts only in `trueOnly` and `falseOnly`. */
function canHaveTruth(cx: TypeContext, type: Type, truth: boolean): boolean {
  const proper = properType(cx, type);
  switch (proper.kind) {
    case TypeKind.Never:
      return false;
    case TypeKind.None:
      return !truth;
    case TypeKind.Union:
      return unionItems(cx, proper).some((item) => canHaveTruth(cx, item, truth));
    case TypeKind.Instance:
      return proper.truth !== !truth;
    case TypeKind.Literal:
      return isEnumLiteral(cx, proper) || Boolean(proper.value) === truth;
    case TypeKind.Tuple:
      if (cx.facts.hasMember(proper.fallback.cls, "__bool__")) return true;
      return truth ? proper.items.length > 0 : proper.items.every((item) => item.kind === TypeKind.Unpack);
    case TypeKind.TypedDict: {
      const shape = typedDictShape(cx, proper);
      // mypy takes a TypedDict that lists no keys to be empty.
      if (truth)
        return (
          shape.items.length > 0 ||
          (shape.extraItems === undefined ? cx.options.rules.openTypedDictHasUnknownKeys : !isClosedShape(shape))
        );
      return !shape.items.some((item) => item.isRequired);
    }
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return truth;
    case TypeKind.Any:
      return truth || !isNonType(proper);
    default:
      return true;
  }
}

/** What `__bool__`, or failing that `__len__`, returns. */
function truthMethodResult(cx: TypeContext, type: ProperType): Type | undefined {
  const instance = type.kind === TypeKind.Literal ? type.fallback : type;
  if (instance.kind !== TypeKind.Instance) return undefined;
  const name = cx.facts.hasMember(instance.cls, "__bool__") ? "__bool__" : "__len__";
  if (!cx.facts.hasMember(instance.cls, name)) return undefined;
  const method = cx.facts.structuralMember(cx, instance, name, instance)?.type;
  return method?.kind === TypeKind.Callable ? method.returns : SPECIAL_ANY;
}

/** The part of the type that is left where a value has been found true. */
export function trueOnly(cx: TypeContext, type: Type): Type {
  const proper = properType(cx, type);
  if (!canBeTrue(cx, proper)) return NEVER;
  if (!canBeFalse(cx, proper)) return type;
  if (proper.kind === TypeKind.Union) return restrictItems(cx, proper, trueOnly);
  const result = truthMethodResult(cx, proper);
  if (result !== undefined && !canBeTrue(cx, result)) return NEVER;
  return proper.kind === TypeKind.Instance ? copyInstance(proper, { truth: true }) : proper;
}

/** The part of the type that is left where a value has been found false. */
export function falseOnly(cx: TypeContext, type: Type): Type {
  const proper = properType(cx, type);
  if (!canBeFalse(cx, proper)) return cx.options.strictOptional ? NEVER : NONE;
  if (!canBeTrue(cx, proper)) return type;
  if (proper.kind === TypeKind.Union) return restrictItems(cx, proper, falseOnly);
  if (proper.kind === TypeKind.Instance) {
    const { fullName } = proper.cls;
    if (fullName === "builtins.str" || fullName === "builtins.bytes") return literalOf("", proper);
    if (fullName === "builtins.int") return literalOf(0, proper);
  }
  const result = truthMethodResult(cx, proper);
  if (result === undefined ? lacksFalseValues(cx, proper) : !canBeFalse(cx, result)) return NEVER;
  return proper.kind === TypeKind.Instance ? copyInstance(proper, { truth: false }) : proper;
}

/** A class with neither `__bool__` nor `__len__` is always true, provided that no subclass can add one. */
function lacksFalseValues(cx: TypeContext, type: ProperType): boolean {
  if (type.kind === TypeKind.Literal) return isEnumLiteral(cx, type);
  if (type.kind !== TypeKind.Instance || !cx.options.strictOptional) return false;
  const { isFinal, isEnum } = cx.facts.hierarchy(type.cls);
  return isFinal || isEnum;
}

function restrictItems(cx: TypeContext, union: UnionType, restrict: (cx: TypeContext, item: Type) => Type): Type {
  const items = unionItems(cx, union).map((item) => restrict(cx, item));
  return simplifiedUnion(cx, items);
}
