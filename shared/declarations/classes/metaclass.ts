import { defineQuery } from "../../engine/query";
import { fullNameOf } from "../../names/resolve";
import { classSyntax } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { instanceOf, SPECIAL_ANY } from "../../types/create";
import type { Instance } from "../../types/type";
import { classVariableShapes } from "../generics/class-parameters";
import { isReference, keywordValue } from "../syntax-shapes";
import { namedClass } from "./handles";
import { classHierarchy } from "./hierarchy";
import { classBehind, withMetaclassArguments } from "./written-bases";

/** The value of `metaclass=`, or of the helpers of `six` that stand for it. */
export function metaclassSyntax({ origin }: ClassHandle): Expression | undefined {
  if (origin.form !== "statement") return undefined;
  const { args, decorators } = classSyntax(origin.scope);
  const written =
    args.length > 0 ? (keywordValue(args, "metaclass") ?? withMetaclassArguments(origin.scope)?.[0]) : undefined;
  if (written !== undefined) return written;
  for (const decorator of decorators) {
    if (decorator.kind !== NodeKind.Call || decorator.args.length !== 1) continue;
    if (fullNameOf(origin.scope.parent ?? origin.scope, decorator.callee) === "six.add_metaclass")
      return decorator.args[0].value;
  }
  return undefined;
}

/** The class that the statement names as its metaclass, whether or not it can be one. */
export function writtenMetaclass(cls: ClassHandle): ClassHandle | undefined {
  const node = metaclassSyntax(cls);
  if (node === undefined || !isReference(node) || cls.origin.form !== "statement") return undefined;
  return classBehind(node, cls.origin.scope.parent ?? cls.origin.scope, undefined).cls;
}

export interface MetaclassChoice {
  readonly metaclass: ClassHandle | undefined;
  /** It is the `ABCMeta` that a protocol has without saying so, which gives way to any other metaclass. */
  readonly isImplied: boolean;
  /** The class or a base names a metaclass that is `Any`. */
  readonly isUnknown: boolean;
}

/** The most derived of the metaclasses that the class and its bases name. None, if they conflict. */
export const metaclassChoice = defineQuery(
  "metaclass",
  (cls: ClassHandle): MetaclassChoice => {
    const { parents, isProtocol } = classHierarchy(cls);
    const inherited = parents.map((parent) => metaclassChoice(parent));
    const isUnknown = namesUnknownMetaclass(cls) || inherited.some((choice) => choice.isUnknown);
    const { winner, rival } = compareMetaclasses(cls);
    if (rival !== undefined) return { metaclass: undefined, isImplied: false, isUnknown };
    if (winner !== undefined) return { metaclass: winner, isImplied: false, isUnknown };
    const isImplied = isProtocol || inherited.some((choice) => choice.isImplied);
    return { metaclass: isImplied ? namedClass(cls.module.program, "abc.ABCMeta") : undefined, isImplied, isUnknown };
  },
  { onCycle: () => ({ metaclass: undefined, isImplied: false, isUnknown: false }) },
);

/** Python goes through the bases in order, and the metaclass so far must be above or below each one's. */
function compareMetaclasses(cls: ClassHandle): { winner: ClassHandle | undefined; rival: ClassHandle | undefined } {
  const written = writtenMetaclass(cls);
  let winner = written && written.fullName !== "builtins.type" && isUsableMetaclass(written) ? written : undefined;
  for (const parent of classHierarchy(cls).parents) {
    const { metaclass: next, isImplied } = metaclassChoice(parent);
    if (next === undefined || isImplied) continue;
    if (winner === undefined || classHierarchy(next).ancestors.has(winner)) winner = next;
    else if (!classHierarchy(winner).ancestors.has(next)) return { winner, rival: next };
  }
  return { winner, rival: undefined };
}

export function conflictingMetaclasses(cls: ClassHandle): readonly [ClassHandle, ClassHandle] | undefined {
  const { winner, rival } = compareMetaclasses(cls);
  if (winner === undefined || rival === undefined) return undefined;
  // One that is written here, and is a metaclass only by an unknown base, may derive from the other.
  const isUnknown =
    winner === writtenMetaclass(cls) && !classHierarchy(winner).mro.some((base) => base.fullName === "builtins.type");
  return isUnknown ? undefined : [winner, rival];
}

export function isUsableMetaclass(cls: ClassHandle): boolean {
  const hierarchy = classHierarchy(cls);
  return (hierarchy.isMetaclass || hierarchy.hasAnyBase) && !hierarchy.isTupleSubclass;
}

export function namesUnknownMetaclass(cls: ClassHandle): boolean {
  const node = metaclassSyntax(cls);
  if (node === undefined || !isReference(node) || cls.origin.form !== "statement") return false;
  return classBehind(node, cls.origin.scope.parent ?? cls.origin.scope, undefined).role === "any";
}

/** Absent where it is plain `type`. */
export function metaclassOf(cls: ClassHandle): Instance | undefined {
  const { metaclass } = metaclassChoice(cls);
  return (
    metaclass &&
    instanceOf(
      metaclass,
      classVariableShapes(metaclass).map(() => SPECIAL_ANY),
    )
  );
}
