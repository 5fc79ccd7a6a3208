// `--strict-equality`: a comparison is an error where its operands can never be equal, as in `"a" == 1`.
//
// Collections stand for their contents, so `["a"] == [1]` asks about `str` and `int`, and `{"a": 1} == {"a": ""}` about
// two pairs. The comparison is pointless if any such pair has no value in common, and no excuse applies to it.

import { namedClass } from "../../declarations/classes/handles";
import { findMember } from "../../declarations/classes/members";
import { nonOverlappingComparison } from "../../diagnostics/messages/expressions";
import type { Span } from "../../text/span";
import { derivesFrom, isInstanceNamed } from "../../types/builtins";
import { showPair } from "../../types/printing/show";
import { mayBeEqual } from "../../types/relations/overlap";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, mapToBase } from "../../types/shapes/instances";
import { literalsOf } from "../../types/shapes/literals";
import { removeNone, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { metaclassOfType } from "../members/class-object";

type ComparisonKind = "equality" | "identity" | "membership";

interface Pair {
  readonly left: ProperType;
  readonly right: ProperType;
  readonly kind: ComparisonKind;
}

/** Reasons to let a pair be, whatever its types have in common. */
const EXCUSES: readonly ((c: Checker, pair: Pair) => boolean)[] = [
  // `money == 0`, where the class of `money` decides what it equals.
  (c, pair) => pair.kind !== "identity" && eitherSide(pair, (type) => hasCustomEquality(c, type)),
  // `name is None`, as a guard against callers that aren't checked.
  (c, pair) => !c.options.strictEqualityForNone && eitherSide(pair, (type) => type.kind === TypeKind.None),
  // `done == False` after `done = True`: something else may have changed the flag since.
  (_, { left, right }) => isBooleanLiteral(left) && isBooleanLiteral(right),
  // `buffer == b"ok"`
  (c, { left, right }) => mayHoldSameBytes(c, left, right),
  // `fail() == 1` is never evaluated.
  (_, pair) => eitherSide(pair, (type) => type.kind === TypeKind.Never),
];

export function checkOverlap(c: Checker, at: Span, left: Type, right: Type, kind: ComparisonKind): void {
  // A body that is checked once for each value of a type variable may well compare unlike types in one round.
  if (!c.options.strictEquality || c.substitution !== undefined) return;
  const [first, second] = kind === "membership" ? [left, right] : [asLiteral(c, left), asLiteral(c, right)];
  if (isPointless(c, pairOf(c, first, second, kind)))
    c.report(at, () => nonOverlappingComparison(kind, ...showPair(c, first, second)));
}

function isPointless(c: Checker, operands: Pair): boolean {
  // Keyed by the types, since a recursive alias has itself among its contents.
  const keyOf = ({ left, right }: Pair): string => `${left.id},${right.id}`;
  const pairs = new Map([[keyOf(operands), operands]]);
  for (const pair of pairs.values()) {
    if (EXCUSES.some((applies) => applies(c, pair))) continue;
    const contents = contentsOf(c, pair);
    if (contents === undefined && !mayBeEqual(c, pair.left, pair.right)) return true;
    for (const inner of contents ?? []) pairs.set(keyOf(inner), inner);
  }
  return false;
}

/** That `int | None` and `str | None` may both be `None` is not what their comparison is about. */
function pairOf(c: Checker, left: Type, right: Type, kind: ComparisonKind): Pair {
  const areUnions = [left, right].every((type) => properType(c, type).kind === TypeKind.Union);
  const side = (type: Type): ProperType => properType(c, areUnions ? removeNone(c, type) : type);
  return { left: side(left), right: side(right), kind };
}

/** Sets that are equal across their classes, as all mappings are. mypy doesn't trust a subclass to be. */
const PLAIN_SETS: ReadonlySet<string> = new Set([
  "builtins.set",
  "builtins.frozenset",
  "typing.KeysView",
  "typing.ItemsView",
  "_collections_abc.dict_keys",
  "_collections_abc.dict_items",
  "collections._odict_keys",
  "collections._odict_items",
]);
const EQUAL_WITHIN_CLASS = ["builtins.list", "builtins.tuple"];

/** Absent unless both sides are collections that compare by their contents. */
function contentsOf(c: Checker, { left, right }: Pair): Pair[] | undefined {
  if (left.kind !== TypeKind.Instance || right.kind !== TypeKind.Instance) return undefined;
  const common =
    EQUAL_WITHIN_CLASS.find((name) => isInstanceNamed(left, name) && isInstanceNamed(right, name)) ??
    (PLAIN_SETS.has(left.cls.fullName) && PLAIN_SETS.has(right.cls.fullName) ? "typing.AbstractSet" : undefined) ??
    ([left, right].every(({ cls }) => derivesFrom(c, cls, "typing.Mapping")) ? "typing.Mapping" : undefined);
  if (common === undefined) return undefined;
  const [own, others] = [left, right].map((side) => mapToBase(c, side, namedClass(c.program, common)).args);
  return own.map((argument, index) => pairOf(c, argument, others[index], "equality"));
}

function eitherSide({ left, right }: Pair, test: (type: ProperType) => boolean): boolean {
  return test(left) || test(right);
}

function isBooleanLiteral(type: ProperType): boolean {
  return type.kind === TypeKind.Literal && typeof type.value === "boolean";
}

function asLiteral(c: Checker, type: Type): Type {
  const proper = properType(c, type);
  return proper.kind === TypeKind.Instance ? (proper.knownValue ?? proper) : proper;
}

const BYTES_LIKE = ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"];

export function isBytesLike(c: Checker, type: Type): boolean {
  return unionItems(c, type).some((item) => BYTES_LIKE.includes(fallbackInstance(c, item)?.cls.fullName ?? ""));
}

function mayHoldSameBytes(c: Checker, left: Type, right: Type): boolean {
  if (left.kind === TypeKind.Union || right.kind === TypeKind.Union) return false;
  // mypy allows a `bytearray` against a literal, and a `memoryview` only against other bytes.
  const isExact = (type: Type): boolean => literalsOf(c, type) !== undefined;
  const isStrict = (type: Type): boolean => isExact(type) || isInstanceNamed(type, "builtins.memoryview");
  const differs = (isExact(left) && isStrict(right)) || (isExact(right) && isStrict(left));
  const isOneClass = (type: Type): boolean => unionItems(c, type).length === 1 && isBytesLike(c, type);
  return isOneClass(left) && isOneClass(right) && !differs;
}

function hasCustomEquality(c: Checker, type: Type): boolean {
  return unionItems(c, type).some((item) => overridesSpecialMethod(c, item, "__eq__"));
}

/** Whether a class outside `builtins` and `typing` defines the method for this type. */
export function overridesSpecialMethod(c: Checker, type: ProperType, name: string): boolean {
  if (type.kind === TypeKind.Any) return true;
  const instance =
    type.kind === TypeKind.TypeOf ? metaclassOfType(c, properType(c, type.item)) : fallbackInstance(c, type);
  const module = instance && findMember(instance.cls, name)?.owner.module.fullName;
  return module !== undefined && module !== "builtins" && module !== "typing";
}
