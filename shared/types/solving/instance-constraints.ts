// Constraints for a template that is an instance: through a base class where there is one, and else member by member.

import { definePairQuery, defineQuery } from "../../engine/query";
import { namedInstance } from "../builtins";
import type { StructuralMember } from "../context";
import { eraseVariables, upperBoundOf } from "../erase";
import { effectiveVariance } from "../relations/instance-subtype";
import { callSignatureOf, constructorOf, implementsProtocol, offeredMember } from "../relations/protocols";
import { Relation } from "../relations/relation";
import { questionAbout } from "../relations/remember";
import { isSubtype } from "../relations/subtype";
import { typedDictAsMapping } from "../relations/typed-dict-subtype";
import { isSubclass, mapToBase, metaclassOfItem } from "../shapes/instances";
import { isClassObject, isFunctionLike, signaturesOf } from "../shapes/signatures";
import { isTupleLikeClass, repeatedItemType, tupleFallback } from "../shapes/tuples";
import { groupArguments } from "../substitute";
import type { RelationQuestion } from "../table";
import { includesVariable } from "../traverse";
import type { FunctionLike, Instance, ProperType, Type, TypeOfType } from "../type";
import { TypeFlags, TypeKind, Variance } from "../type";
import { Direction, oppositeDirection } from "./constraint";
import type { ConstraintWalk } from "./infer-constraints";
import { collectConstraints, constrain } from "./infer-constraints";
import { mentionsAny } from "./solve";

export function constrainInstance(
  walk: ConstraintWalk,
  template: Instance,
  actual: ProperType,
  direction: Direction,
): void {
  const { cx } = walk;
  const isAbove = direction === Direction.SupertypeOf;
  switch (actual.kind) {
    case TypeKind.Instance:
      constrainClasses(walk, template, actual, actual, direction);
      break;
    case TypeKind.Literal:
      constrainClasses(walk, template, actual.fallback, actual, direction);
      break;
    case TypeKind.TypedDict:
      constrainClasses(
        walk,
        template,
        typedDictAsMapping(cx, actual) ?? namedInstance(cx, "typing._TypedDict"),
        actual,
        direction,
      );
      break;
    case TypeKind.Tuple:
      if (!isAbove) break;
      if (!isTupleLikeClass(template.cls) || cx.options.rules.tupleItemsUnite)
        constrainClasses(walk, template, tupleFallback(cx, actual), actual, direction);
      else {
        for (const item of actual.items) {
          const each = item.kind === TypeKind.Unpack ? repeatedItemType(cx, item) : item;
          if (each !== undefined) constrain(walk, template.args[0], each, direction);
        }
      }
      break;
    case TypeKind.Callable:
    case TypeKind.Overloaded:
    case TypeKind.TypeOf:
      constrainCallableValue(walk, template, actual, direction);
      break;
    case TypeKind.TypeVar:
      if (actual.values.length === 0 && actual.freshness <= 0) constrain(walk, template, actual.upperBound, direction);
      break;
    case TypeKind.ParamSpec:
    case TypeKind.TypeVarTuple:
      constrain(walk, template, upperBoundOf(cx, actual), direction);
      break;
    default:
  }
}

/** `value` is the actual type as it was, and `actual` the instance that stands for it. */
function constrainClasses(
  walk: ConstraintWalk,
  template: Instance,
  actual: Instance,
  value: ProperType,
  direction: Direction,
): void {
  const { cx } = walk;
  const isAbove = direction === Direction.SupertypeOf;
  const [lower, upper] = isAbove ? [actual, template] : [template, actual];
  if (isSubclass(cx, lower.cls, upper.cls)) {
    constrainArguments(walk, mapToBase(cx, template, upper.cls), mapToBase(cx, actual, upper.cls), direction);
    return;
  }
  if (!cx.facts.hierarchy(upper.cls).isProtocol || walk.protocols.includes(upper)) return;
  const erased = eraseVariables(cx, template) as Instance;
  // A `__call__` that does not fit can still say something, and the mismatch is reported later.
  const skip = cx.facts.protocolMembers(upper.cls).includes("__call__") ? "__call__" : undefined;
  const [candidate, protocol] = isAbove ? [actual, erased] : [erased, actual];
  const fits =
    skip === undefined
      ? isSubtype(cx, candidate, protocol)
      : implementsProtocol(cx, candidate, protocol, Relation.Assignable, skip);
  if (fits)
    constrainMembers(
      walk,
      upper,
      isAbove ? (value.kind === TypeKind.Tuple ? value : actual) : template,
      isAbove,
      direction,
    );
}

function constrainArguments(walk: ConstraintWalk, template: Instance, actual: Instance, direction: Direction): void {
  const { cx } = walk;
  const parameters = cx.facts.typeParameters(template.cls);
  const wanted = groupArguments(cx, parameters, template.args);
  const offered = groupArguments(cx, parameters, actual.args);
  for (let index = 0; index < parameters.length && index < wanted.length && index < offered.length; index++) {
    if (!(wanted[index].flags & TypeFlags.HasTypeVariable)) continue;
    const hasVariance = parameters[index].kind === TypeKind.TypeVar || cx.options.rules.variadicVariance;
    const variance = hasVariance ? effectiveVariance(cx, template.cls, index) : Variance.Invariant;
    if (variance !== Variance.Contravariant) constrain(walk, wanted[index], offered[index], direction);
    if (variance !== Variance.Covariant) constrain(walk, wanted[index], offered[index], oppositeDirection(direction));
  }
}

type MemberPair = readonly [wanted: StructuralMember, offered: StructuralMember];

