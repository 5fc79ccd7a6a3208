// List, set and dict displays. Each is typed as if by a call to a generic function, `def (*items: T) -> list[T]`, but
// without building that call: a type parameter is taken from the expected type where that settles it, and is
// otherwise the join of the items. An item is inferred once, and again only if it doesn't fit the result, as
// `[]` beside `[1]` doesn't. So a nested literal costs its size times its depth at worst.

import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { widenLiteralString } from "../../declarations/literal-string";
import type { Message } from "../../diagnostics/diagnostic";
import { abstractClassPassed } from "../../diagnostics/messages/calls";
import {
  dictKeyMismatch,
  dictValueMismatch,
  listItemMismatch,
  setItemMismatch,
  starredNotIterable,
  unpackedKeysDiffer,
  unpackedMappingMismatch,
} from "../../diagnostics/messages/expressions";
import { fullNameOf } from "../../names/resolve";
import type {
  Argument,
  CallExpr,
  DictEntry,
  DictExpr,
  Expression,
  ListExpr,
  SetExpr,
  StarredExpr,
  TupleExpr,
} from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { namedInstance } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import {
  AMBIGUOUS_NEVER,
  copyVariable,
  derivedAny,
  ERROR_ANY,
  instanceOf,
  NONE,
  SPECIAL_ANY,
} from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { joinAll } from "../../types/lattice/join";
import { showPair, showType } from "../../types/printing/show";
import { effectiveVariance } from "../../types/relations/instance-subtype";
import { rememberOperation } from "../../types/relations/remember";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { spreadItemType } from "../../types/shapes/tuples";
import { removeNone } from "../../types/shapes/unions";
import { Bounds } from "../../types/solving/bounds";
import { requireAssignable } from "../../types/solving/fit";
import { coverByJoin, coverInsideDict } from "../../types/solving/value";
import { FRESHNESS_STRIDE } from "../../types/substitute";
import { isTypeVariable } from "../../types/traverse";
import type { Instance, Type, TypeVariable } from "../../types/type";
import { TypeKind, Variance } from "../../types/type";
import { checkOperand, withCovering } from "../calls/evaluation";
import { canBeExpected, expectationsOf, withoutOuterUnknowns } from "../calls/inference/expected-type";
import { leavesChoice } from "../calls/inference/refinement";
import { abstractClassArgument } from "../calls/instantiation";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkExpression, dependsOnContext, expectSubtype } from "./expression";
import { iteratedType } from "./iteration";
import { dictAsTypedDict } from "./typed-dict-construction";

/** One type parameter of a display, with the items that it must cover. */
export interface ItemSlot {
  /** What the expected type says that it is. */
  readonly wanted: Type | undefined;
  /** Anything below `wanted` would do as well, as where a `Sequence` is expected. */
  readonly mayBeNarrower: boolean;
  readonly hasContext: boolean;
  readonly items: SlotItem[];
}

interface Wish {
  readonly type: Type | undefined;
  readonly mayBeNarrower: boolean;
}

interface SlotItem {
  readonly node: Expression | undefined;
  readonly at: Span;
  readonly type: Type;
}

type MismatchMessage = (actual: string, expected: string) => Message;

/** A slot for each of the first `count` type parameters of the class. The rest are `None`, as in a generator. */
export function itemSlots(c: Checker, cls: ClassHandle, count: number, expected: Type | undefined): ItemSlot[] {
  const variables = classTypeParameters(cls).slice(0, count);
  const wishes = expected === undefined ? [] : wishesOf(c, cls, variables, withoutOuterUnknowns(c, expected));
  return variables.map((_, index) => {
    const wish = wishes.at(index);
    const isUsable = wish?.type !== undefined && wish.type.kind !== TypeKind.Never && canBeExpected(c, wish.type);
    return {
      wanted: isUsable ? wish.type : undefined,
      mayBeNarrower: wish?.mayBeNarrower ?? false,
      hasContext: expected !== undefined,
      items: [],
    };
  });
}

/** What the expected type says of each variable. Mostly it is the class itself or a base, and can be read off. */
function wishesOf(c: Checker, cls: ClassHandle, variables: readonly TypeVariable[], expected: Type): readonly Wish[] {
  if (expected.kind === TypeKind.Erased) return [];
  const displayOf = (own: readonly Type[]): Instance =>
    instanceOf(
      cls,
      classTypeParameters(cls).map((_, index) => own[index] ?? NONE),
    );
  const nominal = expected.kind === TypeKind.Union ? removeNone(c, expected) : expected;
  if (nominal.kind !== TypeKind.Instance || !classHierarchy(cls).ancestors.has(nominal.cls))
    return solvedWishes(c, displayOf(variables.map(asUnknown)), expected);
  const args: readonly Type[] = nominal.cls === cls ? variables : mapToBase(c, displayOf(variables), nominal.cls).args;
  return variables.map((variable) => {
    const index = args.indexOf(variable);
    const mayRefine = index >= 0 && c.options.rules.argumentsRefineExpectedType;
    return {
      type: nominal.args[index],
      mayBeNarrower: mayRefine && effectiveVariance(c, nominal.cls, index) === Variance.Covariant,
    };
  });
}

