// Why one type is not assignable to another. This runs only once an error is certain, so it may take its time.

import type { TypeContext } from "../context";
import { NEVER, NONE, unionOf } from "../create";
import type { ProtocolConflict } from "../relations/protocols";
import { findMemberConflict } from "../relations/protocols";
import { Relation } from "../relations/relation";
import { routesBetween, slotsOf } from "../relations/routes";
import { isEquivalent, isSubtype, relates } from "../relations/subtype";
import { findTypedDictConflict } from "../relations/typed-dict-subtype";
import { properType } from "../shapes/aliases";
import { fallbackInstance, isProtocolInstance, isSubclass, mapToBase } from "../shapes/instances";
import { constructedType, plainParameters } from "../shapes/signatures";
import { unpackIndex } from "../shapes/tuples";
import { removeNone, unionItems } from "../shapes/unions";
import type { CallableType, Instance, ProperType, TupleType, Type, TypedDictType, UnionType } from "../type";
import { TypeKind } from "../type";
import { showPair, showSignature, showType } from "./show";

/** More conflicts than this bury the error that they explain. */
const MAX_EXPLAINED_MEMBERS = 3;

/** The read-only counterpart of each mutable container, which is covariant in its last argument. */
const COVARIANT_COUNTERPARTS: Readonly<Record<string, string>> = {
  "builtins.list": "Sequence",
  "builtins.dict": "Mapping",
  "builtins.set": "AbstractSet",
  "typing.MutableSequence": "Sequence",
  "typing.MutableMapping": "Mapping",
};

/** Notes for a failed `isSubtype`, where the two types alone do not make the reason plain. */
export function explainMismatch(cx: TypeContext, actualType: Type, expectedType: Type): string[] {
  const actual = properType(cx, actualType);
  if (actual.kind === TypeKind.Union) return explainUnion(cx, actual, expectedType);
  const expected = properType(cx, removeNone(cx, expectedType));
  const item = actual.kind === TypeKind.TypeOf ? actual.item : constructedType(actual);
  if (item !== undefined && expected.kind === TypeKind.TypeOf) return explainMismatch(cx, item, expected.item);
  if (isProtocolInstance(cx, expected) && !isNominalMatch(cx, actual, expected))
    return explainProtocol(cx, actual, expected);
  if (actual.kind === TypeKind.Instance && expected.kind === TypeKind.Instance)
    return explainInvariance(cx, actual, expected);
  if (actual.kind === TypeKind.TypedDict && expected.kind === TypeKind.TypedDict)
    return explainTypedDict(cx, actual, expected);
  if (actual.kind === TypeKind.Tuple && expected.kind === TypeKind.Tuple) return explainTuple(cx, actual, expected);
  if (actual.kind === TypeKind.Callable && expected.kind === TypeKind.Callable)
    return explainSignature(cx, actual, expected);
  return [];
}

function isNominalMatch(cx: TypeContext, actual: ProperType, expected: Instance): boolean {
  const instance = fallbackInstance(cx, actual);
  return instance !== undefined && isSubclass(cx, instance.cls, expected.cls);
}

function explainUnion(cx: TypeContext, actual: UnionType, expected: Type): string[] {
  const items = unionItems(cx, actual);
  const misfits = items.filter((item) => !isSubtype(cx, item, expected));
  if (misfits.length === 0 || misfits.length === items.length) return [];
  if (misfits.length === 1 && misfits[0] === NONE) return ['The value may be "None": check for that first'];
  const details = misfits.length === 1 ? explainMismatch(cx, misfits[0], expected) : [];
  return [`The part that does not fit is "${showType(cx, unionOf(misfits))}"`, ...details];
}

function explainProtocol(cx: TypeContext, actual: ProperType, protocol: Instance): string[] {
  if (actual === NONE) return [];
  const names = cx.facts.protocolMembers(protocol.cls);
  const conflicts = names.flatMap((name) => findMemberConflict(cx, actual, protocol, name, Relation.Assignable) ?? []);
  const missing = conflicts
    .filter((conflict) => conflict.problem === "missing")
    .map((conflict) => `"${conflict.name}"`);
  const notes = conflicts
    .filter((conflict) => conflict.problem !== "missing")
    .slice(0, MAX_EXPLAINED_MEMBERS)
    .map((conflict) => describeConflict(cx, conflict));
  if (missing.length === 0) return notes;
  const more = missing.length > MAX_EXPLAINED_MEMBERS ? ` and ${missing.length - MAX_EXPLAINED_MEMBERS} more` : "";
  const listed = missing.slice(0, MAX_EXPLAINED_MEMBERS).join(", ");
  return [`"${showType(cx, actual)}" lacks ${listed}${more}, which "${protocol.cls.name}" requires`, ...notes];
}

