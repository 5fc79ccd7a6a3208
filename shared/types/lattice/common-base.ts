// The join of two instances: the best of the lowest classes that both are below.
//
//     class Shape: ...   class Drawable(Protocol): ...   class Circle(Shape, Drawable): ...   class Square(Shape, Drawable): ...
//
// `Circle` and `Square` meet at `Shape` and at `Drawable`. A class is better than a protocol, then the more derived the
// better, and then the base that is written first. The search stops at each shared class, so `list[int]` and
// `list[str]`, whose arguments can't be joined, give `object` and not `Sequence[object]`.

import { isObjectType, namedInstance, objectType, promotedClassName } from "../builtins";
import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import { AMBIGUOUS_NEVER, derivedAny, instanceOf, SPECIAL_ANY, unpackOf } from "../create";
import { isEquivalent, isSubtype } from "../relations/subtype";
import { anyArguments, directBases, isProtocolInstance, isSubclass, mapToBase } from "../shapes/instances";
import { flattenUnpacks } from "../shapes/tuples";
import { groupArguments } from "../substitute";
import type { Instance, Type, TypeVariable } from "../type";
import { TypeKind, Variance } from "../type";
import { joinTypes } from "./join";

export function commonBase(cx: TypeContext, a: Instance, b: Instance): Instance {
  const protocols = [b, a].filter((each) => isProtocolInstance(cx, each) && isSubtype(cx, each === a ? b : a, each));
  const candidates = [...protocols.slice(0, 1), ...sharedAbove(cx, a, b, new Set())];
  if (a.cls !== b.cls) candidates.push(...sharedAbove(cx, b, a, new Set()), ...protocolsAtSameHeight(cx, [b], [a]));
  return candidates.reduce((best, each) => (rankOf(cx, each) > rankOf(cx, best) ? each : best), objectType(cx));
}

/** Any class ranks above any protocol, and `object` below all. */
function rankOf(cx: TypeContext, type: Instance): number {
  const { isProtocol, mro } = cx.facts.hierarchy(type.cls);
  return isObjectType(type) ? 0 : isProtocol ? 1 - 1 / mro.length : mro.length;
}

/** On each way up from `type`, the first class that `other` is below too. A promotion counts as a base. */
function sharedAbove(cx: TypeContext, type: Instance, other: Instance, seen: Set<ClassHandle>): Instance[] {
  if (seen.has(type.cls) || isObjectType(type)) return [];
  seen.add(type.cls);
  if (isSubclass(cx, other.cls, type.cls)) {
    const joined = joinArguments(cx, type, mapToBase(cx, other, type.cls));
    return joined === undefined ? [] : [joined];
  }
  const promoted = promotedClassName(cx, type.cls);
  const above = [...directBases(cx, type), ...(promoted === undefined ? [] : [namedInstance(cx, promoted)])];
  return above.flatMap((base) => sharedAbove(cx, base, other, seen));
}

/**
 * A class need not name a protocol as its base to implement it. mypy notices that only between ancestors that are about
 * as far up on both sides, and doesn't work out the type arguments.
 */
function protocolsAtSameHeight(cx: TypeContext, namers: readonly Instance[], others: readonly Instance[]): Instance[] {
  const candidates = others.filter((other) => !isObjectType(other));
  if (namers.length === 0 || candidates.length === 0) return [];
  const found = namers
    .flatMap(({ cls }) => cx.facts.bases(cls))
    .filter(
      (base) =>
        isProtocolInstance(cx, base) &&
        candidates.some((other) => !isSubclass(cx, other.cls, base.cls) && isSubtype(cx, other, base)),
    )
    .map(({ cls }) => instanceOf(cls, anyArguments(cx, cls)));
  const parents = [...new Set(candidates.flatMap((other) => directBases(cx, other)))];
  return [...found, ...protocolsAtSameHeight(cx, parents, namers)];
}

/** For two instances of one class. Absent where some argument has no join that the class allows. */
function joinArguments(cx: TypeContext, a: Instance, b: Instance): Instance | undefined {
  const parameters = cx.facts.typeParameters(a.cls);
  const [left, right] = [groupArguments(cx, parameters, a.args), groupArguments(cx, parameters, b.args)];
  const args: Type[] = [];
  for (const [index, parameter] of parameters.entries()) {
    const variance = cx.facts.variance(a.cls, index);
    const joined = joinArgument(cx, parameter, variance, right[index] ?? SPECIAL_ANY, left[index] ?? SPECIAL_ANY);
    if (joined === undefined) return undefined;
    args.push(parameter.kind === TypeKind.TypeVarTuple ? unpackOf(joined) : joined);
  }
  return instanceOf(a.cls, flattenUnpacks(cx, args));
}

function joinArgument(
  cx: TypeContext,
  parameter: TypeVariable,
  variance: Variance,
  a: Type,
  b: Type,
): Type | undefined {
  if (a.kind === TypeKind.Any) return derivedAny(a);
  if (b.kind === TypeKind.Any) return derivedAny(b);
  if (parameter.kind === TypeKind.TypeVarTuple) return joinTypes(cx, a, b);
  if (parameter.kind !== TypeKind.TypeVar || variance !== Variance.Covariant) {
    const isOpen = a === AMBIGUOUS_NEVER || b === AMBIGUOUS_NEVER;
    return isOpen || isEquivalent(cx, a, b) ? joinTypes(cx, a, b) : undefined;
  }
  const joined = joinTypes(cx, a, b);
  const { values, upperBound } = parameter;
  return (values.length > 0 ? values.includes(joined) : isSubtype(cx, joined, upperBound)) ? joined : undefined;
}
