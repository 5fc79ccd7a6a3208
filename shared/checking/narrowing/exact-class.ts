// `type(x) is C` and `x.__class__ is C`. Where that fails, `x` may still be of a subclass of `C`, unless there can be none.

import { NEVER } from "../../types/create";
import { mayBeEqual } from "../../types/relations/overlap";
import { isClassObject } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { splitByInstance } from "./isinstance";
import type { Outcomes, Subject } from "./outcomes";
import { outcomesOf, UNINFORMATIVE } from "./outcomes";
import { classesOfType, hasNoSubclasses } from "./tested-classes";

export function narrowByExactClass(c: Checker, subject: Subject, classType: Type): Outcomes {
  if (!c.options.rules.moreClassTests) return narrowByClassOrSubclass(c, subject, classType);
  if (classType.kind === TypeKind.Tuple) return outcomesOf(subject, { yes: NEVER, no: subject.type });
  const classes = classesOfType(c, classType);
  if (!classes || classes.some((tested) => tested.type.kind === TypeKind.Any)) return UNINFORMATIVE;
  const { yes, no } = splitByInstance(c, subject.type, classes, subject.node);
  // Where the class is named outright, a subclass that it has in common with the subject's won't do.
  const isPossible = !isClassObject(classType) || mayBeEqual(c, subject.type, classes[0].type);
  const isDecisive =
    subject.type.kind !== TypeKind.TypeVar &&
    classes.every((tested) => tested.type.kind !== TypeKind.None && hasNoSubclasses(c, tested.type));
  return outcomesOf(subject, { yes: isPossible ? yes : NEVER, no: isDecisive ? no : subject.type });
}

function narrowByClassOrSubclass(c: Checker, subject: Subject, classType: Type): Outcomes {
  const classes = classType.kind === TypeKind.Union ? undefined : classesOfType(c, classType);
  if (classes?.length !== 1) return UNINFORMATIVE;
  const { yes, no } = splitByInstance(c, subject.type, classes, subject.node);
  return outcomesOf(subject, {
    yes,
    no: isClassObject(classType) && hasNoSubclasses(c, classes[0].type) ? no : subject.type,
  });
}
