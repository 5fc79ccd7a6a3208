// What a value can be once it has failed a test: the alternatives of its type that wouldn't always have passed.
//
// After `not isinstance(x, list)`, a `list[int] | list[str] | None` is `None`. A `Sequence[int]` stays as it is.

import { isInstanceNamed, isNativeInteger } from "../builtins";
import type { TypeContext } from "../context";
import { copyVariable, NEVER, unionOf } from "../create";
import { eraseType } from "../erase";
import { Relation } from "../relations/relation";
import { relates } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { fallbackInstance, isSubclass } from "../shapes/instances";
import { isClassObject } from "../shapes/signatures";
import { relevantItems, unionItems } from "../shapes/unions";
import type { ProperType, Type } from "../type";
import { TypeKind } from "../type";

/** After `isinstance`, which can't see type arguments. */
export function withoutInstancesOf(cx: TypeContext, type: Type, tested: Type): Type {
  const classes = unionItems(cx, tested);
  return withoutAlternatives(
    cx,
    type,
    (item) => classes.some((each) => alwaysIsInstance(cx, item, each)) || relates(cx, item, tested, Relation.Certain),
  );
}

/** After a `TypeIs`, whose type arguments count unless they are all `Any`. */
export function withoutSubtypesOf(cx: TypeContext, type: Type, tested: Type): Type {
  const bare = unionItems(cx, tested).filter(
    (each) => each.kind === TypeKind.Instance && each.args.length > 0 && each.args.every(isAny),
  );
  return withoutAlternatives(
    cx,
    type,
    (item) => relates(cx, item, tested, Relation.Certain) || bare.some((each) => derivesFromClassOf(cx, item, each)),
  );
}

function isAny(type: Type): boolean {
  return type.kind === TypeKind.Any;
}

function withoutAlternatives(cx: TypeContext, type: Type, passes: (item: ProperType) => boolean): Type {
  const proper = properType(cx, type);
  switch (proper.kind) {
    case TypeKind.Any:
      return type;
    case TypeKind.Union: {
      const items = relevantItems(cx, proper).map((item) => withoutAlternatives(cx, item, passes));
      return unionOf(items.filter((item) => item.kind !== TypeKind.Never));
    }
    case TypeKind.TypeVar: {
      const upperBound = withoutAlternatives(cx, proper.upperBound, passes);
      return upperBound.kind === TypeKind.Never ? NEVER : copyVariable(proper, { upperBound });
    }
    default:
      return passes(proper) ? NEVER : type;
  }
}

function derivesFromClassOf(cx: TypeContext, value: Type, tested: Type): boolean {
  const instance = fallbackInstance(cx, value);
  return instance !== undefined && tested.kind === TypeKind.Instance && isSubclass(cx, instance.cls, tested.cls);
}

function alwaysIsInstance(cx: TypeContext, value: ProperType, tested: ProperType): boolean {
  const [actual, target] = [eraseType(cx, value), isClassObject(tested) ? tested : eraseType(cx, tested)];
  if (relates(cx, actual, target, Relation.Certain)) return true;
  if (target.kind !== TypeKind.Instance) return false;
  if (value.kind === TypeKind.TypedDict && isInstanceNamed(target, "builtins.dict")) return true;
  if (derivesFromClassOf(cx, actual, target)) return true;
  if (cx.facts.hierarchy(target.cls).isProtocol) return relates(cx, value, target, Relation.Certain);
  return value.kind === TypeKind.Instance && isNativeInteger(value.cls) && isInstanceNamed(target, "builtins.int");
}
