// The variance of a parameter that doesn't declare one. It is read off the positions in which the class's members and
// bases use the parameter: first supposing that it is covariant where the class names itself, then contravariant.

import { definePairQuery } from "../../engine/query";
import { ParameterKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { copyCallable } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { bindArguments } from "../../types/substitute";
import { freeVariables } from "../../types/traverse";
import type { CallableType, Instance, Type, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind, Variance } from "../../types/type";
import { classBases } from "../classes/bases";
import { classHierarchy } from "../classes/hierarchy";
import { MemberKind, memberType, ownMember, ownMemberNames, setterType } from "../classes/members";
import { classTypedDictShape } from "../classes/typed-dict";
import { contextOf } from "../context";
import { isDunderName } from "../syntax-shapes";
import { classTypeParameters } from "./class-parameters";

enum Use {
  None = 0,
  Output = 1,
  Input = 2,
  Both = 3,
}

const CONSTRUCTION_METHODS: ReadonlySet<string> = new Set(["__init__", "__new__", "__replace__", "__post_init__"]);

export function classVariance(cls: ClassHandle, index: number): Variance {
  const declared = classTypeParameters(cls)[index]?.variance ?? Variance.Invariant;
  if (declared !== Variance.Inferred) return declared;
  const use = inferredUse(cls, index);
  return use === Use.Both ? Variance.Invariant : use === Use.Input ? Variance.Contravariant : Variance.Covariant;
}

const inferredUse = definePairQuery(
  "variance",
  (cls: ClassHandle, index: number): Use => {
    const variable = classTypeParameters(cls)[index];
    for (const supposed of [Use.Output, Use.Input]) {
      const search = { cx: contextOf(cls.module), cls, index, variable, supposed, seen: new Set<string>() };
      if ((useInClass(search) | supposed) === supposed) return supposed;
    }
    return Use.Both;
  },
  { onCycle: () => Use.None },
);

interface Search {
  readonly cx: TypeContext;
  readonly cls: ClassHandle;
  readonly index: number;
  readonly variable: TypeVariable;
  readonly supposed: Use;
  /** The recursive aliases that have been entered, each with its position. */
  readonly seen: Set<string>;
}

function useInClass(search: Search): Use {
  const { cls, cx } = search;
  let use = useInAll(search, classBases(cls), Use.Output);
  if (classHierarchy(cls).isTypedDict) {
    for (const item of classTypedDictShape(cls).items)
      use |= useIn(search, item.type, item.isReadOnly ? Use.Output : Use.Both);
  }
  for (const name of ownMemberNames(cls)) {
    const member = CONSTRUCTION_METHODS.has(name) ? undefined : ownMember(cls, name);
    const type = member && member.kind !== MemberKind.Other ? memberType(member) : undefined;
    if (member === undefined || type === undefined) continue;
    if (member.kind === MemberKind.Variable) {
      // A name with a leading underscore is taken not to be assigned from outside.
      const isWritable = !member.isReadOnly && !member.isFinal && (!name.startsWith("_") || isDunderName(name));
      use |= useIn(search, type, isWritable ? Use.Both : Use.Output);
      continue;
    }
    for (const accessor of [type, setterType(member)]) {
      if (accessor === undefined) continue;
      const method = properType(cx, accessor);
      const signatures =
        isFunctionLike(method) && !member.isStatic ? signaturesOf(method).map(withoutReceiver) : [method];
      use |= useInAll(search, signatures, Use.Output);
    }
  }
  return use;
}

function withoutReceiver(signature: CallableType): CallableType {
  const hasReceiver = signature.parameters.length > 0 && signature.parameters[0].kind <= ParameterKind.Ordinary;
  return hasReceiver ? copyCallable(signature, { parameters: signature.parameters.slice(1) }) : signature;
}

function compose(outer: Use, inner: Use): Use {
  if (outer === Use.None || inner === Use.None) return Use.None;
  if (outer === Use.Both || inner === Use.Both) return Use.Both;
  return outer === inner ? Use.Output : Use.Input;
}

function useInAll(search: Search, types: readonly Type[], position: Use): Use {
  return types.reduce((use: Use, type) => use | useIn(search, type, position), Use.None);
}

function useIn(search: Search, type: Type, position: Use): Use {
  if (!(type.flags & TypeFlags.HasTypeVariable)) return Use.None;
  switch (type.kind) {
    case TypeKind.TypeVar:
    case TypeKind.TypeVarTuple:
    case TypeKind.ParamSpec:
      return type.variableId === search.variable.variableId ? position : Use.None;
    case TypeKind.Instance:
      return useInInstance(search, type, position);
    case TypeKind.TypedDict:
      return useInInstance(search, type.fallback, position);
    case TypeKind.Union:
    case TypeKind.Tuple:
    case TypeKind.Overloaded:
      return useInAll(search, type.items, position);
    case TypeKind.TypeOf:
    case TypeKind.Unpack:
      return useIn(search, type.item, position);
    case TypeKind.Parameters:
      return useInAll(
        search,
        type.parameters.map((parameter) => parameter.type),
        position,
      );
    case TypeKind.Callable: {
      const inputs = useInAll(
        search,
        type.parameters.map((parameter) => parameter.type),
        compose(position, Use.Input),
      );
      return inputs | useIn(search, type.returns, position);
    }
    case TypeKind.Alias: {
      const key = `${type.id} ${position}`;
      if (search.seen.has(key)) return Use.None;
      search.seen.add(key);
      return useIn(search, properType(search.cx, type), position);
    }
    default:
      return Use.None;
  }
}

function useInInstance(search: Search, { cls, args }: Instance, position: Use): Use {
  const parameters = classTypeParameters(cls);
  const bindings = bindArguments(search.cx, parameters, args);
  let use = Use.None;
  parameters.forEach(({ variableId, variance }, index) => {
    const argument = bindings.get(variableId);
    if (
      argument === undefined ||
      !freeVariables(argument).some((other) => other.variableId === search.variable.variableId)
    )
      return;
    const isOwn = cls === search.cls && index === search.index;

    const inner = isOwn
      ? search.supposed
      : variance === Variance.Inferred
        ? inferredUse(cls, index)
        : declaredUse(variance);
    use |= useIn(search, argument, compose(position, inner));
  });
  return use;
}

function declaredUse(variance: Variance): Use {
  return variance === Variance.Covariant ? Use.Output : variance === Variance.Contravariant ? Use.Input : Use.Both;
}
