// Finds the bounds under which one type, the source, is assignable to another, the target.
//
//     list[int]  into  Iterable[T]            T is above int
//     list[T]    into  Sequence[float]        T is below float
//
// The two are taken apart in step, and unknowns may be on either side. Nothing is checked here: parts that can't fit
// give no bounds, and the mismatch shows later, when the solved types are compared.

import { homogeneousTuple } from "../builtins";
import type { TypeContext } from "../context";
import { derivedAny, parametersOf } from "../create";
import { eraseVariables, upperBoundOf } from "../erase";
import { expansionOrigin } from "../relations/remember";
import { properType } from "../shapes/aliases";
import { isFunctionLike, parameterListOf, signaturesOf } from "../shapes/signatures";
import { flattenUnpacks } from "../shapes/tuples";
import { pairTypedDictItems, typedDictShape } from "../shapes/typed-dicts";
import { simplifiedUnion } from "../shapes/unions";
import { freeVariables, includesVariable } from "../traverse";
import type { AnyType, Instance, ProperType, Type, TypedDictType, TypePair } from "../type";
import { TypeFlags, TypeKind } from "../type";
import type { Bounds, Unknown } from "./bounds";
import { addLowerBound, addUpperBound, mayHaveUnknowns } from "./bounds";
import { fitIntoFunction, fitParameters } from "./fit-functions";
import { fitIntoInstance } from "./fit-instances";
import { fitIntoTuple, fitItems } from "./fit-tuples";
import { fitUnions } from "./fit-unions";

export interface Fitting {
  readonly cx: TypeContext;
  readonly bounds: Bounds;
  /** The pairs that are being taken apart. Recursive types lead back to them. */
  readonly trail: TypePair[];
  /** The protocols whose members are being fitted. */
  readonly protocols: Instance[];
}

export function startFitting(cx: TypeContext, bounds: Bounds): Fitting {
  return { cx, bounds, trail: [], protocols: [] };
}

export function requireAssignable(cx: TypeContext, bounds: Bounds, source: Type, target: Type): void {
  fit(startFitting(cx, bounds), source, target);
}

/** The bounds that a fit would give, without adding them. */
export function tryFit({ cx, bounds, trail, protocols }: Fitting, work: (trial: Fitting) => void): Bounds {
  const trial = { cx, bounds: bounds.blank(), trail, protocols };
  work(trial);
  return trial.bounds;
}

/** With `Any` for each unknown, to ask whether a fit is possible at all. */
export function withUnknownsAsAny({ cx, bounds }: Fitting, type: Type): Type {
  if (!mayHaveUnknowns(type)) return type;
  return eraseVariables(cx, type, (variable) => bounds.unknownFor(variable) !== undefined);
}

export function fit(fitting: Fitting, source: Type, target: Type): void {
  if (source === target || !(mayHaveUnknowns(source) || mayHaveUnknowns(target))) return;
  const { cx, trail } = fitting;
  if (boundUnknowns(fitting, source, target)) return;
  if (trail.some(({ left, right }) => left === source && right === target)) return;
  if (expansionOrigin(trail, source, target) !== undefined) return;
  const [plainSource, plainTarget] = [plainForm(cx, source), plainForm(cx, target)];
  const hasChanged = plainSource !== source || plainTarget !== target;
  if (hasChanged && boundUnknowns(fitting, plainSource, plainTarget)) return;
  trail.push({ left: source, right: target });
  fitParts(fitting, plainSource, plainTarget);
  trail.pop();
}

/** If either side is an unknown, the other is its bound. If both are, each is a bound of the other. */
function boundUnknowns({ cx, bounds }: Fitting, source: Type, target: Type): boolean {
  const below = source.kind === TypeKind.TypeVar ? bounds.unknownFor(source) : undefined;
  const above = target.kind === TypeKind.TypeVar ? bounds.unknownFor(target) : undefined;
  if (below === above) return below !== undefined;
  const asBound = (type: Type): Type => (type.kind === TypeKind.Union ? plainForm(cx, type) : type);
  if (above !== undefined) addLowerBound(above, asBound(source));
  // `T` is below `T | None` whatever it is.
  const isTrivial = target.kind === TypeKind.Union && target.items.includes(source);
  if (below !== undefined && !isTrivial) addUpperBound(below, asBound(target));
  return true;
}

/** An alias unfolded, and a union without the items that others cover. */
function plainForm(cx: TypeContext, type: Type): ProperType {
  const proper = properType(cx, type);
  // An erased item would count as covered, though it stands for something that isn't known yet.
  if (proper.kind !== TypeKind.Union || proper.flags & TypeFlags.HasErased) return proper;
  return properType(cx, simplifiedUnion(cx, proper.items));
}

