// A class's bases as types, with their arguments.

import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { defineQuery } from "../../engine/query";
import type { Scope } from "../../names/handles";
import { objectType, plainTuple } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { instanceOf, SPECIAL_ANY, tupleOf, unionOf, unpackOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import type { Instance, TupleType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { contextOf } from "../context";
import { classTypeParameters, classVariableShapes } from "../generics/class-parameters";
import type { VariableShape } from "../generics/type-variable";
import { evaluateType } from "../type-expressions/evaluate";
import type { TypeSite } from "../type-expressions/site";
import { siteContext } from "../type-expressions/site";
import { variableTuple } from "../type-expressions/special-form";
import { typeOfClass } from "../type-expressions/type-arguments";
import { classOfScope, symbolOfClass } from "./handles";
import { classHierarchy, isTupleSubclass } from "./hierarchy";
import { namedTupleFieldTypes } from "./named-tuple";
import { evaluateNewTypeBase } from "./new-type";
import type { WrittenBase } from "./written-bases";
import { scopeOfBase, writtenBases } from "./written-bases";

interface EvaluatedBases {
  readonly bases: readonly Instance[];
  readonly tuple: TupleType | undefined;
}

const evaluatedBases = defineQuery("bases", (cls: ClassHandle): EvaluatedBases => buildBases(cls, baseTypesOf(cls)), {
  onCycle: (cls) => buildBases(cls, []),
});

export function classBases(cls: ClassHandle): readonly Instance[] {
  return evaluatedBases(cls).bases;
}

/** For a named tuple or a subclass of a fixed tuple, in terms of the class's own parameters. */
export function classTupleType(cls: ClassHandle): TupleType | undefined {
  return isTupleSubclass(cls) ? evaluatedBases(cls).tuple : undefined;
}

export function evaluateBase(header: Scope, { node, cls }: WrittenBase, report: Report): Type {
  if (cls?.origin.form === "base-call") return typeOfClass(cls, []);
  const defining = symbolOfClass(classOfScope(header));
  const site: TypeSite = { scope: scopeOfBase(node, header), header, report, within: "base class", defining };
  return properType(siteContext(site), evaluateType(node, site));
}

function baseTypesOf(cls: ClassHandle): readonly Type[] {
  const { origin } = cls;
  const hierarchy = classHierarchy(cls);
  if (origin.form === "synthetic")
    return origin.bases.map((base) => properType(contextOf(cls.module), typeOfClass(base.cls, base.args)));
  if (hierarchy.isTypedDict) return [];
  if (hierarchy.definesNamedTuple) return [plainTuple(contextOf(cls.module), namedTupleFieldTypes(cls))];
  if (origin.form !== "statement") return hierarchy.isNewType ? [evaluateNewTypeBase(cls, ignoreReports)] : [];
  const usable = writtenBases(origin.scope).filter(
    (base) => base.cls !== undefined && hierarchy.parents.includes(base.cls),
  );
  return usable.map((base) => evaluateBase(origin.scope, base, ignoreReports));
}

/** The hierarchy says which the bases are. The evaluated types only supply their arguments. */
function buildBases(cls: ClassHandle, types: readonly Type[]): EvaluatedBases {
  const cx = contextOf(cls.module);
  const instances = types.map((type) => (type.kind === TypeKind.Tuple ? tupleBase(cx, type) : type));
  const bases = classHierarchy(cls).parents.map((parent) => {
    const written = instances.find((type): type is Instance => type.kind === TypeKind.Instance && type.cls === parent);
    return (
      written ??
      instanceOf(
        parent,
        classVariableShapes(parent).map((shape) => anyArgumentFor(cx, shape)),
      )
    );
  });
  const tuple = types.find((type) => type.kind === TypeKind.Tuple);
  return { bases, tuple: tuple && tupleOf(tuple.items, ownInstance(cls)) };
}

function anyArgumentFor(cx: TypeContext, { form }: VariableShape): Type {
  return form === "TypeVarTuple" ? unpackOf(variableTuple(cx, SPECIAL_ANY)) : SPECIAL_ANY;
}

/** The class, applied to its own parameters. */
export function ownInstance(cls: ClassHandle): Instance {
  return instanceOf(
    cls,
    classTypeParameters(cls).map((variable) =>
      variable.kind === TypeKind.TypeVarTuple ? unpackOf(variable) : variable,
    ),
  );
}

/** The union is not simplified: that would compare the items, whose classes may be waiting for this one. */
function tupleBase(cx: TypeContext, { items, fallback }: TupleType): Instance {
  if (fallback.cls.fullName !== "builtins.tuple") return fallback;
  const elementOf = (item: Type): Type => {
    if (item.kind !== TypeKind.Unpack) return item;
    return item.item.kind === TypeKind.Instance ? item.item.args[0] : objectType(cx);
  };
  return variableTuple(cx, unionOf(items.map(elementOf)));
}
