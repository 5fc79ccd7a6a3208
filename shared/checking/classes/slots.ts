import type { Member } from "../../declarations/classes/members";
import { findMember, MemberKind, memberType } from "../../declarations/classes/members";
import { slotsOf } from "../../declarations/classes/obligations";
import { notInSlots } from "../../diagnostics/messages/classes";
import type { AttributeExpr } from "../../syntax/tree";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";

/** An instance of a class with `__slots__` has no room for other attributes. */
export function checkSlotAssignment(c: Checker, receiver: Type, target: AttributeExpr): void {
  const instance = properType(c, receiver.kind === TypeKind.TypeVar ? receiver.upperBound : receiver);
  if (instance.kind !== TypeKind.Instance) return;
  const name = target.name.id;
  const slots = slotsOf(instance.cls);
  if (slots === undefined || slots.has(name)) return;
  const member = findMember(instance.cls, name);
  if (member?.kind !== MemberKind.Variable || mayInterceptWrites(c, member)) return;
  if (findMember(instance.cls, "__setattr__")?.owner.fullName !== "builtins.object") return;
  c.report(target, notInSlots(name, instance.cls.name), { focus: target.name });
}

/** A descriptor in the class takes the assignment, so no slot is needed. */
function mayInterceptWrites(c: Checker, member: Member): boolean {
  const type = member.isInClassBody ? memberType(member) : undefined;
  return (
    type !== undefined &&
    unionItems(c, type).every(
      (item) =>
        item.kind === TypeKind.Any ||
        isFunctionLike(item) ||
        (item.kind === TypeKind.Instance && findMember(item.cls, "__set__") !== undefined),
    )
  );
}