function asUnknown(variable: TypeVariable): TypeVariable {
  return copyVariable(variable, { freshness: FRESHNESS_STRIDE });
}

/** A context such as numpy's `ArrayLike` is a union of protocols, which is slow to match and comes up at every call. */
const solvedWishes = rememberOperation("display", (cx, display, expected): readonly Wish[] => {
  const variables = (display as Instance).args.filter(isTypeVariable);
  const expectations = expectationsOf(cx, variables, display, expected);
  return variables.map((variable) => {
    const found = expectations.find(({ unknown }) => unknown.variable === variable);
    const mayRefine = found !== undefined && cx.options.rules.argumentsRefineExpectedType;
    return {
      type: found?.value,
      mayBeNarrower: mayRefine && leavesChoice(cx, found) && found.unknown.lower.length === 0,
    };
  });
});

export function addItem(c: Checker, slot: ItemSlot, node: Expression, at: Span = node): void {
  slot.items.push({ node, at, type: checkOperand(c, node, slot.wanted) });
}

/** The type argument that the slot comes to. Items that don't fit it are reported. */
export function settleSlot(c: Checker, slot: ItemSlot, mismatch: MismatchMessage): Type {
  const narrower = slot.mayBeNarrower ? narrowerThanWanted(c, slot) : undefined;
  if (narrower !== undefined) return narrower;
  const settled = slot.wanted ?? joinOfItems(c, slot);
  let lastFitting: Type | undefined;
  for (const { node, at, type } of slot.items) {
    if (type === lastFitting) continue;
    const abstract = slot.wanted && abstractClassArgument(c, type, slot.wanted);
    if (abstract !== undefined) c.report(at, () => abstractClassPassed(abstract.name, showType(c, settled)));
    const isProvisional = slot.wanted === undefined && node !== undefined && dependsOnContext(node, type);
    if (type === settled || (isProvisional && isSubtype(c, type, settled))) lastFitting = type;
    else if (isProvisional) expectSubtype(c, checkOperand(c, node, settled), settled, at, mismatch);
    else if (expectSubtype(c, type, settled, at, mismatch)) lastFitting = type;
  }
  return settled;
}

function narrowerThanWanted(c: Checker, slot: ItemSlot): Type | undefined {
  const { wanted, items } = slot;
  if (wanted === undefined || wanted.kind === TypeKind.Any || items.length === 0) return undefined;
  const joined = joinOfItems(c, slot);
  return isSubtype(c, joined, wanted) && items.every(({ type }) => isSubtype(c, type, joined)) ? joined : undefined;
}

function joinOfItems(c: Checker, { items, hasContext }: ItemSlot): Type {
  const distinct = new Set<Type>();
  // Beside a declared literal type, a known value counts as a literal.
  const keepsValues = items.some(({ type }) => type.kind === TypeKind.Literal || type.kind === TypeKind.Union);
  for (const { type } of items) distinct.add(widenLiteralString(c, keepsValues ? type : eraseKnownValues(c, type)));
  if (distinct.size <= 1) return distinct.values().next().value ?? AMBIGUOUS_NEVER;
  // mypy first joins plain items in the order written, and solves for them, unions first, only if that gives no class.
  const inOrder =
    !hasContext && items.every(({ node, type }) => node !== undefined && type.kind !== TypeKind.Any)
      ? joinAll(c, [...distinct])
      : undefined;
  if (inOrder?.kind === TypeKind.Instance) return eraseKnownValues(c, inOrder);
  const covered = c.calls.covering(c, [...distinct]);
  return covered.kind === TypeKind.Any ? derivedAny(covered) : eraseKnownValues(c, covered);
}

export function checkListOrSetDisplay(c: Checker, node: ListExpr | SetExpr, expected: Type | undefined): Type {
  const isList = node.kind === NodeKind.List;
  const cls = namedClass(c.program, isList ? "builtins.list" : "builtins.set");
  return checkHomogeneousDisplay(c, cls, node, expected, isList ? listItemMismatch : setItemMismatch);
}

export function checkHomogeneousDisplay(
  c: Checker,
  cls: ClassHandle,
  display: ListExpr | SetExpr | TupleExpr,
  expected: Type | undefined,
  mismatch: MismatchMessage,
): Type {
  const [slot] = itemSlots(c, cls, 1, expected);
  for (const item of display.items) {
    if (item.kind !== NodeKind.Starred) addItem(c, slot, item);
    else
      for (const type of unpackedItemTypes(c, item, slot.wanted, display))
        slot.items.push({ node: undefined, at: item, type });
  }
  return instanceOf(cls, [settleSlot(c, slot, mismatch)]);
}

