// `hasattr(x, "name")` and `callable(x)` ask whether a value has a member. A class that declares it passes. One that
// doesn't may fail, or the value may be of a subclass that has the member, about which nothing else is known:
//
//     reply: Reply | Error        hasattr(reply, "code")        a `Reply` with a `code` of type `Any`, or an `Error`
//
// `callable` assumes such a subclass only as a last resort. In a union, what has no `__call__` just fails.

import { syntheticClass } from "../../declarations/classes/handles";
import { findMember, memberType } from "../../declarations/classes/members";
import type { Expression, Identifier } from "../../syntax/tree";
import { ParameterKind } from "../../syntax/tree";
import { functionFallback } from "../../types/builtins";
import {
  callableOf,
  copyCallable,
  copyInstance,
  instanceOf,
  NEVER,
  parameterOf,
  SPECIAL_ANY,
  tupleOf,
  typeOf,
  UNANNOTATED_ANY,
} from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { isFunctionLike, mapSignatures } from "../../types/shapes/signatures";
import { tupleFallback } from "../../types/shapes/tuples";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { CallableType, Instance, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { capture } from "../checker";
import { accessMember } from "../members/access";
import { stringValuesOf } from "./containment";
import type { Outcomes, Split, Subject } from "./outcomes";
import { isNever, narrowingTo, splitAlternatives, splitBound, splitItems, UNINFORMATIVE } from "./outcomes";

export function narrowByHasattr(c: Checker, subject: Subject, nameNode: Expression): Outcomes {
  const names = stringValuesOf(c, nameNode);
  if (names?.length !== 1 || subject.type.kind === TypeKind.Any) return UNINFORMATIVE;
  const { yes, no } = splitByAttribute(c, simplifiedUnion(c, [subject.type]), names[0]);
  // The test may still fail for a declared attribute, which need not have been assigned.
  if (isNever(no)) return UNINFORMATIVE;
  // Meeting this with the declared union would fold an item that has the attribute into its base, which lacks it.
  const whenTrue = new Map([[subject.key, { node: subject.node, type: yes, isGuarded: true }]]);
  return { whenTrue, whenFalse: narrowingTo(subject, no) };
}

export function splitByAttribute(c: Checker, type: Type, name: string): Split {
  const extend = (base: Instance): Instance =>
    copyInstance(base, { extraAttributes: [...(base.extraAttributes ?? []), { name, type: UNANNOTATED_ANY }] });
  return splitItems(c, type, (item) => {
    if (item.kind === TypeKind.Any) return { yes: item, no: item };
    if (attributeOf(c, item, { start: 0, end: 0, id: name })) return { yes: item, no: NEVER };
    // A failure leaves the whole bound of a type variable.
    if (item.kind === TypeKind.TypeVar)
      return { yes: splitBound(item, (bound) => splitByAttribute(c, bound, name)).yes, no: item };
    // As in mypy, a tuple gains nothing, so `os.stat_result` gets no `st_birthtime` this way.
    return { yes: (item.kind === TypeKind.Tuple ? undefined : ofSubclass(item, extend)) ?? item, no: item };
  });
}

/** The type of `receiver.name`, with no error if there is none. */
export function attributeOf(c: Checker, receiver: Type, name: Identifier): Type | undefined {
  const access = capture(c, () => accessMember(c, receiver, name.id, name));
  return access.failed ? undefined : access.value;
}

export function splitByCallable(c: Checker, type: Type): Split {
  const declared = splitAlternatives(c, type, (item) => splitByDeclaredCall(c, item));
  if (!isNever(declared.yes) || properType(c, type).kind === TypeKind.Union) return declared;
  const members = [{ name: "__call__", type: anyCallable(c) }];
  return splitAlternatives(c, type, (item) => {
    const derive = (own: Instance): Instance => {
      const base = item.kind === TypeKind.Tuple ? tupleFallback(c, item) : own;
      return instanceOf(syntheticClass(c.module, `<callable subtype of ${base.cls.name}>`, [base], members));
    };
    return { yes: ofSubclass(item, derive) ?? NEVER, no: item };
  });
}

function splitByDeclaredCall(c: Checker, item: ProperType): Split {
  if (isFunctionLike(item) || item.kind === TypeKind.TypeOf) return { yes: item, no: NEVER };
  if (item.kind === TypeKind.Any) return { yes: item, no: item };
  const cls = fallbackInstance(c, item)?.cls;
  const method = cls && findMember(cls, "__call__");
  if (!method) return { yes: NEVER, no: item };
  return { yes: item, no: isFunctionLike(properType(c, memberType(method) ?? SPECIAL_ANY)) ? NEVER : item };
}

/** The same kind of value, of the subclass that `derive` makes. Absent for what has none, such as `None` or a `type[T]`. */
function ofSubclass(item: Type, derive: (base: Instance) => Instance): Type | undefined {
  if (item.kind === TypeKind.Instance) return derive(item);
  if (item.kind === TypeKind.Tuple) return tupleOf(item.items, derive(item.fallback));
  if (isFunctionLike(item))
    return mapSignatures(item, (each) => copyCallable(each, { fallback: derive(each.fallback) }));
  const instance = item.kind === TypeKind.TypeOf ? ofSubclass(item.item, derive) : undefined;
  return instance && typeOf(instance);
}

/** `Callable[..., Any]`. */
export function anyCallable(c: Checker): CallableType {
  const parameters = [ParameterKind.Star, ParameterKind.DoubleStar].map((kind) =>
    parameterOf(kind, undefined, SPECIAL_ANY),
  );
  return callableOf({ parameters, returns: SPECIAL_ANY, fallback: functionFallback(c), isEllipsis: true });
}