/**
 * Each member of the protocol with the value's own. None, if one is missing. Reading a member may start another walk
 * that asks for the same members, as where a descriptor takes the protocol. As a query, that cycle is one the engine sees.
 */
const pairMembers = definePairQuery(
  "~~member pairs",
  ({ cx, left, right }: RelationQuestion, skip: string | undefined): readonly MemberPair[] => {
    const [value, protocol] = [left as ProperType, right as Instance];
    const pairs: MemberPair[] = [];
    for (const name of cx.facts.protocolMembers(protocol.cls)) {
      if (name === skip) continue;
      const wanted = cx.facts.structuralMember(cx, protocol, name, value);
      const offered = offeredMember(cx, value, name);
      if (wanted !== undefined && offered !== undefined) pairs.push([wanted, offered]);
      else if (name !== "__call__") return [];
    }
    return pairs;
  },
  { onCycle: () => [] },
);

/** Matches a protocol with a value that implements it. Either of the two may be the template. */
function constrainMembers(
  walk: ConstraintWalk,
  protocol: Instance,
  value: ProperType,
  isProtocolTemplate: boolean,
  direction: Direction,
  skip?: string,
): void {
  const { cx } = walk;
  const pairs = pairMembers(questionAbout(cx, value, protocol, Relation.Assignable), skip);
  walk.protocols.push(protocol);
  for (const [wanted, offered] of pairs) {
    const [template, actual] = isProtocolTemplate ? [wanted, offered] : [offered, wanted];
    constrainMember(walk, template.type, actual.type, direction);
    if (wanted.writeType === undefined) continue;
    constrain(walk, template.writeType ?? template.type, actual.writeType ?? actual.type, oppositeDirection(direction));
  }
  walk.protocols.pop();
}

/** What a generic method's own variables come to says nothing about the protocol, so it is left out. */
function constrainMember(walk: ConstraintWalk, template: Type, actual: Type, direction: Direction): void {
  const own = isFunctionLike(template) ? signaturesOf(template).flatMap((signature) => signature.variables) : [];
  const found = collectConstraints(walk, () => constrain(walk, template, actual, direction));
  for (const constraint of found) {
    const isOwn =
      includesVariable(own, constraint.variable) ||
      (constraint.variable.freshness <= 0 && mentionsAny(constraint.target, own));
    if (!isOwn) walk.found.push(constraint);
  }
}

/** Apart from `__call__`. It is a query because a method of the protocol may ask the same of its own `self`. */
const classImplements = defineQuery(
  "~~class implements",
  ({ cx, left, right }: RelationQuestion): boolean =>
    implementsProtocol(cx, left as ProperType, right as Instance, Relation.Assignable, "__call__"),
  { onCycle: () => true },
);

/** A function or a class object has its own members, and those of `function` or of its metaclass. */
function constrainCallableValue(
  walk: ConstraintWalk,
  template: Instance,
  actual: FunctionLike | TypeOfType,
  direction: Direction,
): void {
  const { cx } = walk;
  const isTypeOf = actual.kind === TypeKind.TypeOf;
  const fallback = isTypeOf ? metaclassOfItem(cx, actual.item) : signaturesOf(actual)[0].fallback;
  if (!cx.facts.hierarchy(template.cls).isProtocol) {
    if (fallback !== undefined) constrainClasses(walk, template, fallback, actual, direction);
    return;
  }
  if (walk.protocols.includes(template)) return;
  const call = cx.facts.protocolMembers(template.cls).includes("__call__") ? callSignatureOf(cx, template) : undefined;
  if (call !== undefined) {
    const offered = isTypeOf ? constructorOf(cx, actual.item) : actual;
    const erased = eraseVariables(cx, call);
    if (direction === Direction.SupertypeOf ? isSubtype(cx, offered, erased) : isSubtype(cx, erased, offered)) {
      walk.protocols.push(template);
      constrain(walk, call, offered, direction);
      walk.protocols.pop();
    }
  }
  const isClass = isTypeOf || isClassObject(actual);
  const erased = eraseVariables(cx, template) as Instance;
  if (isClass && classImplements(questionAbout(cx, actual, erased, Relation.Assignable))) {
    constrainMembers(walk, template, actual, true, direction, "__call__");
  } else if (fallback !== undefined && direction === Direction.SupertypeOf) {
    constrainMetaclassMembers(walk, template, fallback, actual, direction);
  }
}

/** As `EnumMeta.__iter__` does, a metaclass's method may take the class itself as a generic `self`. */
const pairMetaclassMembers = definePairQuery(
  "~~metaclass member pairs",
  ({ cx, left: value, right }: RelationQuestion, fallback: Instance): readonly MemberPair[] => {
    const protocol = right as Instance;
    const pairs: MemberPair[] = [];
    for (const name of cx.facts.protocolMembers(protocol.cls)) {
      const offered = name === "__call__" ? undefined : cx.facts.structuralMember(cx, fallback, name, value);
      const wanted = offered && cx.facts.structuralMember(cx, protocol, name, value);
      if (wanted !== undefined && offered !== undefined) pairs.push([wanted, offered]);
    }
    return pairs;
  },
  { onCycle: () => [] },
);

function constrainMetaclassMembers(
  walk: ConstraintWalk,
  template: Instance,
  fallback: Instance,
  actual: Type,
  direction: Direction,
): void {
  const pairs = pairMetaclassMembers(questionAbout(walk.cx, actual, template, Relation.Assignable), fallback);
  walk.protocols.push(template);
  for (const [wanted, offered] of pairs) constrain(walk, wanted.type, offered.type, direction);
  walk.protocols.pop();
}
