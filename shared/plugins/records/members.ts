// Members that no source defines.

import type { Checker } from "../../checking/checker";
import { checkWrittenAny } from "../../declarations/checks/any-usage";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, synthesizedMember } from "../../declarations/classes/members";
import { slotsOf } from "../../declarations/classes/obligations";
import { contextOf } from "../../declarations/context";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef } from "../../syntax/tree";
import { ParameterKind } from "../../syntax/tree";
import { boolType, functionFallback, intType, objectType, plainTuple, strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { callableOf, literalOf, NONE, parameterOf, typeVarOf } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import type { CallableType, Parameter, Type } from "../../types/type";
import { classScope } from "./arguments";
import type { RecordField } from "./fields";

export const ORDER_METHODS: readonly string[] = ["__lt__", "__le__", "__gt__", "__ge__"];

/** A method's signature, with `self` put before the parameters. */
export function generatedSignature(
  cls: ClassHandle,
  name: string,
  parameters: readonly Parameter[],
  returns: Type,
): CallableType {
  const cx = contextOf(cls.module);
  const isNameTaken = parameters.some((parameter) => parameter.name === "self");
  const self = parameterOf(
    isNameTaken ? ParameterKind.PositionalOnly : ParameterKind.Ordinary,
    "self",
    selfTypeOf(cx, cls),
  );
  return callableOf({ parameters: [self, ...parameters], returns, fallback: functionFallback(cx), name });
}

export function generatedMethod(
  cls: ClassHandle,
  name: string,
  parameters: readonly Parameter[],
  returns: Type,
): Member {
  return synthesizedMember(cls, name, generatedSignature(cls, name, parameters, returns), { kind: MemberKind.Method });
}

export function generatedClassVariable(cls: ClassHandle, name: string, type: Type): Member {
  return synthesizedMember(cls, name, type, { kind: MemberKind.Variable, isClassVar: true });
}

/** `def [T] (self: T, other: T) -> bool`: an instance compares with those of its own class. */
export function generatedOrderMethod(cls: ClassHandle, name: string, variableName: string): Member {
  const cx = contextOf(cls.module);
  const variable = typeVarOf({ name: variableName, owner: classScope(cls), upperBound: objectType(cx) });
  const parameters = ["self", "other"].map((operand) => parameterOf(ParameterKind.Ordinary, operand, variable));
  const type = callableOf({
    parameters,
    returns: boolType(cx),
    variables: [variable],
    fallback: functionFallback(cx),
    name,
  });
  return synthesizedMember(cls, name, type, { kind: MemberKind.Method });
}

export function generatedMatchArgs(cls: ClassHandle, fields: readonly RecordField[]): Member {
  const cx = contextOf(cls.module);
  const positional = fields.filter((field) => field.isInInit && !field.isKeywordOnly);
  const type = plainTuple(
    cx,
    positional.map((field) => literalOf(field.name, strType(cx))),
  );
  return synthesizedMember(cls, "__match_args__", type, { kind: MemberKind.Variable });
}

export function generatedSlots(cls: ClassHandle, names: readonly string[]): Member {
  const cx = contextOf(cls.module);
  return synthesizedMember(
    cls,
    "__slots__",
    plainTuple(
      cx,
      names.map(() => strType(cx)),
    ),
    { kind: MemberKind.Variable },
  );
}

/** Slots restrict nothing if a base gives its instances a `__dict__`. */
export function basesHaveSlots(cls: ClassHandle): boolean {
  return classHierarchy(cls)
    .mro.slice(1, -1)
    .every((base) => slotsOf(base) !== undefined);
}

/** `__hash__ = None`, or the one that `object` has. */
export function generatedHash(cls: ClassHandle, isHashable: boolean): Member {
  if (!isHashable) return generatedClassVariable(cls, "__hash__", NONE);
  const cx = contextOf(cls.module);
  const parameters = [parameterOf(ParameterKind.Ordinary, "self", objectType(cx))];
  const type = callableOf({ parameters, returns: intType(cx), fallback: functionFallback(cx), name: "__hash__" });
  return synthesizedMember(cls, "__hash__", type, { kind: MemberKind.Method });
}

/** A generated method is held to the rules about `Any`, at its class. `types` are those of the fields that it takes. */
export function checkAnyInGeneratedMethods(c: Checker, node: ClassDef, types: () => readonly Type[]): void {
  if (c.options.disallowAnyExplicit || c.options.disallowAnyUnimported)
    checkWrittenAny(types(), "A parameter of a generated method", c.scope, headerOf(node), c.report);
}
