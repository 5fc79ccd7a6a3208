// The classes of the standard library that the checker knows by name.

import type { ClassHandle } from "./class-handle";
import type { TypeContext } from "./context";
import { instanceOf, SPECIAL_ANY, tupleOf } from "./create";
import { anyArguments } from "./shapes/instances";
import type { Instance, TupleType, Type } from "./type";
import { TypeKind } from "./type";

/** An instance of a class of the standard library, with `Any` for its arguments if none are given. */
export function namedInstance(cx: TypeContext, fullName: string, args?: readonly Type[]): Instance {
  const cls = cx.facts.namedClass(cx.program, fullName);
  return instanceOf(cls, args ?? anyArguments(cx, cls));
}

/** Skips the look at type parameters, so it is safe while the builtins themselves are being declared. */
function plainBuiltin(cx: TypeContext, fullName: string): Instance {
  return instanceOf(cx.facts.namedClass(cx.program, fullName));
}

export function objectType(cx: TypeContext): Instance {
  return plainBuiltin(cx, "builtins.object");
}

export function boolType(cx: TypeContext): Instance {
  return plainBuiltin(cx, "builtins.bool");
}

export function intType(cx: TypeContext): Instance {
  return plainBuiltin(cx, "builtins.int");
}

export function strType(cx: TypeContext): Instance {
  return plainBuiltin(cx, "builtins.str");
}

export function functionFallback(cx: TypeContext): Instance {
  return plainBuiltin(cx, "builtins.function");
}

/** `tuple[item, ...]`. */
export function homogeneousTuple(cx: TypeContext, item: Type): Instance {
  return namedInstance(cx, "builtins.tuple", [item]);
}

export function plainTuple(cx: TypeContext, items: readonly Type[]): TupleType {
  return tupleOf(items, homogeneousTuple(cx, SPECIAL_ANY));
}

export function isInstanceNamed(type: Type, fullName: string): boolean {
  return type.kind === TypeKind.Instance && type.cls.fullName === fullName;
}

export function isModuleObject(type: Type): boolean {
  return type.kind === TypeKind.Instance && type.module !== undefined;
}

export function isObjectType(type: Type): boolean {
  return isInstanceNamed(type, "builtins.object");
}

export function derivesFrom(cx: TypeContext, cls: ClassHandle, fullName: string): boolean {
  return cx.facts.hierarchy(cls).mro.some((ancestor) => ancestor.fullName === fullName);
}

/** The class that this one's instances are accepted as without deriving from it, as `int` is for `float`. */
export function promotedClassName(cx: TypeContext, cls: ClassHandle): string | undefined {
  switch (cls.fullName) {
    case "builtins.int":
      return "builtins.float";
    case "builtins.float":
      return "builtins.complex";
    case "builtins.bytearray":
    case "builtins.memoryview": {
      const { strictBytes, disableBytearrayPromotion, disableMemoryviewPromotion, rules } = cx.options;
      const isDisabled = cls.name === "bytearray" ? disableBytearrayPromotion : disableMemoryviewPromotion;
      return strictBytes || (isDisabled && !rules.promotionFlagsIgnored) ? undefined : "builtins.bytes";
    }
    default:
      return undefined;
  }
}

/** mypyc's fixed-width integers, which mix freely with `int`. */
export function isNativeInteger(cls: ClassHandle): boolean {
  return cls.module.fullName === "mypy_extensions" && /^(i64|i32|i16|u8)$/.test(cls.name);
}
