// Fitting into an instance: by type arguments if the source derives from its class, and else by a protocol's members.

import { definePairQuery, defineQuery } from "../../engine/query";
import { namedInstance } from "../builtins";
import type { StructuralMember } from "../context";
import { eraseVariables, upperBoundOf } from "../erase";
import { effectiveVariance } from "../relations/instance-subtype";
import { callSignatureOf, constructorOf, implementsProtocol, offeredMember } from "../relations/protocols";
import { Relation } from "../relations/relation";
import { questionAbout } from "../relations/remember";
import { isSubtype } from "../relations/subtype";
import { typedDictAsMapping } from "../relations/typed-dict-subtype";
import { isSubclass, mapToBase, metaclassOfItem } from "../shapes/instances";
import { isClassObject, signaturesOf } from "../shapes/signatures";
import { isTupleLikeClass, repeatedItemType, tupleFallback } from "../shapes/tuples";
import { groupArguments } from "../substitute";
import type { RelationQuestion } from "../table";
import type { FunctionLike, Instance, ProperType, TupleType, Type, TypeOfType } from "../type";
import { TypeKind, Variance } from "../type";
import { mayHaveUnknowns } from "./bounds";
import type { Fitting } from "./fit";
import { fit, withUnknownsAsAny } from "./fit";
import { fitTupleIntoTupleClass } from "./fit-tuples";

export function fitIntoInstance(fitting: Fitting, source: ProperType, target: Instance): void {
  const { cx } = fitting;
  switch (source.kind) {
    case TypeKind.Instance:
      fitByClass(fitting, source, target);
      break;
    case TypeKind.Literal:
      fitByClass(fitting, source.fallback, target);
      break;
    case TypeKind.TypedDict:
      fitByClass(fitting, typedDictAsMapping(cx, source) ?? namedInstance(cx, "typing._TypedDict"), target);
      break;
    case TypeKind.Tuple:
      if (mayHaveUnknowns(target)) fitTupleAsContainer(fitting, source, target);
      else fitTupleIntoTupleClass(fitting, source, target);
      break;
    case TypeKind.Callable:
    case TypeKind.Overloaded:
    case TypeKind.TypeOf:
      fitCallableValue(fitting, source, target);
      break;
    case TypeKind.ParamSpec:
    case TypeKind.TypeVarTuple:
      fit(fitting, upperBoundOf(cx, source), target);
      break;
    default:
  }
}

/** `(1, "a")` into `Sequence[T]` gives `T` one bound for each item. */
function fitTupleAsContainer(fitting: Fitting, source: TupleType, target: Instance): void {
  const { cx } = fitting;
  if (!isTupleLikeClass(target.cls) || cx.options.rules.tupleItemsUnite) {
    fitByClass(fitting, tupleFallback(cx, source), target, source);
    return;
  }
  for (const item of source.items) {
    const each = item.kind === TypeKind.Unpack ? repeatedItemType(cx, item) : item;
    if (each !== undefined) fit(fitting, each, target.args[0]);
  }
}

/** `value` is what the instance stands for, and what `self` is in its methods. */
function fitByClass(fitting: Fitting, source: Instance, target: Instance, value: ProperType = source): void {
  const { cx } = fitting;
  if (isSubclass(cx, source.cls, target.cls)) fitArguments(fitting, mapToBase(cx, source, target.cls), target);
  else if (isNewProtocol(fitting, target) && mayImplement(fitting, source, target))
    fitMembers(fitting, target, memberPairs(questionAbout(cx, value, target, Relation.Assignable), undefined));
}

function fitArguments(fitting: Fitting, source: Instance, target: Instance): void {
  const { cx } = fitting;
  const parameters = cx.facts.typeParameters(target.cls);
  const [offered, wanted] = [groupArguments(cx, parameters, source.args), groupArguments(cx, parameters, target.args)];
  const count = Math.min(parameters.length, offered.length, wanted.length);
  for (let index = 0; index < count; index++) {
    if (!mayHaveUnknowns(offered[index]) && !mayHaveUnknowns(wanted[index])) continue;
    const hasVariance = parameters[index].kind === TypeKind.TypeVar || cx.options.rules.variadicVariance;
    const variance = hasVariance ? effectiveVariance(cx, target.cls, index) : Variance.Invariant;
    if (variance !== Variance.Contravariant) fit(fitting, offered[index], wanted[index]);
    if (variance !== Variance.Covariant) fit(fitting, wanted[index], offered[index]);
  }
}

/** A protocol's members may mention it again, as `Iterator.__iter__` does. */
function isNewProtocol({ cx, protocols }: Fitting, target: Instance): boolean {
  return cx.facts.hierarchy(target.cls).isProtocol && !protocols.includes(target);
}

