// `len(x) == 2` and its like, which tell tuples apart and fix the length of those that vary.

import { namedClass } from "../../declarations/classes/handles";
import { findMember } from "../../declarations/classes/members";
import { derivesFrom, plainTuple } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { copyVariable, NEVER, tupleOf, unionOf, unpackOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { literalsOf } from "../../types/shapes/literals";
import { unpackIndex } from "../../types/shapes/tuples";
import { unionItems } from "../../types/shapes/unions";
import type { Instance, ProperType, TupleType, Type, UnpackType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { Outcomes, Split, Subject } from "./outcomes";
import { outcomesOf, splitItems, UNINFORMATIVE } from "./outcomes";

export type LengthOperator = "==" | "<" | "<=" | ">" | ">=";

/** The longest tuple that a length test spells out. A longer one says little, and `<` would make a union of as many. */
const MAX_SPELLED_TUPLE_LENGTH = 8;

export function narrowByLength(
  c: Checker,
  subject: Subject | undefined,
  operator: LengthOperator,
  lengthType: Type,
): Outcomes {
  const literals = subject && literalsOf(c, lengthType);
  const length = literals?.length === 1 ? literals[0].value : undefined;
  if (!subject || typeof length !== "number") return UNINFORMATIVE;
  const items = unionItems(c, subject.type);
  if (items.some(({ kind }) => kind === TypeKind.Any) || !items.some((item) => hasTupleLength(c, item)))
    return UNINFORMATIVE;
  return outcomesOf(subject, splitByLength(c, subject.type, operator, length));
}

export function hasTupleLength(c: TypeContext, type: ProperType): type is TupleType | Instance {
  const cls = type.kind === TypeKind.Tuple ? type.fallback.cls : type.kind === TypeKind.Instance ? type.cls : undefined;
  return (
    cls !== undefined &&
    derivesFrom(c, cls, "builtins.tuple") &&
    findMember(cls, "__len__")?.owner.fullName === "builtins.tuple"
  );
}

export function splitByLength(c: TypeContext, type: Type, operator: LengthOperator, length: number): Split {
  return splitItems(c, type, (item) => {
    if (!hasTupleLength(c, item)) return { yes: item, no: item };
    if (operator === "==") return splitAtExactly(c, item, length);
    const { yes, no } = splitAtLeast(c, item, operator === ">" || operator === "<=" ? length + 1 : length);
    return operator === ">" || operator === ">=" ? { yes, no } : { yes: no, no: yes };
  });
}

/** A tuple of any length, as fixed items around a part that repeats. */
export interface TupleLayout {
  readonly before: readonly Type[];
  /** The `*tuple[X, ...]` or `*Ts`, if there is one. */
  readonly variable: UnpackType | undefined;
  /** The `X` of that. Absent for `*Ts`. */
  readonly repeated: Type | undefined;
  readonly after: readonly Type[];
  readonly fallback: Instance;
}

export function tupleLayout(c: TypeContext, type: TupleType | Instance): TupleLayout {
  if (type.kind === TypeKind.Instance) {
    const plain = mapToBase(c, type, namedClass(c.program, "builtins.tuple"));
    const fallback = plain.cls === type.cls ? plainTuple(c, []).fallback : type;
    return { before: [], variable: unpackOf(plain), repeated: plain.args[0], after: [], fallback };
  }
  const { items, fallback } = type;
  const index = unpackIndex(items);
  const variable = items[index];
  if (variable?.kind !== TypeKind.Unpack)
    return { before: items, variable: undefined, repeated: undefined, after: [], fallback };
  const inner = properType(c, variable.item);
  const repeated = inner.kind === TypeKind.Instance ? inner.args[0] : undefined;
  return { before: items.slice(0, index), variable, repeated, after: items.slice(index + 1), fallback };
}

function spelledOut(layout: TupleLayout, repeated: Type, count: number, tail: readonly Type[] = []): Type {
  return tupleOf(
    [...layout.before, ...new Array<Type>(count).fill(repeated), ...tail, ...layout.after],
    layout.fallback,
  );
}

function splitAtExactly(c: TypeContext, type: TupleType | Instance, length: number): Split {
  const layout = tupleLayout(c, type);
  const extra = length - layout.before.length - layout.after.length;
  if (extra < 0 || (!layout.variable && extra > 0)) return { yes: NEVER, no: type };
  if (!layout.variable) return { yes: type, no: NEVER };
  if (!layout.repeated) return { yes: splitAtLeast(c, type, length).yes, no: type };
  return {
    yes: length <= MAX_SPELLED_TUPLE_LENGTH ? spelledOut(layout, layout.repeated, extra) : type,
    no: type,
  };
}

function splitAtLeast(c: TypeContext, type: TupleType | Instance, length: number): Split {
  const layout = tupleLayout(c, type);
  const { variable, repeated } = layout;
  const extra = length - layout.before.length - layout.after.length;
  if (type.kind === TypeKind.Instance) {
    const isPrecise = c.options.enableIncompleteFeature.includes("PreciseTupleTypes");
    if (!isPrecise || type.cls.fullName !== "builtins.tuple") return { yes: type, no: type };
  }
  if (extra <= 0) return { yes: type, no: NEVER };
  if (!variable) return { yes: NEVER, no: type };
  if (variable.item.kind === TypeKind.TypeVarTuple) {
    const longer = copyVariable(variable.item, { minLength: Math.max(extra, variable.item.minLength) });
    return { yes: tupleOf([...layout.before, unpackOf(longer), ...layout.after], layout.fallback), no: type };
  }
  if (!repeated || length > MAX_SPELLED_TUPLE_LENGTH) return { yes: type, no: type };
  const shorter = Array.from({ length: extra }, (_, count) => spelledOut(layout, repeated, count));
  return { yes: spelledOut(layout, repeated, extra, [variable]), no: unionOf(shorter) };
}
