// `a, *b = value`. A tuple or list display is paired with the targets item by item, so that each item is inferred
// for its own target. Any other value is split by its type into one share for each target.

import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import {
  incompatibleStarItem,
  unpackAmbiguousStars,
  unpackCountMismatch,
  unpackNeedsStar,
  unpackNotIterable,
  unpackPastFixedItems,
  unpackString,
} from "../../diagnostics/messages/assignment";
import { lookupTarget } from "../../names/lookup";
import type { Expression, StarredExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom, isInstanceNamed, namedInstance, objectType, plainTuple } from "../../types/builtins";
import { AMBIGUOUS_NEVER, ERROR_ANY } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { joinAll } from "../../types/lattice/join";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { isPlainTuple, itemsAtLength, splitItems, unpackIndex } from "../../types/shapes/tuples";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, TupleType, Type, UnpackType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { argumentOf, typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { capture } from "../checker";
import { checkExpression, expectSubtype } from "../expressions/expression";
import { iteratedType } from "../expressions/iteration";
import { isLenientTuple } from "../expressions/tuples";
import { withUnknownsAsAny } from "./assigned-value";
import type { Assignment, AssignSettings } from "./assignment";
import { assignedValueType, assignTarget } from "./assignment";
import { selfAttributeSymbol } from "./attributes";
import { openPartial, readPartialContainer } from "./partial-types";
import { isRedefinition } from "./redefinition";
import { declaredTypeOf, isDefinedAt } from "./variables";

/** What one target gets: a type, or for a starred target of a tuple, the items that its list collects. */
type Share = Type | Type[];

export function assignUnpacked(c: Checker, targets: readonly Expression[], assignment: Assignment): void {
  const { value } = assignment;
  const { at } = value;
  const form = formOfParts(assignment);
  const { node } = value;

  if (node?.kind === NodeKind.Tuple || node?.kind === NodeKind.List) {
    const values = displayValues(c, node.items, targets, at);
    const isPaired = values !== undefined && checkCount(c, targets, values.length, at);
    if (!isPaired) {
      if (values !== undefined) checkExpression(c, node);
      assignShares(c, targets, [errorShares(targets)], assignment);
      return;
    }
    distribute(targets, values).forEach((share, index) => {
      const target = targets[index];
      const item = target.kind === NodeKind.Starred ? collectStarred(c, target, share, node) : share[0];
      assignTarget(c, target, item, at, { form });
    });
    return;
  }
  const type = inferUnpacked(c, targets, value);
  if (type.kind === TypeKind.Tuple) for (const target of targets) readPartialContainer(c, target);
  const items = unionItems(c, type)
    .flatMap((item) => (item.kind === TypeKind.TypeVar ? unionItems(c, item.upperBound) : item))
    .filter((item) => c.options.strictOptional || item.kind !== TypeKind.None);
  const alternatives = (items.length === 0 ? [properType(c, type)] : items).map((item) =>
    sharesOf(c, item, targets, at),
  );
  assignShares(c, targets, alternatives, assignment);
}

/** Only a loop's whole target keeps literal values. */
function formOfParts({ form }: Assignment): AssignSettings["form"] {
  return form === "for" ? undefined : form;
}

function starIndex(targets: readonly Expression[]): number {
  return targets.findIndex((target) => target.kind === NodeKind.Starred);
}

function checkCount(c: Checker, targets: readonly Expression[], count: number, at: Span): boolean {
  const hasStar = starIndex(targets) >= 0;
  const needed = hasStar ? targets.length - 1 : targets.length;
  const fits = hasStar ? count >= needed : count === needed;
  if (!fits) c.report(at, unpackCountMismatch(needed, count, hasStar));
  return fits;
}

/** One group for each target: a single value, or for the starred target all that the others leave. */
function distribute<Value>(targets: readonly Expression[], values: readonly Value[]): Value[][] {
  const star = starIndex(targets);
  const surplus = values.length - targets.length;
  return targets.map((_, index) => {
    if (index === star) return values.slice(star, star + surplus + 1);
    return [values[star >= 0 && index > star ? index + surplus : index]];
  });
}

function errorShares(targets: readonly Expression[]): Share[] {
  return targets.map((target) => (target.kind === NodeKind.Starred ? [ERROR_ANY] : ERROR_ANY));
}

/** The items of a display, with its starred ones spread out. Iterables of unknown length fill the targets left over. */
function displayValues(
  c: Checker,
  items: readonly Expression[],
  targets: readonly Expression[],
  at: Span,
): CallArgument[] | undefined {
  const values: CallArgument[] = [];
  let filler: { readonly index: number; readonly value: CallArgument } | undefined;
  for (const item of items) {
    if (item.kind !== NodeKind.Starred) {
      values.push(argumentOf(item));
      continue;
    }
    const type = properType(c, checkExpression(c, item.value));
    for (const each of type.kind === TypeKind.Tuple ? type.items : [undefined]) {
      if (each !== undefined && each.kind !== TypeKind.Unpack) {
        values.push(typedArgument(each, item));
        continue;
      }
      const itemType = each === undefined ? unpackedItemType(c, type, at) : variadicItemType(c, each);
      if (filler !== undefined && (filler.index !== values.length || filler.value.type !== itemType)) {
        c.report(at, unpackAmbiguousStars());
        return undefined;
      }
      filler = { index: values.length, value: typedArgument(itemType, item) };
    }
  }
  if (filler === undefined) return values;
  const fill = new Array<CallArgument>(Math.max(starIndex(targets) < 0 ? 0 : 1, targets.length - values.length)).fill(
    filler.value,
  );
  return values.toSpliced(filler.index, 0, ...fill);
}

/** The type that a target has before the assignment, where that is known. */
function existingType(c: Checker, target: Expression): Type | undefined {
  if (target.kind === NodeKind.Starred) return existingType(c, target.value);
  const symbol = target.kind === NodeKind.Name ? lookupTarget(c.scope, target) : selfAttributeSymbol(c, target);
  if (symbol === undefined || openPartial(c, symbol) !== undefined || meaningOf(symbol) !== SymbolMeaning.Variable)
    return undefined;
  if (isDefinedAt(c, symbol, target)) return declaredTypeOf(c, symbol);
  if (target.kind === NodeKind.Name && isRedefinition(c.scope, target)) return undefined;
  const declared = declaredTypeOf(c, symbol);
  return c.options.allowRedefinition ? declared : (c.inferred.get(symbol) ?? declared);
}

/** A generic call that returns a tuple is inferred a second time, for the types that the targets already have. */
function inferUnpacked(c: Checker, targets: readonly Expression[], value: CallArgument): Type {
  const { node } = value;
  const type = assignedValueType(c, value, undefined);
  const isCall = node?.kind === NodeKind.Call || node?.kind === NodeKind.Conditional || node?.kind === NodeKind.Await;
  if (!isCall || type.kind !== TypeKind.Tuple || type.items.length !== targets.length || starIndex(targets) >= 0)
    return type;
  const wanted = targets.map((target, index) => existingType(c, target) ?? type.items[index]);
  // What the call of a named tuple leaves unsolved becomes `Any` here, with no need for an annotation.
  if (wanted.every((each, index) => each === type.items[index]))
    return isPlainTuple(type) ? type : withUnknownsAsAny(c, type);
  const guided = checkExpression(c, node, plainTuple(c, wanted));
  return guided.kind === TypeKind.Tuple && guided.items.length === targets.length ? guided : type;
}

function sharesOf(c: Checker, type: ProperType, targets: readonly Expression[], at: Span): Share[] {
  if (type.kind === TypeKind.Tuple) return tupleShares(c, type, targets, at);
  const isRejected = isStringOfOtherLength(type, c.options.rules.stringsUnpack ? targets.length : undefined);
  if (isRejected) c.report(at, unpackString());
  if (isRejected && !c.options.rules.stringsUnpack) return errorShares(targets);
  const item = unpackedItemType(c, type, at);
  const rest = type.kind === TypeKind.Any ? item : namedInstance(c, "builtins.list", [item]);
  return targets.map((target) => (target.kind === NodeKind.Starred ? rest : item));
}

/** Unpacking a string is usually a slip, as in a loop over a dict that forgot `.items()`. */
function isStringOfOtherLength(type: ProperType, length: number | undefined): boolean {
  const instance = type.kind === TypeKind.Literal ? type.fallback : type;
  if (instance.kind !== TypeKind.Instance || instance.cls.fullName !== "builtins.str") return false;
  const text = type.kind === TypeKind.Literal ? type.value : instance.knownValue?.value;
  return typeof text !== "string" || [...text].length !== length;
}

function unpackedItemType(c: Checker, type: ProperType, at: Span): Type {
  if (type.kind === TypeKind.Any) return iteratedType(c, type, at);
  const { value, failed } = capture(c, () => iteratedType(c, type, at));
  if (!failed) return value.kind === TypeKind.Any ? (declaredItemType(c, type) ?? value) : value;
  c.report(at, unpackNotIterable(showType(c, type)));
  return ERROR_ANY;
}

/** What a class that derives from `Iterable[T]` says, where its `__iter__` has no annotation. */
function declaredItemType(c: Checker, type: ProperType): Type | undefined {
  if (type.kind !== TypeKind.Instance || !derivesFrom(c, type.cls, "typing.Iterable")) return undefined;
  return mapToBase(c, type, namedInstance(c, "typing.Iterable").cls).args[0];
}

function tupleShares(c: Checker, tuple: TupleType, targets: readonly Expression[], at: Span): Share[] {
  const items = isLenientTuple(c, tuple) ? stretchedItems(c, tuple, targets) : tuple.items;
  const open = unpackIndex(items);
  if (open < 0) return checkCount(c, targets, items.length, at) ? distribute(targets, items) : errorShares(targets);
  const star = starIndex(targets);
  if (star < 0 || targets.length > items.length) {
    c.report(at, star < 0 ? unpackNeedsStar() : unpackPastFixedItems());
    return errorShares(targets);
  }
  if (star > open || targets.length - star > items.length - open) c.report(at, unpackPastFixedItems());
  return distribute(
    targets,
    items.map((item) => (item.kind === TypeKind.Unpack ? variadicItemType(c, item) : item)),
  );
}

/** The items with as many `Any` written out as the targets need. */
function stretchedItems(c: Checker, { items }: TupleType, targets: readonly Expression[]): readonly Type[] {
  const star = starIndex(targets);
  if (star < 0) return itemsAtLength(c, items, targets.length) ?? items;
  const { prefix, middle, suffix } = splitItems(c, items, star, targets.length - star - 1);
  return [...prefix, ...middle, ...suffix];
}

function variadicItemType(c: Checker, { item }: UnpackType): Type {
  const tuple = properType(c, item);
  return tuple.kind === TypeKind.Instance ? tuple.args[0] : objectType(c);
}

/** The list that a starred target gets, checked as a display of its items would be. */
function collectStarred(c: Checker, target: StarredExpr, items: readonly CallArgument[], at: Span): CallArgument {
  const existing = existingType(c, target);
  const list = existing && unionItems(c, existing).find((item) => isInstanceNamed(item, "builtins.list"));
  const wanted = list?.kind === TypeKind.Instance ? list.args[0] : undefined;
  const types = items.map((item) => {
    const type = assignedValueType(c, item, wanted);
    if (wanted !== undefined) expectSubtype(c, type, wanted, item.at, incompatibleStarItem);
    return eraseKnownValues(c, type);
  });
  const itemType = wanted ?? (types.length === 0 ? AMBIGUOUS_NEVER : joinAll(c, types));
  return typedArgument(namedInstance(c, "builtins.list", [itemType]), at);
}

/** `alternatives` has the shares of each item of the value's union. */
function assignShares(
  c: Checker,
  targets: readonly Expression[],
  alternatives: readonly Share[][],
  assignment: Assignment,
): void {
  const { at } = assignment.value;
  const form = formOfParts(assignment);
  const isFromUnion = alternatives.length > 1;
  targets.forEach((target, index) => {
    const types = alternatives.map((shares) => {
      const share = shares[index];
      if (!Array.isArray(share)) return share;
      if (target.kind !== NodeKind.Starred) return share[0];
      return (
        collectStarred(
          c,
          target,
          share.map((type) => typedArgument(type, at)),
          at,
        ).type ?? ERROR_ANY
      );
    });
    assignTarget(c, target, typedArgument(isFromUnion ? simplifiedUnion(c, types) : types[0], at), at, {
      form,
      isFromUnion,
    });
  });
}