function isCallback({ cx }: Fitting, protocol: Instance): boolean {
  return cx.facts.protocolMembers(protocol.cls).includes("__call__");
}

function mayImplement(fitting: Fitting, source: Instance, protocol: Instance): boolean {
  const { cx } = fitting;
  const erased = (type: Instance): Instance => (mayHaveUnknowns(type) ? (eraseVariables(cx, type) as Instance) : type);
  // A `__call__` that doesn't fit can still say something, and the mismatch is reported later.
  return isCallback(fitting, protocol)
    ? implementsProtocol(cx, erased(source), erased(protocol), Relation.Assignable, "__call__")
    : isSubtype(cx, erased(source), erased(protocol));
}

type MemberPair = readonly [offered: StructuralMember, wanted: StructuralMember];

function fitMembers(fitting: Fitting, protocol: Instance, pairs: readonly MemberPair[]): void {
  fitting.protocols.push(protocol);
  for (const [offered, wanted] of pairs) {
    fit(fitting, offered.type, wanted.type);
    if (wanted.writeType !== undefined) fit(fitting, wanted.writeType, offered.writeType ?? offered.type);
  }
  fitting.protocols.pop();
}

/**
 * Each member of the protocol with the value's own. None, if one is missing. Reading a member may start another fit
 * that asks for the same members, as where a descriptor takes the protocol. As a query, that cycle is one the engine sees.
 */
const memberPairs = definePairQuery(
  "~~member pairs",
  ({ cx, left, right }: RelationQuestion, skip: string | undefined): readonly MemberPair[] => {
    const [value, protocol] = [left as ProperType, right as Instance];
    const pairs: MemberPair[] = [];
    for (const name of cx.facts.protocolMembers(protocol.cls)) {
      if (name === skip) continue;
      const wanted = cx.facts.structuralMember(cx, protocol, name, value);
      const offered = offeredMember(cx, value, name);
      if (wanted !== undefined && offered !== undefined) pairs.push([offered, wanted]);
      else if (name !== "__call__") return [];
    }
    return pairs;
  },
  { onCycle: () => [] },
);

/** Apart from `__call__`. It is a query because a method of the protocol may ask the same of its own `self`. */
const classImplements = defineQuery(
  "~~class implements",
  ({ cx, left, right }: RelationQuestion): boolean =>
    implementsProtocol(cx, left as ProperType, right as Instance, Relation.Assignable, "__call__"),
  { onCycle: () => true },
);

/** As `EnumMeta.__iter__` does, a metaclass's method may take the class itself as a generic `self`. */
const metaclassMemberPairs = definePairQuery(
  "~~metaclass member pairs",
  ({ cx, left: value, right }: RelationQuestion, metaclass: Instance): readonly MemberPair[] => {
    const protocol = right as Instance;
    const pairs: MemberPair[] = [];
    for (const name of cx.facts.protocolMembers(protocol.cls)) {
      const offered = name === "__call__" ? undefined : cx.facts.structuralMember(cx, metaclass, name, value);
      const wanted = offered && cx.facts.structuralMember(cx, protocol, name, value);
      if (wanted !== undefined && offered !== undefined) pairs.push([offered, wanted]);
    }
    return pairs;
  },
  { onCycle: () => [] },
);

/** A function or a class object can be called, has its own members, and has those of `function` or of its metaclass. */
function fitCallableValue(fitting: Fitting, source: FunctionLike | TypeOfType, target: Instance): void {
  const { cx } = fitting;
  const isTypeOf = source.kind === TypeKind.TypeOf;
  const fallback = isTypeOf ? metaclassOfItem(cx, source.item) : signaturesOf(source)[0].fallback;
  if (!isNewProtocol(fitting, target)) {
    if (fallback !== undefined) fitByClass(fitting, fallback, target);
    return;
  }
  const call = isCallback(fitting, target) ? callSignatureOf(cx, target) : undefined;
  if (call !== undefined) fitCall(fitting, isTypeOf ? constructorOf(cx, source.item) : source, target, call);
  if (!mayHaveUnknowns(target)) return;
  const question = questionAbout(cx, source, target, Relation.Assignable);
  const isClass = isTypeOf || isClassObject(source);
  if (isClass && classImplements(questionAbout(cx, source, eraseVariables(cx, target), Relation.Assignable)))
    fitMembers(fitting, target, memberPairs(question, "__call__"));
  else if (fallback !== undefined) fitMembers(fitting, target, metaclassMemberPairs(question, fallback));
}

function fitCall(fitting: Fitting, offered: Type, protocol: Instance, call: Type): void {
  const { cx } = fitting;
  if (mayHaveUnknowns(call) && !isSubtype(cx, withUnknownsAsAny(fitting, offered), eraseVariables(cx, call))) return;
  fitting.protocols.push(protocol);
  fit(fitting, offered, call);
  fitting.protocols.pop();
}
