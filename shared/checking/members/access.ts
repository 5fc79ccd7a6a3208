// `receiver.name`, for every kind of receiver. This file only picks the rule: each kind of type is reduced to
// an instance, a class object or a module, while the request remembers what `self` is to be bound to.

import { findMember } from "../../declarations/classes/members";
import type { AttributeExpr, Expression } from "../../syntax/tree";
import { ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { boolType, functionFallback, objectType, strType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import {
  callableOf,
  derivedAny,
  isDynamic,
  literalOf,
  NONE,
  parameterOf,
  SPECIAL_ANY,
  unionOf,
} from "../../types/create";
import { typedDictAsMapping } from "../../types/relations/typed-dict-subtype";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { signaturesOf } from "../../types/shapes/signatures";
import { tupleFallback } from "../../types/shapes/tuples";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { FunctionLike, Parameter, ProperType, Type, TypedDictType, TypeVarType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { memberOfClassObject, memberOfTypeOf, metaclassOfType } from "./class-object";
import { memberOfInstance } from "./instance";
import { reportMissingMember } from "./missing";
import { memberOfModule } from "./module";

export interface MemberAccess {
  readonly isWrite?: boolean;
  /** An implicit lookup of a special method, which skips `__getattr__`, and on a class looks at its metaclass. */
  readonly isOperator?: boolean;
  readonly selfType?: Type;
  readonly node?: AttributeExpr;
  readonly assignedValue?: Expression;
}

/** One access on its way down from the receiver to a declaration. */
export interface MemberRequest {
  readonly name: string;
  readonly at: Span;
  readonly isWrite: boolean;
  readonly isOperator: boolean;

  /** The receiver as written, for messages. */
  readonly receiver: Type;
  /** What `self` is bound to: the receiver, or the item of it that is being looked at. */
  readonly selfType: Type;
  readonly node: AttributeExpr | undefined;
  readonly assignedValue: Expression | undefined;
}

/** The place of an access whose errors are thrown away. */
export const NOWHERE: Span = { start: 0, end: 0 };

const PLAIN_READ: MemberAccess = {};

export function memberRequest(
  receiver: Type,
  name: string,
  at: Span,
  access: MemberAccess = PLAIN_READ,
): MemberRequest {
  return {
    name,
    at,
    isWrite: access.isWrite === true,
    isOperator: access.isOperator === true,

    receiver,
    selfType: access.selfType ?? receiver,
    node: access.node,
    assignedValue: access.assignedValue,
  };
}

/** The type of `receiver.name`, or for a write, the type that may be assigned to it. */
export function accessMember(c: Checker, receiver: Type, name: string, at: Span, access?: MemberAccess): Type {
  return memberOfType(c, receiver, memberRequest(receiver, name, at, access));
}

export function memberOfType(c: Checker, receiver: Type, request: MemberRequest): Type {
  const type = properType(c, receiver);
  switch (type.kind) {
    case TypeKind.Instance:
      return type.module === undefined
        ? memberOfInstance(c, type, request)
        : memberOfModule(c, type, type.module, request);
    case TypeKind.Any:
      return isDynamic(type) ? derivedAny(type) : reportMissingMember(c, type, request);
    case TypeKind.Union:
      return memberOfUnion(c, type, request, (item) => item);
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return memberOfCallable(c, type, request);
    case TypeKind.TypeOf:
      return memberOfTypeOf(c, type, request);
    case TypeKind.Tuple:
      return memberOfInstance(c, tupleFallback(c, type), request);
    case TypeKind.Literal:
      return memberOfInstance(c, type.fallback, request);
    case TypeKind.TypedDict:
      return memberOfTypedDict(c, type, request);
    case TypeKind.None:
      return request.name === "__bool__"
        ? methodOf(c, [], literalOf(false, boolType(c)))
        : memberOfInstance(c, objectType(c), request);
    case TypeKind.TypeVar:
      return memberOfTypeVar(c, type, request);
    case TypeKind.ParamSpec:
    case TypeKind.TypeVarTuple:
      return memberOfType(c, type.upperBound, request);
    case TypeKind.Never:
      return type;
    case TypeKind.Erased:
      return SPECIAL_ANY;
    default:
      return reportMissingMember(c, type, request);
  }
}

/** The items of a union that count: without strict optional checking, `None` doesn't. */
export function relevantItems(c: TypeContext, type: Type): readonly ProperType[] {
  const items = unionItems(c, type);
  if (c.options.strictOptional || items.length === 1) return items;
  return items.filter((item) => item.kind !== TypeKind.None);
}

function memberOfUnion(c: Checker, union: Type, request: MemberRequest, selfFor: (item: Type) => Type): Type {
  const types = relevantItems(c, union).map((item) => memberOfType(c, item, { ...request, selfType: selfFor(item) }));
  return simplifiedUnion(c, types);
}

function memberOfTypeVar(c: Checker, variable: TypeVarType, request: MemberRequest): Type {
  if (variable.values.length > 0) return memberOfUnion(c, unionOf(variable.values), request, (item) => item);
  return memberOfType(c, variable.upperBound, request);
}

function memberOfCallable(c: Checker, type: FunctionLike, request: MemberRequest): Type {
  const [signature] = signaturesOf(type);
  if (signature.constructs !== undefined) return memberOfClassObject(c, signature, request);
  if (request.name === "__call__" && (request.isOperator || c.options.rules.initAndCallAreReadable)) return type;
  return memberOfInstance(c, signature.fallback, request);
}

function memberOfTypedDict(c: Checker, type: TypedDictType, request: MemberRequest): Type {
  const key = parameterOf(ParameterKind.PositionalOnly, undefined, strType(c));
  if (request.name === "__delitem__") return methodOf(c, [key], NONE);
  if (request.name === "__setitem__") {
    return methodOf(c, [key, parameterOf(ParameterKind.PositionalOnly, undefined, objectType(c))], NONE);
  }
  const mapping = typedDictAsMapping(c, type);
  const isPrecise =
    mapping !== undefined && findMember(mapping.cls, request.name) !== undefined && request.name !== "copy";
  return memberOfInstance(c, isPrecise ? mapping : type.fallback, request);
}

function methodOf(c: Checker, parameters: readonly Parameter[], returns: Type): Type {
  return callableOf({ parameters, returns, fallback: functionFallback(c) });
}

/** Whether every value of the type has the member declared, without asking `__getattr__`. */
export function hasMemberNamed(c: Checker, receiver: Type, name: string): boolean {
  const type = properType(c, receiver);
  switch (type.kind) {
    case TypeKind.Any:
      return isDynamic(type);
    case TypeKind.Union:
      return relevantItems(c, type).every((item) => hasMemberNamed(c, item, name));
    case TypeKind.TypeVar:
    case TypeKind.ParamSpec:
      return hasMemberNamed(c, type.upperBound, name);
    case TypeKind.TypeOf: {
      const item = properType(c, type.item);
      return item.kind === TypeKind.Any || findMember(metaclassOfType(c, item).cls, name) !== undefined;
    }
    case TypeKind.None:
      return name === "__bool__" || findMember(objectType(c).cls, name) !== undefined;
    default: {
      const instance = fallbackInstance(c, type);
      return instance !== undefined && findMember(instance.cls, name) !== undefined;
    }
  }
}
