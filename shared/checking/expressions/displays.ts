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
import { namedInstance, objectType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { AMBIGUOUS_NEVER, ERASED, ERROR_ANY, instanceOf, NONE, SPECIAL_ANY } from "../../types/create";
import { eraseKnownValues, eraseVariables } from "../../types/erase";
import { joinAll } from "../../types/lattice/join";
import { showPair, showType } from "../../types/printing/show";
import { rememberOperation } from "../../types/relations/remember";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { spreadItemType } from "../../types/shapes/tuples";
import { removeNone } from "../../types/shapes/unions";
import { Direction } from "../../types/solving/constraint";
import { inferConstraints } from "../../types/solving/infer-constraints";
import { solveConstraints } from "../../types/solving/solve";
import { isTypeVariable } from "../../types/traverse";
import type { Instance, Type, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import { checkOperand } from "../calls/evaluation";
import { abstractClassArgument } from "../calls/instantiation";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkExpression, dependsOnContext, expectSubtype } from "./expression";
import { iteratedType } from "./iteration";
import { dictAsTypedDict } from "./typed-dict-construction";

/** One type parameter of a display, with the items that it must cover. */
export interface ItemSlot {
  readonly variable: TypeVariable;
  /** What the expected type says that it is. */
  readonly wanted: Type | undefined;
  readonly hasContext: boolean;
  readonly items: SlotItem[];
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
  const wanted = expected === undefined ? [] : argumentsFromContext(c, cls, variables, expected);
  return variables.map((variable, index) => ({
    variable,
    wanted: usableArgument(wanted[index]),
    hasContext: expected !== undefined,
    items: [],
  }));
}

function argumentsFromContext(
  c: Checker,
  cls: ClassHandle,
  variables: readonly TypeVariable[],
  expected: Type,
): readonly (Type | undefined)[] {
  const context =
    expected.flags & TypeFlags.HasFreshVariable
      ? eraseVariables(c, expected, (variable) => variable.freshness > 0, ERASED)
      : expected;
  if (context.kind === TypeKind.Instance && context.cls === cls) return context.args;
  if (context.kind === TypeKind.Erased) return [];
  const template = instanceOf(
    cls,
    classTypeParameters(cls).map((_, index) => variables[index] ?? NONE),
  );
  const nominal = context.kind === TypeKind.Union ? removeNone(c, context) : context;
  if (nominal.kind === TypeKind.Instance && classHierarchy(cls).ancestors.has(nominal.cls)) {
    const { args } = mapToBase(c, template, nominal.cls);
    return variables.map((variable) => nominal.args[args.indexOf(variable)]);
  }
  return solvedArguments(c, template, context);
}

/** A context such as numpy's `ArrayLike` is a union of protocols, which is slow to match and comes up at every call. */
const solvedArguments = rememberOperation("display", (cx, template, context): readonly (Type | undefined)[] => {
  const constraints = inferConstraints(cx, template, context, Direction.SubtypeOf);
  const variables = (template as Instance).args.filter(isTypeVariable);
  return constraints.length === 0 ? [] : solveConstraints(cx, variables, constraints).solutions;
});

function usableArgument(type: Type | undefined): Type | undefined {
  if (type === undefined || type.kind === TypeKind.Never) return undefined;
  return type.flags & (TypeFlags.HasErased | TypeFlags.HasAmbiguousNever) ? undefined : type;
}

export function addItem(c: Checker, slot: ItemSlot, node: Expression, at: Span = node): void {
  slot.items.push({ node, at, type: checkOperand(c, node, slot.wanted) });
}

/** The type argument that the slot comes to. Items that don't fit it are reported. */
export function settleSlot(c: Checker, slot: ItemSlot, mismatch: MismatchMessage): Type {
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

function joinOfItems(c: Checker, { variable, items, hasContext }: ItemSlot): Type {
  const distinct = new Set<Type>();
  // Beside a declared literal type, a known value counts as a literal.
  const keepsValues = items.some(({ type }) => type.kind === TypeKind.Literal || type.kind === TypeKind.Union);
  for (const { type } of items) distinct.add(widenLiteralString(c, keepsValues ? type : eraseKnownValues(c, type)));
  if (distinct.size <= 1) return distinct.values().next().value ?? AMBIGUOUS_NEVER;
  // mypy first joins plain items in the order written, and solves for them, unions first, only if that gives no class.
  const inOrder = !hasContext && items.every(({ node }) => node !== undefined) ? joinAll(c, [...distinct]) : undefined;
  if (inOrder?.kind === TypeKind.Instance) return eraseKnownValues(c, inOrder);
  const constraints = [...distinct].map((target) => ({ variable, direction: Direction.SupertypeOf, target }));
  return eraseKnownValues(
    c,
    solveConstraints(c, [variable], constraints, { inferUnions: c.calls.prefersUnions }).solutions[0] ?? objectType(c),
  );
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
  for (const { key, value } of node.entries) {
    if (key === undefined) addUnpackedMapping(c, keys, values, value);
    else {
      const entry = { start: key.start, end: value.end };
      addItem(c, keys, key, entry);
      addItem(c, values, value, entry);
    }
  }
  if (expected === undefined && reportUnlikeKeys(c, node, keys)) return instanceOf(cls, [ERROR_ANY, ERROR_ANY]);
  return instanceOf(cls, [settleSlot(c, keys, dictKeyMismatch), settleSlot(c, values, dictValueMismatch)]);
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
  } else if (wanted === undefined) {
    const constraints = inferConstraints(c, mappingOf(keys.variable, values.variable), type, Direction.SupertypeOf);
    for (const { variable, direction, target } of constraints) {
      if (direction !== Direction.SupertypeOf) continue;
      const slot = variable.variableId === keys.variable.variableId ? keys : values;
      slot.items.push({ node: undefined, at: node, type: target });
    }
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
