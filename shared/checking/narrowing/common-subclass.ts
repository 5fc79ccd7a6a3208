// Two unrelated classes may have a common subclass, so `isinstance` narrows to a class made up for the purpose:
//
//     reader: Reader        isinstance(reader, Writer)        <subclass of "Reader" and "Writer">
//
// There is one if the statement `class Both(Reader, Writer)` would pass the check, with its bases in either order.

import { syntheticClass } from "../../declarations/classes/handles";
import { classHierarchy, hasConsistentMro } from "../../declarations/classes/hierarchy";
import { impossibleInstance } from "../../diagnostics/messages/narrowing";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { copyInstance, instanceOf, NEVER } from "../../types/create";
import { printType } from "../../types/printing/reveal";
import { showPair } from "../../types/printing/show";
import { isProperSubtype } from "../../types/relations/subtype";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { capture } from "../checker";
import { conflictingLayouts } from "../classes/bases";
import { checkBaseCompatibility } from "../classes/multiple-inheritance";
import { shouldReportUnreachable } from "../statements/reachability";

/** `Never` where none can exist. With `warn_unreachable`, the reason is then reported at `at`. */
export function commonSubclasses(c: Checker, type: Type, others: readonly Type[], at: Span): Type {
  const items = unionItems(c, type);
  if (!items.every((item) => item.kind === TypeKind.Instance)) return NEVER;
  const classes = others.filter((other) => other.kind === TypeKind.Instance || other.kind === TypeKind.None);
  const pairs = items.flatMap((known) =>
    classes.map((tested) => ({ known, tested, both: classOfBoth(c, known, tested) })),
  );
  const possible = pairs.flatMap(({ both }) => (typeof both === "string" ? [] : [both]));
  if (possible.length === 0 && pairs.length > 0 && shouldReportUnreachable(c)) {
    const [{ known, tested, both }] = pairs;
    c.report(at, () => impossibleInstance(...showPair(c, known, tested), String(both)));
  }
  return simplifiedUnion(c, possible);
}

/** The class, or else why there can be none. */
function classOfBoth(c: Checker, known: Instance, tested: Type): Instance | string {
  if (tested.kind !== TypeKind.Instance) return "None has no subclasses";
  // Only promotion, as of `int` to `float`, can make one of these a subtype of the other.
  const narrower = [known, tested].find((each) => isProperSubtype(c, each, each === known ? tested : known));
  if (narrower) return narrower;
  const obstacle = obstacleInAnyOrder(known.cls, tested.cls);
  if (obstacle) return obstacle;
  for (const bases of [
    [known, tested],
    [tested, known],
  ]) {
    const cls = classWithBases(c, bases.flatMap(writtenBasesOf));
    if (!hasConsistentMro(cls)) return "their bases are in conflicting orders";
    const membersAgree = !capture(c, () => checkBaseCompatibility(c, cls, c.report, { start: 0, end: 0 })).failed;
    if (membersAgree) return copyInstance(instanceOf(cls), { extraAttributes: known.extraAttributes });
  }
  return "their members conflict";
}

function obstacleInAnyOrder(a: ClassHandle, b: ClassHandle): string | undefined {
  if (classHierarchy(a).ancestors.has(b) || classHierarchy(b).ancestors.has(a)) return "their type arguments differ";
  const final = [a, b].find((cls) => classHierarchy(cls).isFinal);
  if (final) return `"${final.name}" is final`;
  return conflictingLayouts([a, b]) ? "their instances have incompatible layouts" : undefined;
}

/** A made-up class can't be named as a base, so its own bases stand for it. */
function writtenBasesOf(type: Instance): readonly Instance[] {
  const { origin, name } = type.cls;
  if (origin.form === "synthetic" && name.startsWith("<subclass of")) return origin.bases;
  return [copyInstance(type, { knownValue: undefined, extraAttributes: undefined })];
}

function classWithBases(c: Checker, bases: readonly Instance[]): ClassHandle {
  const lacksModule = ({ cls }: Instance): boolean =>
    c.options.rules.shortRevealedTypes && cls.module.fullName === "builtins";
  const names = bases.map((base) => `"${lacksModule(base) ? "builtins." : ""}${printType(c, base)}"`);
  const listed = names.length === 2 ? names.join(" and ") : `${names.slice(0, -1).join(", ")}, and ${names.at(-1)}`;
  return syntheticClass(c.module, `<subclass of ${listed}>`, bases);
}
