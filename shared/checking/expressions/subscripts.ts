// `value[index]`: reading, assigning and deleting.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import {
  ambiguousTupleSlice,
  assignedItemMismatch,
  enumIndexMismatch,
  indexMismatch,
  sliceBoundNotAnIndex,
  tupleIndexOutOfRange,
} from "../../diagnostics/messages/expressions";
import type { Expression, SliceExpr, SubscriptExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed, namedInstance, strType } from "../../types/builtins";
import { ERROR_ANY, instanceOf, NEVER, NONE, unionOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { classOfClassObject, isClassObject } from "../../types/shapes/signatures";
import { isPlainTuple, tupleFallback } from "../../types/shapes/tuples";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import { substituteInstance } from "../../types/substitute";
import type { FunctionLike, Instance, TupleType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument, CallSettings } from "../calls/argument";
import { argumentOf } from "../calls/argument";
import { checkOperand, sharingEvaluations } from "../calls/evaluation";
import type { Checker } from "../checker";
import { markUnreachable, recordedType } from "../flow/flow";
import { relevantItems } from "../members/access";
import { callMethod } from "../members/method-call";
import { checkExpression, expectSubtype } from "./expression";
import { inLiteralContext, integerLiteralsOf } from "./literals";
import { narrowReference } from "./references";
import { sliceOfTuple, tupleItemAt } from "./tuples";
import { checkTypeApplication } from "./type-application";
import { assignTypedDictItem, typedDictItemType } from "./typed-dict-items";

export function checkSubscript(c: Checker, node: SubscriptExpr, expected: Type | undefined): Type {
  const applied = checkTypeApplication(c, node);
  if (applied !== undefined) return applied;
  const type = checkSubscriptOf(c, checkExpression(c, node.value), node, expected);
  return inLiteralContext(c, narrowReference(c, node, type), expected);
}

export function checkSubscriptOf(c: Checker, receiver: Type, node: SubscriptExpr, expected?: Type): Type {
  return sharingEvaluations(c, () => itemOf(c, receiver, { node, expected, whole: receiver }, receiver));
}

interface ItemRequest {
  readonly node: SubscriptExpr;
  readonly expected: Type | undefined;
  readonly whole: Type;
}

function itemOf(c: Checker, receiver: Type, request: ItemRequest, selfType: Type): Type {
  const type = properType(c, receiver);
  const { node } = request;
  switch (type.kind) {
    case TypeKind.Union: {
      const items = relevantItems(c, type).map((item) => itemOf(c, item, request, item));
      return simplifiedUnion(c, items, { contractLiterals: false });
    }
    case TypeKind.TypeVar:
      return itemOf(c, type.values.length > 0 ? unionOf(type.values) : type.upperBound, request, selfType);
    case TypeKind.TypedDict:
      return typedDictItemType(c, type, node.index);
    case TypeKind.Tuple: {
      const item = itemOfTuple(c, type, node);
      if (item !== undefined) return item;
      break;
    }
    case TypeKind.Instance: {
      if (type.cls.name === "_SpecialForm" && type.cls.module.origin === "typeshed") {
        checkOperand(c, node.index, undefined);
        return type;
      }
      const tuple = c.facts.tupleType(type.cls);
      const shaped = tuple && substituteInstance(c, tuple, type);
      if (shaped?.kind === TypeKind.Tuple) return itemOf(c, shaped, request, selfType);
      break;
    }
    case TypeKind.Callable:
    case TypeKind.Overloaded: {
      const item = itemOfClassObject(c, type, node);
      if (item !== undefined) return item;
      break;
    }
    default:
  }
  const settings = { whole: request.whole, selfType, mismatch: indexMismatchOf(c, type) };
  return callMethod(c, type, "__getitem__", [argumentOf(node.index)], node, request.expected, settings).returns;
}

function indexMismatchOf(c: Checker, receiver: Type): CallSettings["mismatch"] {
  return (index, actual, expected) =>
    index === 0 ? indexMismatch(showType(c, receiver), actual, expected) : assignedItemMismatch(actual, expected);
}

function itemOfClassObject(c: Checker, type: FunctionLike, node: SubscriptExpr): Type | undefined {
  const cls = isClassObject(type) ? classOfClassObject(c, type) : undefined;
  if (cls === undefined) return undefined;
  if (classHierarchy(cls).isEnum) return enumMemberByName(c, instanceOf(cls), node.index);
  const isGeneric = classTypeParameters(cls).length > 0 || cls.fullName === "builtins.type";
  return isGeneric ? namedInstance(c, "types.GenericAlias") : undefined;
}

function enumMemberByName(c: Checker, instance: Instance, index: Expression): Type {
  expectSubtype(c, checkExpression(c, index), strType(c), index, enumIndexMismatch);
  return instance;
}

/** Absent where the index isn't known. */
function itemOfTuple(c: Checker, tuple: TupleType, node: SubscriptExpr): Type | undefined {
  const { index } = node;
  if (index.kind === NodeKind.Slice) return checkTupleSlice(c, tuple, index);
  const indexType = checkOperand(c, index, undefined);
  // mypy knows a slice only where it is written out, and takes a `slice` value for one more index.
  const isOpaque = unionItems(c, indexType).some((item) => isInstanceNamed(item, "builtins.slice"));
  if ((indexType.kind === TypeKind.Any || isOpaque) && isPlainTuple(tuple)) return tupleFallback(c, tuple).args[0];
  const positions = integerLiteralsOf(c, indexType);
  if (positions === undefined) return undefined;
  const items: Type[] = [];
  for (const position of positions) {
    const item = tupleItemAt(c, tuple, position);
    if (item === undefined) {
      c.report(node, () => tupleIndexOutOfRange(position, showType(c, tuple)));
      return ERROR_ANY;
    }
    items.push(item);
  }
  return items.length === 1 ? items[0] : simplifiedUnion(c, items);
}

function checkTupleSlice(c: Checker, tuple: TupleType, slice: SliceExpr): Type | undefined {
  const [lowers, uppers, steps] = [slice.lower, slice.upper, slice.step].map((bound) =>
    bound === undefined ? [undefined] : integerLiteralsOf(c, checkExpression(c, bound)),
  );
  if (lowers === undefined || uppers === undefined || steps === undefined) return undefined;
  const results = lowers.flatMap((lower) =>
    uppers.flatMap((upper) => steps.map((step) => sliceOfTuple(c, tuple, lower, upper, step))),
  );
  if (results.every((result) => result !== undefined)) return simplifiedUnion(c, results);
  c.report(slice, () => ambiguousTupleSlice(showType(c, tuple)));
  return steps.some((step) => step === 0) && c.options.rules.gradualTupleHasAnyItem
    ? namedInstance(c, "builtins.tuple", [ERROR_ANY])
    : ERROR_ANY;
}

export function checkSlice(c: Checker, node: SliceExpr): Type {
  const bounds = [node.lower, node.upper, node.step].map((bound) =>
    bound === undefined ? NONE : checkSliceBound(c, bound),
  );
  return namedInstance(c, "builtins.slice", bounds);
}

function checkSliceBound(c: Checker, bound: Expression): Type {
  const type = checkExpression(c, bound);
  if (c.options.rules.slicesFollowStubs) return type;
  if (!isSubtype(c, type, unionOf([namedInstance(c, "typing.SupportsIndex"), NONE])))
    c.report(bound, () => sliceBoundNotAnIndex(showType(c, type)));
  return type;
}

/** Returns the type of the value, for narrowing. */
export function checkItemAssignment(c: Checker, target: SubscriptExpr, value: CallArgument): Type | undefined {
  const receiver = checkExpression(c, target.value);
  const assignIn = (container: Type, selfType: Type): void => {
    for (const item of relevantItems(c, container)) {
      const self = item === container ? selfType : item;
      if (item.kind === TypeKind.TypeVar) assignIn(item.upperBound, self);
      else if (item.kind === TypeKind.TypedDict) assignTypedDictItem(c, item, target.index, value, item !== receiver);
      else {
        const settings = { whole: receiver, selfType: self, mismatch: indexMismatchOf(c, item) };
        const { returns } = callMethod(
          c,
          item,
          "__setitem__",
          [argumentOf(target.index), value],
          target,
          undefined,
          settings,
        );
        if (returns === NEVER && item === receiver) markUnreachable(c);
      }
    }
  };
  assignIn(receiver, receiver);
  return value.node === undefined ? value.type : recordedType(c, value.node);
}

export function checkItemDeletion(c: Checker, target: SubscriptExpr): void {
  callMethod(c, checkExpression(c, target.value), "__delitem__", [argumentOf(target.index)], target);
}
