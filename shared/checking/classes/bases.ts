// Whether a class can be built from its bases at all: final classes, instance layouts and variance.

import { classBases } from "../../declarations/classes/bases";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { slotsOf } from "../../declarations/classes/obligations";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { disjointBases, finalBaseClass, varianceAgainstBase } from "../../diagnostics/messages/classes";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import type { Instance } from "../../types/type";
import { TypeFlags, TypeKind, Variance } from "../../types/type";
import type { Checker } from "../checker";

export function checkBaseClasses(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const at = headerOf(node);
  const finalBase = classHierarchy(cls).mro.find((base) => base !== cls && classHierarchy(base).isFinal);
  if (finalBase !== undefined) c.report(at, finalBaseClass(finalBase.name));
  const bases = classBases(cls);
  const layouts = bases.length > 1 ? conflictingLayouts(bases.map((base) => base.cls)) : undefined;
  if (layouts !== undefined) c.report(at, disjointBases(layouts[0].name, layouts[1].name));
  for (const base of bases) checkVarianceAgainstBase(c, base, at);
}

/** Two of the classes' disjoint bases, if neither derives from the other. No class can then inherit from all. */
export function conflictingLayouts(classes: readonly ClassHandle[]): readonly [ClassHandle, ClassHandle] | undefined {
  let widest: ClassHandle | undefined;
  for (const cls of classes) {
    const layout = classHierarchy(cls).mro.find(hasOwnLayout);
    if (layout === undefined || layout.fullName === "builtins.object") continue;
    if (widest === undefined || inherits(layout, widest)) widest = layout;
    else if (!inherits(widest, layout)) return [widest, layout];
  }
  return undefined;
}

function hasOwnLayout(cls: ClassHandle): boolean {
  if (classHierarchy(cls).isDisjointBase) return true;
  const isInherited = (name: string): boolean => classBases(cls).some((base) => slotsOf(base.cls)?.has(name));
  return ![...(slotsOf(cls) ?? [])].every(isInherited);
}

function inherits(cls: ClassHandle, base: ClassHandle): boolean {
  return cls === base || classHierarchy(cls).ancestors.has(base);
}

export function varianceName(variance: Variance): string {
  if (variance === Variance.Covariant) return "covariant";
  return variance === Variance.Contravariant ? "contravariant" : "invariant";
}

function checkVarianceAgainstBase(c: Checker, base: Instance, at: Span): void {
  const visit = (instance: Instance, position: Variance): void => {
    const parameters = classTypeParameters(instance.cls);
    if (parameters.length !== instance.args.length) return;
    instance.args.forEach((argument, index) => {
      // mypy looks at the base's own arguments alone, and the specification at those nested in them too.
      const isNested = argument.kind === TypeKind.Instance && c.options.typingSpec;
      const isDeclared = argument.kind === TypeKind.TypeVar && isDirectional(argument.variance);
      if (parameters[index].kind !== TypeKind.TypeVar || !(isNested || isDeclared)) return;
      const expected = composedVariance(position, c.facts.variance(instance.cls, index));
      if (isNested) visit(argument, expected);
      else if (isDeclared && argument.variance !== expected) {
        c.report(
          at,
          varianceAgainstBase(argument.name, varianceName(argument.variance), base.cls.name, varianceName(expected)),
        );
      }
    });
  };
  if ((base.flags & TypeFlags.HasTypeVariable) !== 0) visit(base, Variance.Covariant);
}

function isDirectional(variance: Variance): boolean {
  return variance === Variance.Covariant || variance === Variance.Contravariant;
}

function composedVariance(outer: Variance, inner: Variance): Variance {
  if (!isDirectional(outer) || !isDirectional(inner)) return Variance.Invariant;
  return outer === inner ? Variance.Covariant : Variance.Contravariant;
}
