// `hasattr(x, "name")`. What lacks the attribute may be of a subclass that has it, and gets it with type `Any`.

import type { Expression } from "../../syntax/tree";
import {
  copyCallable,
  copyInstance,
  copyVariable,
  NEVER,
  overloadedOf,
  tupleOf,
  typeOf,
  UNANNOTATED_ANY,
  unionOf,
} from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { stringValuesOf } from "./containment";
import type { Outcomes, Subject } from "./outcomes";
import { isNever, narrowingTo, splitItems, UNINFORMATIVE } from "./outcomes";
import { attributeOf } from "./tagged-unions";

export function narrowByHasattr(c: Checker, subject: Subject, nameNode: Expression): Outcomes {
  const names = stringValuesOf(c, nameNode);
  if (names?.length !== 1) return UNINFORMATIVE;
  const split = splitItems(c, simplifiedUnion(c, [subject.type]), (item) => {
    if (item.kind === TypeKind.Any) return { yes: item, no: item };
    if (hasAttribute(c, item, names[0])) return { yes: item, no: NEVER };
    return { yes: withAttribute(c, item, names[0]), no: item };
  });
  // The test may still fail for a declared attribute, which need not have been assigned.
  if (isNever(split.no)) return UNINFORMATIVE;
  // Meeting this with the declared union would fold an item that has the attribute into its base, which lacks it.
  const whenTrue = new Map([[subject.key, { node: subject.node, type: split.yes, isGuarded: true }]]);
  return subject.type.kind === TypeKind.Any ? UNINFORMATIVE : { whenTrue, whenFalse: narrowingTo(subject, split.no) };
}

function hasAttribute(c: Checker, type: Type, id: string): boolean {
  return attributeOf(c, type, { start: 0, end: 0, id }) !== undefined;
}

export function withAttribute(c: Checker, given: Type, name: string): Type {
  const extend = (instance: Instance): Instance => {
    return copyInstance(instance, {
      extraAttributes: [...(instance.extraAttributes ?? []), { name, type: UNANNOTATED_ANY }],
    });
  };
  const type = properType(c, given);
  switch (type.kind) {
    case TypeKind.Instance:
      return extend(type);
    case TypeKind.Tuple:
      return tupleOf(type.items, extend(type.fallback));
    case TypeKind.Callable:
      return copyCallable(type, { fallback: extend(type.fallback) });
    case TypeKind.Overloaded:
      return overloadedOf(type.items.map((item) => copyCallable(item, { fallback: extend(item.fallback) })));
    case TypeKind.TypeOf:
      // mypy does not extend `type[T]`.
      return type.item.kind === TypeKind.TypeVar ? type : typeOf(withAttribute(c, type.item, name));
    case TypeKind.TypeVar:
      return copyVariable(type, { upperBound: withAttribute(c, type.upperBound, name) });
    case TypeKind.Union:
      return unionOf(type.items.map((item) => (hasAttribute(c, item, name) ? item : withAttribute(c, item, name))));
    default:
      return type;
  }
}