function unpackedItemTypes(c: Checker, node: StarredExpr, wanted: Type | undefined, display: Span): readonly Type[] {
  const type = properType(c, checkOperand(c, node.value, wanted && namedInstance(c, "typing.Iterable", [wanted])));
  if (type.kind === TypeKind.Tuple) return type.items.map((item) => spreadItemType(c, item));
  // mypy looks for the item type only in an instance of a generic class.
  const isKnown =
    c.options.rules.starredItemsOfAnyIterable || (type.kind === TypeKind.Instance && type.args.length > 0);
  if (isSubtype(c, type, namedInstance(c, "typing.Iterable")))
    return [isKnown ? silently(c, () => iteratedType(c, type, node)) : SPECIAL_ANY];
  c.report(display, () => starredNotIterable(showType(c, type)), { focus: node });
  return [ERROR_ANY];
}

export function checkDictDisplay(c: Checker, node: DictExpr, expected: Type | undefined): Type {
  const typedDict = expected && dictAsTypedDict(c, node, expected);
  if (typedDict !== undefined) return typedDict;
  const cls = namedClass(c.program, "builtins.dict");
  const [keys, values] = itemSlots(c, cls, 2, expected);
  const keepsCovering = c.calls.covering !== coverByJoin || (keys.wanted !== undefined && values.wanted !== undefined);
  const covering = keepsCovering ? c.calls.covering : coverInsideDict;
  return withCovering(c, covering, () => instanceOf(cls, checkEntries(c, node, keys, values)));
}

/** Gives the types of the keys and of the values. */
function checkEntries(c: Checker, node: DictExpr, keys: ItemSlot, values: ItemSlot): Type[] {
  for (const { key, value } of node.entries) {
    if (key === undefined) addUnpackedMapping(c, keys, values, value);
    else {
      const entry = { start: key.start, end: value.end };
      addItem(c, keys, key, entry);
      addItem(c, values, value, entry);
    }
  }
  if (!keys.hasContext && reportUnlikeKeys(c, node, keys)) return [ERROR_ANY, ERROR_ANY];
  return [settleSlot(c, keys, dictKeyMismatch), settleSlot(c, values, dictValueMismatch)];
}

/** A mapping is invariant in its keys, so one that is unpacked fixes their type. */
function reportUnlikeKeys(c: Checker, node: DictExpr, { items }: ItemSlot): boolean {
  const fixed = items.find((item) => item.node === undefined)?.type;
  if (fixed === undefined || items.some(({ type }) => type.kind === TypeKind.Any)) return false;
  const unlike = items.find(
    (item) => !isSubtype(c, item.type, fixed) || (item.node === undefined && !isSubtype(c, fixed, item.type)),
  );
  if (unlike !== undefined) c.report(node, () => unpackedKeysDiffer(...showPair(c, fixed, unlike.type)));
  return unlike !== undefined;
}

function addUnpackedMapping(c: Checker, keys: ItemSlot, values: ItemSlot, node: Expression): void {
  const mappingOf = (key: Type, value: Type): Type =>
    namedInstance(c, "_typeshed.SupportsKeysAndGetItem", [key, value]);
  const wanted = keys.wanted && values.wanted && mappingOf(keys.wanted, values.wanted);
  const type = checkExpression(c, node, wanted);
  if (!expectSubtype(c, type, wanted ?? mappingOf(SPECIAL_ANY, SPECIAL_ANY), node, unpackedMappingMismatch)) {
    for (const slot of [keys, values]) slot.items.push({ node: undefined, at: node, type: ERROR_ANY });
  } else if (wanted === undefined || values.mayBeNarrower) {
    const [key, value] = classTypeParameters(namedClass(c.program, "builtins.dict")).map(asUnknown);
    const bounds = new Bounds([key, value]);
    requireAssignable(c, bounds, type, mappingOf(key, value));
    [keys, values].forEach((slot, index) => {
      for (const bound of bounds.unknowns[index].lower) slot.items.push({ node: undefined, at: node, type: bound });
    });
  }
}

/** `dict(a=1, **b)` means `{"a": 1, **b}`, so it can be a TypedDict too. */
export function dictCallAsDisplay(c: Checker, node: CallExpr): DictExpr | undefined {
  const { callee } = node;
  const name = callee.kind === NodeKind.Attribute ? callee.name.id : callee.kind === NodeKind.Name && callee.id;
  if (name !== "dict" || fullNameOf(c.scope, callee) !== "builtins.dict") return undefined;
  const entries = keywordEntries(node.args);
  if (entries === undefined) return undefined;
  if (c.observer !== undefined) checkExpression(c, callee, undefined, { isCallee: true });
  return { kind: NodeKind.Dict, start: node.start, end: node.end, entries };
}

/** Keyword arguments as the entries of a dict. Absent if any argument is positional. */
export function keywordEntries(args: readonly Argument[]): DictEntry[] | undefined {
  if (args.some(({ kind }) => kind === ArgumentKind.Positional || kind === ArgumentKind.Star)) return undefined;
  return args.map(({ name, value }) => ({
    key: name && { kind: NodeKind.Str, start: name.start, end: name.end, value: name.id },
    value,
  }));
}
