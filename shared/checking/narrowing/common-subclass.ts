// Two unrelated classes may have a common subclass, so `isinstance` narrows to a class made up for the purpose.

import { syntheticClass } from "../../declarations/classes/handles";
import { classHierarchy, hasConsistentMro } from "../../declarations/classes/hierarchy";
import { impossibleInstance } from "../../diagnostics/messages/narrowing";
import type { Span } from "../../text/span";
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

/** The one obstacle for which mypy also tries the bases in the other order. */
const MEMBERS_CONFLICT = "their members conflict";

/** `Never` where none can exist. With `warn_unreachable`, the reason is then reported at `at`. */
export function commonSubclasses(c: Checker, type: Type, others: readonly Type[], at: Span): Type {
  const items = unionItems(c, type);
  if (!items.every((item) => item.kind === TypeKind.Instance)) return NEVER;
  const found: Type[] = [];
  const obstacles: { first: Type; second: Type; reason: string }[] = [];
  for (const first of items) {
    for (const second of others) {
      if (second.kind !== TypeKind.Instance && second.kind !== TypeKind.None) continue;
      const result = second.kind === TypeKind.None ? "None has no subclasses" : commonSubclass(c, first, second);
      if (typeof result === "string") obstacles.push({ first, second, reason: result });
      else found.push(result);
    }
  }
  if (found.length === 0 && obstacles.length > 0 && shouldReportUnreachable(c)) {
    const { first, second, reason } = obstacles[0];
    c.report(at, () => impossibleInstance(...showPair(c, first, second), reason));
  }
  return simplifiedUnion(c, found);
}

/** The class, or else why there can be none. */
function commonSubclass(c: Checker, first: Instance, second: Instance): Instance | string {
  // Only promotion, as of `int` to `float`, can make one of these a subtype of the other.
  if (isProperSubtype(c, first, second)) return first;
  if (isProperSubtype(c, second, first)) return second;
  if (classHierarchy(first.cls).ancestors.has(second.cls) || classHierarchy(second.cls).ancestors.has(first.cls))
    return "their type arguments differ";
  const final = [first, second].find((type) => classHierarchy(type.cls).isFinal);
  if (final) return `"${final.cls.name}" is final`;
  if (conflictingLayouts([first.cls, second.cls])) return "their instances have incompatible layouts";
  const bases = [...basesToCombine(first), ...basesToCombine(second)];
  const inOrder = combine(c, bases);
  const result =
    inOrder === MEMBERS_CONFLICT ? combine(c, [...basesToCombine(second), ...basesToCombine(first)]) : inOrder;
  return typeof result === "string" ? result : copyInstance(result, { extraAttributes: first.extraAttributes });
}

function basesToCombine(type: Instance): readonly Instance[] {
  const { origin, name } = type.cls;
  if (origin.form === "synthetic" && name.startsWith("<subclass of")) return origin.bases;
  return [copyInstance(type, { knownValue: undefined, extraAttributes: undefined })];
}

function combine(c: Checker, bases: readonly Instance[]): Instance | string {
  const lacksModule = ({ cls }: Instance): boolean =>
    c.options.rules.shortRevealedTypes && cls.module.fullName === "builtins";
  const names = bases.map((base) => `"${lacksModule(base) ? "builtins." : ""}${printType(c, base)}"`);
  const listed = names.length === 2 ? names.join(" and ") : `${names.slice(0, -1).join(", ")}, and ${names.at(-1)}`;
  const cls = syntheticClass(c.module, `<subclass of ${listed}>`, bases);
  if (!hasConsistentMro(cls)) return "their bases are in conflicting orders";
  const check = capture(c, () => checkBaseCompatibility(c, cls, c.report, { start: 0, end: 0 }));
  return check.failed ? MEMBERS_CONFLICT : instanceOf(cls);
}