function fitParts(fitting: Fitting, source: ProperType, target: ProperType): void {
  const { cx } = fitting;
  if (source.kind === TypeKind.TypeVar && source.values.length === 0 && !offersBareUnknown(fitting, target))
    fit(fitting, source.upperBound, target);
  else if (source.kind === TypeKind.Union || target.kind === TypeKind.Union) fitUnions(fitting, source, target);
  else if (source.kind === TypeKind.Any) boundAllByAny(fitting, target, source, addLowerBound);
  else if (target.kind === TypeKind.Any) boundAllByAny(fitting, source, target, addUpperBound);
  else {
    switch (target.kind) {
      case TypeKind.Instance:
        fitIntoInstance(fitting, source, target);
        break;
      case TypeKind.Callable:
      case TypeKind.Overloaded:
        fitIntoFunction(fitting, source, target);
        break;
      case TypeKind.Tuple:
        fitIntoTuple(fitting, source, target);
        break;
      case TypeKind.TypedDict:
        if (source.kind === TypeKind.TypedDict) fitTypedDicts(fitting, source, target);
        break;
      case TypeKind.TypeOf: {
        const made = instanceMadeBy(cx, source);
        if (made !== undefined) fit(fitting, made, target.item);
        break;
      }
      case TypeKind.TypeVar:
        // Where a `T` with the bound `list[int]` is expected, `[]` is taken for a `list[int]`.
        if (source.kind === TypeKind.Instance && target.values.length === 0)
          fit(fitting, source, upperBoundOf(cx, target));
        break;
      case TypeKind.Parameters:
      case TypeKind.ParamSpec:
        if (isParameterList(source) && isParameterList(target))
          fitParameters(fitting, parameterListOf(source), parameterListOf(target));
        break;
      case TypeKind.Unpack:
        fitItems(fitting, flattenUnpacks(cx, [source]), flattenUnpacks(cx, [target]));
        break;
      default:
    }
  }
}

function isParameterList(type: Type): boolean {
  return type.kind === TypeKind.Parameters || (type.kind === TypeKind.ParamSpec && type.flavor === "bare");
}

/** `T | None` can take a variable of the surrounding code as it is, where `Iterable[T]` needs its bound. */
function offersBareUnknown({ bounds }: Fitting, target: Type): boolean {
  return target.kind === TypeKind.Union && target.items.some((item) => bounds.unknownFor(item) !== undefined);
}

/** `Any` fits every part of the other side, so each unknown in it may be `Any`. */
function boundAllByAny(
  { cx, bounds }: Fitting,
  other: Type,
  any: AnyType,
  addBound: (unknown: Unknown, bound: Type) => void,
): void {
  const bound = derivedAny(any);
  for (const variable of freeVariables(other)) {
    const unknown = bounds.unknownFor(variable);
    if (unknown === undefined) continue;
    if (variable.kind === TypeKind.ParamSpec)
      addUpperBound(unknown, parametersOf(parameterListOf(bound).parameters, { isEllipsis: true, isImprecise: true }));
    else if (variable.kind === TypeKind.TypeVarTuple && cx.options.rules.anyFitsVariadicAsTuple)
      addBound(unknown, homogeneousTuple(cx, bound));
    else addBound(unknown, bound);
  }
}

function fitTypedDicts(fitting: Fitting, source: TypedDictType, target: TypedDictType): void {
  const [offered, wanted] = [typedDictShape(fitting.cx, source), typedDictShape(fitting.cx, target)];
  for (const { left, right } of pairTypedDictItems(offered, wanted)) {
    const [value, place] = [left?.type, right?.type ?? wanted.extraItems?.type];
    if (value !== undefined && place !== undefined) fit(fitting, value, place);
  }
  if (offered.extraItems && wanted.extraItems) fit(fitting, offered.extraItems.type, wanted.extraItems.type);
}

/** The `X` that makes a value a `type[X]`. The bare class `list` is a `type[list[Any]]`. */
function instanceMadeBy(cx: TypeContext, value: ProperType): Type | undefined {
  if (value.kind === TypeKind.TypeOf) return value.item;
  if (!isFunctionLike(value)) return undefined;
  const { constructs, returns, variables } = signaturesOf(value)[0];
  return eraseVariables(cx, constructs ?? returns, (variable) => includesVariable(variables, variable));
}
