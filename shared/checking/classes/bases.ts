// Whether a class can be built from its bases at all: final classes, instance layouts and variance.

import { classBases } from "../../declarations/classes/bases";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { slotsOf } from "../../declarations/classes/obligations";
import { disjointBases, finalBaseClass } from "../../diagnostics/messages/classes";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import type { Checker } from "../checker";
import { checkVarianceAgainstBase } from "./variance";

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
