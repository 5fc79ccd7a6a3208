// The typing specification follows a constructor call as it runs: the metaclass's `__call__`, then `__new__`, then
// `__init__`. A step that returns something other than an instance is the last. mypy looks at one method alone.

import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { ERROR_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { hasGradualTail, isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { CallableType } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import { classHierarchy } from "./hierarchy";
import type { Member } from "./members";
import { findMember, MemberKind, memberType } from "./members";
import { metaclassOf } from "./metaclass";

/** The method that decides a call of the class, where that is not the one that mypy would choose. */
export function decisiveStep(cx: TypeContext, cls: ClassHandle, usual: Member): Member | undefined {
  const metaclass = metaclassOf(cls);
  const steps = [metaclass && findMember(metaclass.cls, "__call__"), findMember(cls, "__new__")].filter(
    // The stubs of `type`, `EnumMeta` and `object` say nothing about the class at hand.
    (step): step is Member =>
      step !== undefined && step.owner.module.origin !== "typeshed" && step.kind === MemberKind.Method,
  );
  const last = steps.find((step) =>
    signaturesOfStep(cx, step).some((signature) => endsConstruction(cx, cls, step, signature)),
  );
  if (last !== undefined) return last;
  const isOpen = (step: Member): boolean =>
    step.owner.fullName === "builtins.object" || signaturesOfStep(cx, step).every(takesAnyArguments);
  return isOpen(usual) ? steps.find((step) => !isOpen(step)) : undefined;
}

function signaturesOfStep(cx: TypeContext, step: Member): readonly CallableType[] {
  const type = properType(cx, memberType(step) ?? ERROR_ANY);
  return isFunctionLike(type) ? signaturesOf(type) : [];
}

function takesAnyArguments({ parameters }: CallableType): boolean {
  return parameters.length === 3 && hasGradualTail(parameters);
}

function endsConstruction(cx: TypeContext, cls: ClassHandle, step: Member, { returns }: CallableType): boolean {
  const own = step.name === "__new__" ? step.owner : cls;
  return unionItems(cx, returns).some((item) => {
    if (item.kind === TypeKind.Any) return item.reason === AnyReason.Explicit;
    if (item.kind === TypeKind.TypeVar) return false;
    const named = fallbackInstance(cx, item)?.cls;
    return named === undefined || !classHierarchy(named).ancestors.has(own);
  });
}
