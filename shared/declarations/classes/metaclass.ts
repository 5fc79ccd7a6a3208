import { defineQuery } from "../../engine/query";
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
import { classBehind, importedNameOf, withMetaclassArguments } from "./written-bases";

/** The value of `metaclass=`, or of the helpers of `six` that stand for it. */
export function metaclassSyntax({ origin }: ClassHandle): Expression | undefined {
  if (origin.form !== "statement") return undefined;
  const { args, decorators } = classSyntax(origin.scope);
  const written =
    args.length > 0 ? (keywordValue(args, "metaclass") ?? withMetaclassArguments(origin.scope)?.[0]) : undefined;
  if (written !== undefined) return written;
  for (const decorator of decorators) {
    if (decorator.kind !== NodeKind.Call || decorator.args.length !== 1) continue;
    if (importedNameOf(origin.scope.parent ?? origin.scope, decorator.callee) === "six.add_metaclass")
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
  /** The class or a base names a metaclass that is `Any`. */
  readonly isUnknown: boolean;
}

const PLAIN_METACLASS: MetaclassChoice = { metaclass: undefined, isUnknown: false };

/** The most derived of the metaclasses that the class and its ancestors name. None, if they conflict. */
export const metaclassChoice = defineQuery(
  "metaclass",
  (cls: ClassHandle): MetaclassChoice => {
    const { parents, isProtocol } = classHierarchy(cls);
    const written = writtenMetaclass(cls);
    const inherited = parents.map((parent) => metaclassChoice(parent));
    const isUnknown = namesUnknownMetaclass(cls) || inherited.some((choice) => choice.isUnknown);
    const own = written !== undefined && isUsableMetaclass(written) ? written : undefined;
    const candidates = [own, ...inherited.map((choice) => choice.metaclass)].filter(
      (candidate) => candidate !== undefined,
    );
    const derives = (a: ClassHandle, b: ClassHandle): boolean => classHierarchy(a).ancestors.has(b);
    // A protocol's `ABCMeta` is not written, and gives way to any other metaclass.
    const named = candidates.filter(
      (candidate) => candidate === own || candidate.fullName !== "abc.ABCMeta" || isNamedByAncestor(cls, candidate),
    );
    const winner = named.find((candidate) => named.every((other) => derives(candidate, other)));
    if (winner === undefined && named.length > 0) return { metaclass: undefined, isUnknown };
    const isPlain = winner === undefined || winner.fullName === "builtins.type";
    const implied =
      isProtocol || candidates.length > named.length ? namedClass(cls.module.program, "abc.ABCMeta") : undefined;
    return { metaclass: isPlain ? implied : winner, isUnknown };
  },
  { onCycle: () => PLAIN_METACLASS },
);

function isNamedByAncestor(cls: ClassHandle, metaclass: ClassHandle): boolean {
  return classHierarchy(cls).mro.some((base) => writtenMetaclass(base) === metaclass);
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
