// The methods of a TypedDict whose types depend on the key. Each returns nothing where the stub's signature will do.

import {
  keyNotRemovable,
  readOnlyKeysAssigned,
  typedDictKeyNotLiteral,
  typedDictUpdateMismatch,
  typedDictValueMismatch,
} from "../../diagnostics/messages/typed-dict-use";
import type { CallExpr } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { namedInstance } from "../../types/builtins";
import { ERROR_ANY, NEVER, NONE, typedDictOf, unionOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { Type, TypedDictItem, TypedDictShape, TypedDictType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { argumentsOf } from "../calls/argument";
import { sharingEvaluations } from "../calls/evaluation";
import type { Checker } from "../checker";
import { capture, replay } from "../checker";
import { relevantItems } from "../members/access";
import { dictCallAsDisplay } from "./displays";
import { expectSubtype } from "./expression";
import { stringLiteralsOf } from "./literals";
import { typeOfGivenValue } from "./typed-dict-construction";
import {
  expectStringKey,
  partialTypedDict,
  reportUnknownKey,
  typedDictItemNamed,
  uniformValueType,
} from "./typed-dict-items";

interface MethodCall {
  readonly receiver: TypedDictType;
  readonly shape: TypedDictShape;
  readonly name: string;
  readonly args: readonly CallArgument[];
  readonly at: Span;
  readonly expected: Type | undefined;
}

export function checkTypedDictMethodCall(
  c: Checker,
  receiver: TypedDictType,
  name: string,
  node: CallExpr,
  expected?: Type,
): Type | undefined {
  return callTypedDictMethod(c, receiver, name, argumentsOf(node), node, expected);
}

export function callTypedDictMethod(
  c: Checker,
  receiver: TypedDictType,
  name: string,
  args: readonly CallArgument[],
  at: Span,
  expected: Type | undefined,
): Type | undefined {
  const method = METHODS.get(name);
  if (method === undefined || args.length < method.least || args.length > method.most) return undefined;
  if (args.some((argument) => argument.kind !== ArgumentKind.Positional)) return undefined;
  return sharingEvaluations(c, () =>
    method.check(c, { receiver, shape: typedDictShape(c, receiver), name, args, at, expected }),
  );
}

interface SpecialMethod {
  readonly least: number;
  readonly most: number;
  check(c: Checker, call: MethodCall): Type | undefined;
}

const METHODS = new Map<string, SpecialMethod>([
  ["get", { least: 1, most: 2, check: checkGet }],
  ["pop", { least: 1, most: 2, check: checkPop }],
  ["setdefault", { least: 2, most: 2, check: checkSetDefault }],
  ["__delitem__", { least: 1, most: 1, check: checkDelete }],
  ["update", { least: 1, most: 1, check: checkUpdate }],
  ["__ior__", { least: 1, most: 1, check: checkUpdate }],
  ["__or__", { least: 1, most: 1, check: checkMerge }],
  ["__ror__", { least: 1, most: 1, check: checkMerge }],
]);

function keysOf(c: Checker, { args }: MethodCall): string[] | undefined {
  return stringLiteralsOf(c, typeOfGivenValue(c, args[0], undefined));
}

function checkGet(c: Checker, call: MethodCall): Type | undefined {
  const { shape, args } = call;
  const items = keysOf(c, call)?.map((key) => typedDictItemNamed(shape, key));
  if (items === undefined || (shape.extraItems === undefined && items.includes(undefined))) return undefined;
  const fallback = args.at(1);
  const isEmptyDisplay = fallback?.node?.kind === NodeKind.Dict && fallback.node.entries.length === 0;
  const values = items.flatMap((item) => {
    if (item === undefined) return [];
    const value = properType(c, item.type);
    // `get(key, {})` on a nested TypedDict gives one that may lack any key.
    return isEmptyDisplay && !item.isRequired && value.kind === TypeKind.TypedDict
      ? partialTypedDict(c, value)
      : item.type;
  });
  const fallbackType = fallback === undefined ? NONE : defaultValueType(c, fallback, values, call.expected);
  return simplifiedUnion(c, items.every((item) => item?.isRequired) ? values : [...values, fallbackType]);
}

/** A default is read as a value of the item's type if it can be, and as whatever it is otherwise. */
function defaultValueType(
  c: Checker,
  argument: CallArgument,
  values: readonly Type[],
  expected: Type | undefined,
): Type {
  const wanted = unionOf(values);
  // mypy reads a display with keys as a plain dict here, even one that would fit a nested TypedDict.
  const hasKeys = argument.node?.kind === NodeKind.Dict && argument.node.entries.length > 0;
  if (hasKeys && properType(c, wanted).kind === TypeKind.TypedDict) return typeOfGivenValue(c, argument, undefined);
  const attempt = capture(c, () => typeOfGivenValue(c, argument, wanted));
  if (attempt.failed || !isSubtype(c, attempt.value, wanted)) return typeOfGivenValue(c, argument, expected);
  replay(c, attempt.reports);
  return attempt.value.kind === TypeKind.Any ? attempt.value : NEVER;
}

/** The items that a method which changes the dict is called on. Absent after an error. */
function changedItems(c: Checker, call: MethodCall): TypedDictItem[] | undefined {
  const [key] = call.args;
  const keys = keysOf(c, call);
  if (keys === undefined) {
    const uniform = uniformValueType(c, call.receiver);
    if (uniform !== undefined) return [{ name: "", type: uniform, isRequired: false, isReadOnly: false }];
    c.report(key.at, typedDictKeyNotLiteral());
    expectStringKey(c, typeOfGivenValue(c, key, undefined), key.at, "typeddict-item");
    return undefined;
  }
  return keys.map((name) => {
    const item = typedDictItemNamed(call.shape, name);
    if (item === undefined) reportUnknownKey(c, call.receiver, name, key.at, false);
    return item ?? { name, type: ERROR_ANY, isRequired: false, isReadOnly: false };
  });
}

function removedItems(c: Checker, call: MethodCall): TypedDictItem[] | undefined {
  const items = changedItems(c, call);
  for (const { name, isRequired, isReadOnly } of items ?? []) {
    if (isRequired || isReadOnly)
      c.report(call.args[0].at, () => keyNotRemovable(showType(c, call.receiver), name, isRequired));
  }
  return items;
}

function checkPop(c: Checker, call: MethodCall): Type {
  const values = removedItems(c, call)?.map((item) => item.type) ?? [ERROR_ANY];
  const fallback = call.args.at(1);
  return simplifiedUnion(
    c,
    fallback === undefined ? values : [...values, defaultValueType(c, fallback, values, call.expected)],
  );
}

function checkDelete(c: Checker, call: MethodCall): Type {
  removedItems(c, call);
  return NONE;
}

function checkSetDefault(c: Checker, call: MethodCall): Type {
  const items = changedItems(c, call);
  const [key, value] = call.args;
  const actual = typeOfGivenValue(c, value, items?.[0].type);
  if (items === undefined) return ERROR_ANY;
  for (const { name, type, isReadOnly } of items) {
    if (isReadOnly) c.report(key.at, readOnlyKeysAssigned([name]));
    expectSubtype(c, actual, type, value.at, (found, wanted) => typedDictValueMismatch(name, found, wanted));
  }
  return simplifiedUnion(
    c,
    items.map((item) => item.type),
  );
}

/** What may be merged into the receiver: any of its keys, and for another TypedDict, only those that it has. */
function mergeableType(c: Checker, { receiver }: MethodCall, given: Type | undefined): Type {
  const anonymous = namedInstance(c, "typing._TypedDict");
  const partial = partialTypedDict(c, receiver, anonymous);
  const sources = given === undefined ? [] : relevantItems(c, given).filter((item) => item.kind === TypeKind.TypedDict);
  if (sources.length === 0) return partial;
  const { items, extraItems } = typedDictShape(c, partial);
  const narrowed = sources.map((source) => {
    const present = typedDictShape(c, source).items;
    const shared = items.flatMap((item) => {
      const other = present.find(({ name }) => name === item.name);
      if (other === undefined) return c.options.extraChecks ? item : [];
      return {
        ...item,
        isRequired: other.isRequired,
        isReadOnly: item.isReadOnly || other.isReadOnly || c.options.rules.updateReportsReadOnlyKeys,
      };
    });
    return typedDictOf(anonymous, { items: shared, extraItems });
  });
  return unionOf(narrowed);
}

function checkMergedArgument(c: Checker, call: MethodCall): { actual: Type; wanted: Type } {
  const actual = typeOfGivenValue(c, call.args[0], mergeableType(c, call, undefined));
  return { actual, wanted: mergeableType(c, call, actual) };
}

function checkUpdate(c: Checker, call: MethodCall): Type {
  const [argument] = call.args;
  const { actual, wanted } = checkMergedArgument(c, call);
  expectSubtype(c, actual, wanted, argument.at, (found) => typedDictUpdateMismatch(showType(c, call.receiver), found));
  const written = writtenKeys(c, argument, actual);
  const readOnly = call.shape.items.filter((item) => item.isReadOnly && written.includes(item.name));
  if (readOnly.length > 0) c.report(argument.at, readOnlyKeysAssigned(readOnly.map((item) => item.name)));
  return call.name === "update" ? NONE : call.receiver;
}

function writtenKeys(c: Checker, { node }: CallArgument, type: Type): string[] {
  const display = node?.kind === NodeKind.Call ? dictCallAsDisplay(c, node) : node;
  if (display?.kind === NodeKind.Dict)
    return display.entries.flatMap(({ key }) => (key?.kind === NodeKind.Str ? key.value : []));
  if (!c.options.rules.updateReportsReadOnlyKeys) return [];
  const items = unionItems(c, type).flatMap((item) =>
    item.kind === TypeKind.TypedDict ? typedDictShape(c, item).items : [],
  );
  return items.filter((item) => item.type.kind !== TypeKind.Never).map((item) => item.name);
}

function checkMerge(c: Checker, call: MethodCall): Type | undefined {
  const attempt = capture(c, () => checkMergedArgument(c, call));
  const { actual, wanted } = attempt.value;
  if (attempt.failed || !isSubtype(c, actual, wanted)) return undefined;
  replay(c, attempt.reports);
  return call.receiver;
}
