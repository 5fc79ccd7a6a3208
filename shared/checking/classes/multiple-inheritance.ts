// Where a class inherits a name from two bases that are unrelated, the one that comes first in the MRO overrides the
// other, although neither was written with that in mind. So the two are compared here, as the class sees them.

import { classBases } from "../../declarations/classes/bases";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { findMember, ownMember, ownMemberNames } from "../../declarations/classes/members";
import { isMangledName } from "../../declarations/syntax-shapes";
import type { Report } from "../../diagnostics/diagnostic";
import { basesDisagree, readOnlyOverridesVariable } from "../../diagnostics/messages/classes";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { showPair } from "../../types/printing/show";
import { Relation } from "../../types/relations/relation";
import { isEquivalent, isSubtype, relates } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import { classOfClassObject, isClassObject, isFunctionLike } from "../../types/shapes/signatures";
import type { ProperType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { createChecker } from "../checker";
import { checkFinalOverride, inheritedType, isGetterOnly, isPerClassName, isWritableMember } from "./inherited";

const CONSTRUCTORS: ReadonlySet<string> = new Set(["__init__", "__new__", "__init_subclass__"]);

export function checkBaseCompatibility(cx: TypeContext, cls: ClassHandle, report: Report, at: Span): void {
  if (classBases(cls).length < 2) return;
  const c = createChecker(cls.module.scope, { report, options: cx.options });
  const { mro } = classHierarchy(cls);
  const firstDefiner = new Map<string, ClassHandle>(ownMemberNames(cls).map((name) => [name, cls]));
  for (const base of mro.slice(1)) {
    for (const name of ownMemberNames(base)) {
      const winner = firstDefiner.get(name);
      if (winner === undefined) firstDefiner.set(name, base);
      else if (!classHierarchy(winner).ancestors.has(base) && !CONSTRUCTORS.has(name) && !isMangledName(name)) {
        const [first, second] = [ownMember(winner, name), ownMember(base, name)];
        if (first !== undefined && second !== undefined) checkPair(c, cls, first, second, at);
      }
    }
  }
}

function checkPair(c: Checker, cls: ClassHandle, first: Member, second: Member, at: Span): void {
  const { name } = first;
  checkFinalOverride(c.report, first.isFinal, second, at);
  if (isPerClassName(name) || (first.symbol === undefined && second.symbol === undefined)) return;
  const [firstType, secondType] = [first, second].map((member) => properType(c, inheritedType(c, member, cls)));
  if (secondType.kind === TypeKind.Any) return;
  if (!standsInFor(c, firstType, secondType, isWritableMember(second))) {
    c.report(at, () => basesDisagree(name, first.owner.name, second.owner.name, showPair(c, firstType, secondType)));
  } else if (isGetterOnly(c, first) && isWritableMember(second)) {
    c.report(at, readOnlyOverridesVariable(name, second.owner.name));
  }
}

function standsInFor(c: Checker, first: ProperType, second: ProperType, isWritable: boolean): boolean {
  if (isFunctionLike(second)) {
    const [firstClass, secondClass] = [first, second].map((type) =>
      isClassObject(type) ? classOfClassObject(c, type) : undefined,
    );
    // Nested classes are compared by descent, whatever their constructors take.
    if (firstClass && secondClass)
      return isSubtype(c, instanceWithAnyArgs(c, firstClass), instanceWithAnyArgs(c, secondClass));
    const isCallable =
      isFunctionLike(first) || (first.kind === TypeKind.Instance && findMember(first.cls, "__call__") !== undefined);
    if (isCallable) return relates(c, first, second, Relation.FreeParameterNames);
  }
  return isWritable ? isEquivalent(c, first, second) : isSubtype(c, first, second);
}