function describeConflict(cx: TypeContext, { name, problem, actual = NEVER, expected }: ProtocolConflict): string {
  const areSignatures = actual.kind === TypeKind.Callable && expected.kind === TypeKind.Callable;
  const [found, wanted] = areSignatures
    ? [showSignature(cx, actual), showSignature(cx, expected)]
    : showPair(cx, actual, expected);
  switch (problem) {
    case "write-type":
      return `"${name}" can be set to "${wanted}" through the protocol, but takes only "${found}": make it a read-only property in the protocol`;
    case "read-only":
      return `"${name}" is read-only, but the protocol lets it be set`;
    case "class-variable":
      return `"${name}" is a class variable, but the protocol needs an instance variable`;
    case "instance-variable":
      return `"${name}" is an instance variable, but the protocol needs a class variable`;
    case "instance-method":
      return `"${name}" is an instance method, but the protocol needs a class or static method`;
    default:
      return `"${name}" is "${found}", but the protocol needs "${wanted}"`;
  }
}

function explainInvariance(cx: TypeContext, actual: Instance, expected: Instance): string[] {
  if (!isSubclass(cx, actual.cls, expected.cls) || !relates(cx, actual, expected, Relation.CovariantArguments))
    return [];
  const note = `"${expected.cls.name}" is invariant, so its type arguments must match exactly`;
  const counterpart = COVARIANT_COUNTERPARTS[expected.cls.fullName];
  const areKeysEqual =
    expected.args.length < 2 || isEquivalent(cx, mapToBase(cx, actual, expected.cls).args[0], expected.args[0]);
  return [
    counterpart !== undefined && areKeysEqual ? `${note}: if it is only read, declare it as "${counterpart}"` : note,
  ];
}

function explainTypedDict(cx: TypeContext, actual: TypedDictType, expected: TypedDictType): string[] {
  const conflict = findTypedDictConflict(cx, actual, expected, Relation.Assignable);
  if (conflict === undefined) return [];
  const [found, wanted] = showPair(cx, actual, expected);
  if (conflict.key === undefined) return [`"${found}" and "${wanted}" differ in the extra keys that they allow`];
  const key = `Key "${conflict.key}"`;
  switch (conflict.problem) {
    case "missing":
      return [`${key} is missing from "${found}"`];
    case "unexpected":
      return [`${key} is not one that "${wanted}" allows`];
    case "not-required":
      return [`${key} may be absent from "${found}", but "${wanted}" requires it`];
    case "required":
      return [`${key} is required in "${found}", but could be deleted through "${wanted}"`];
    case "read-only":
      return [`${key} is read-only in "${found}", but could be set through "${wanted}"`];
    case "type": {
      const [foundValue, wantedValue] = showPair(cx, conflict.actual, conflict.expected);
      return [`${key} holds "${foundValue}", but "${wanted}" declares "${wantedValue}"`];
    }
  }
}

/** In a tuple up to this long, the item that differs is easy to see. */
const SHORT_TUPLE = 3;

function explainTuple(cx: TypeContext, actual: TupleType, expected: TupleType): string[] {
  if (expected.items.length <= SHORT_TUPLE || unpackIndex(actual.items) >= 0 || unpackIndex(expected.items) >= 0)
    return [];
  if (actual.items.length !== expected.items.length)
    return [`It has ${actual.items.length} items, not ${expected.items.length}`];
  const index = actual.items.findIndex((item, at) => !isSubtype(cx, item, expected.items[at]));
  if (index < 0) return [];
  const [found, wanted] = showPair(cx, actual.items[index], expected.items[index]);
  return [`The item at index ${index} is "${found}", not "${wanted}"`];
}

function explainSignature(cx: TypeContext, actual: CallableType, expected: CallableType): string[] {
  if (relates(cx, actual, expected, Relation.FreeParameterNames)) {
    return ["The names of their parameters differ, so a call by keyword would fail"];
  }
  if (actual.variables.length > 0) return [];
  const [offered, asked] = [actual, expected].map(({ parameters }) => slotsOf(plainParameters(cx, parameters)));
  for (const { isByKeyword, wanted: slot, offered: counterpart } of routesBetween(offered, asked)) {
    if (!asked.single.includes(slot) || (isByKeyword && slot.position !== undefined)) continue;
    const label = counterpart?.keyword ?? slot.keyword;
    const subject = label === undefined ? `parameter ${(slot.position ?? 0) + 1}` : `parameter "${label}"`;
    if (counterpart === undefined) return [`It has no ${subject}`];
    if (isSubtype(cx, slot.type, counterpart.type)) continue;
    const [taken, given] = showPair(cx, counterpart.type, slot.type);
    return [`Its ${subject} takes "${taken}", but may be given "${given}"`];
  }
  if (isSubtype(cx, actual.returns, expected.returns)) return [];
  const [found, wanted] = showPair(cx, actual.returns, expected.returns);
  return [`It returns "${found}", not "${wanted}"`];
}
