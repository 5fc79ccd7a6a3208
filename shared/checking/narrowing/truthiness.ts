// A value used as a condition by itself.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import {
  classAlwaysTrue,
  functionAlwaysTrue,
  iterableAlwaysTrue,
  objectAlwaysTrue,
} from "../../diagnostics/messages/narrowing";
import { isCodeEnabled } from "../../project/options";
import { dottedName } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { derivesFrom, isInstanceNamed } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { NEVER, unionOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { rememberOperation } from "../../types/relations/remember";
import { properType } from "../../types/shapes/aliases";
import { expandSumType } from "../../types/shapes/literals";
import { isClassObject, isFunctionLike } from "../../types/shapes/signatures";
import { falseOnly, trueOnly } from "../../types/shapes/truthiness";
import { unionItems } from "../../types/shapes/unions";
import type { Instance, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { NOTHING_NARROWED, recordedType } from "../flow/flow";
import { hasTupleLength, splitByLength } from "./length";
import type { Outcomes, Split } from "./outcomes";
import { isNever, narrowingTo, splitItems, subjectOf, UNINFORMATIVE } from "./outcomes";
import { walrusesAtBase } from "./tagged-unions";

export function narrowByTruth(c: Checker, test: Expression): Outcomes {
  const subject = subjectOf(c, test);
  const type = subject?.type ?? recordedType(c, test);
  if (!type) return UNINFORMATIVE;
  const { yes, no } = splitByTruth(c, type, NEVER);
  if (subject) return { whenTrue: narrowingTo(subject, yes), whenFalse: narrowingTo(subject, no) };
  const assigned = walrusesAtBase(c, test);
  const known = assigned.length === 0 ? NOTHING_NARROWED : new Map(assigned.map((each) => [each.key, each]));
  return { whenTrue: isNever(yes) ? undefined : known, whenFalse: isNever(no) ? undefined : known };
}

const splitByTruth = rememberOperation("truth", (c, type): Split => {
  const byLength = unionItems(c, type).some((item) => isTrueByLength(c, item))
    ? splitItems(c, type, (item) =>
        isTrueByLength(c, item) ? splitByLength(c, item, ">", 0) : { yes: item, no: item },
      )
    : undefined;
  const yes = trueOnly(c, expandBool(c, byLength?.yes ?? type));
  const no = falseOnly(c, expandBool(c, byLength?.no ?? type));
  return { yes, no };
});

function isTrueByLength(c: TypeContext, type: ProperType): boolean {
  if (!hasTupleLength(c, type)) return false;
  return !findMember(type.kind === TypeKind.Tuple ? type.fallback.cls : type.cls, "__bool__");
}

function expandBool(c: TypeContext, type: Type): Type {
  return expandItems(c, type, (item) => item.cls.fullName === "builtins.bool");
}

/** Spells out the members of those enums and `bool`s in a union that are `chosen`. */
export function expandItems(c: TypeContext, type: Type, chosen: (item: Instance) => boolean): Type {
  const items = unionItems(c, type);
  const isChosen = (item: ProperType): boolean =>
    item.kind === TypeKind.Instance && chosen(item) && !isOpenFlag(c, item);
  return items.some(isChosen) ? unionOf(items.map((item) => (isChosen(item) ? expandSumType(c, item) : item))) : type;
}

/** Flags combine into values that are no member. The typing specification says so, and mypy ignores it. */
function isOpenFlag(c: TypeContext, type: Instance): boolean {
  return c.options.rules.flagsAreOpen && derivesFrom(c, type.cls, "enum.Flag");
}

/** Reports a condition whose type gives it no way to be false, which usually means a missing call or `await`. */
export function reportAlwaysTrue(c: Checker, test: Expression): void {
  const recorded = c.options.strictOptional ? recordedType(c, test) : undefined;
  if (!recorded) return;
  const type = properType(c, recorded);
  if (isFunctionLike(type)) {
    // A metaclass may define `__bool__`, so nothing in the typing specification makes a class true.
    if (!isClassObject(type)) c.report(test, () => functionAlwaysTrue(dottedName(test)));
    else if (!c.options.rules.classesMayBeFalse) c.report(test, () => classAlwaysTrue(dottedName(test)));
    return;
  }
  const isIterable = isInstanceNamed(type, "typing.Iterable");
  if (!isCodeEnabled(c.options, isIterable ? "truthy-iterable" : "truthy-bool")) return;
  if (!unionItems(c, type).every((item) => isAlwaysTrue(item))) return;
  c.report(test, () => (isIterable ? iterableAlwaysTrue : objectAlwaysTrue)(showType(c, type)));
}

function isAlwaysTrue(type: ProperType): boolean {
  if (type.kind !== TypeKind.Instance) return isFunctionLike(type);
  if (type.cls.fullName === "builtins.object" || classHierarchy(type.cls).hasAnyBase) return false;
  return !findMember(type.cls, "__bool__") && !findMember(type.cls, "__len__");
}
