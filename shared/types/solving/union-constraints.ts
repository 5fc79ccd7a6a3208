// Constraints where either side is a union.
//
// When the union is the lower side, all its items must fit, so their constraints add up. When it is the upper side,
// any one item would do. A solver cannot try alternatives, so constraints come out only if the alternatives agree.

import type { TypeContext } from "../context";
import { SPECIAL_ANY, unionOf } from "../create";
import { eraseVariables } from "../erase";
import { isSameType, isSubtype } from "../relations/subtype";
import { unionItems } from "../shapes/unions";
import type { ProperType, Type, UnionType } from "../type";
import { TypeFlags, TypeKind } from "../type";
import type { Constraint } from "./constraint";
import { Direction } from "./constraint";
import type { ConstraintWalk } from "./infer-constraints";
import { collectConstraints, constrain } from "./infer-constraints";

type Alternative = readonly Constraint[];

export function constrainUnions(
  walk: ConstraintWalk,
  template: ProperType,
  actual: ProperType,
  direction: Direction,
): void {
  const { cx } = walk;
  const templateItem = itemOfClassUnion(cx, template);
  const actualItem = templateItem && itemOfClassUnion(cx, actual);
  if (templateItem !== undefined && actualItem !== undefined) {
    constrain(walk, templateItem, actualItem, direction);
  } else if (direction === Direction.SubtypeOf) {
    if (template.kind === TypeKind.Union) for (const item of template.items) constrain(walk, item, actual, direction);
    else {
      const options = alternatives(
        walk,
        unionItems(cx, actual).map((item) => [template, item]),
        direction,
      );
      walk.found.push(...agreedConstraints(cx, options, true));
    }
  } else if (actual.kind === TypeKind.Union) {
    for (const item of actual.items) constrain(walk, template, item, direction);
  } else if (template.kind === TypeKind.Union) {
    constrainUnionAbove(walk, template, actual);
  }
}

/** `A | B` for `type[A] | type[B]`. */
function itemOfClassUnion(cx: TypeContext, type: ProperType): Type | undefined {
  const items: Type[] = [];
  for (const item of unionItems(cx, type)) {
    if (item.kind !== TypeKind.TypeOf) return undefined;
    items.push(item.item);
  }
  return unionOf(items);
}

function constrainUnionAbove(walk: ConstraintWalk, template: UnionType, actual: ProperType): void {
  const { cx } = walk;
  const above = (items: readonly Type[]): Alternative[] =>
    alternatives(
      walk,
      items.map((item) => [item, actual]),
      Direction.SupertypeOf,
    );
  let agreed = agreedConstraints(cx, above(template.items), actual.kind === TypeKind.Any);
  const isRecursive = (template.flags & ~actual.flags & TypeFlags.HasAlias) !== 0;
  if (agreed.length === 0 && (isRecursive || cx.options.rules.structuredItemWins)) {
    // In `T | Sequence[Nested[T]]` a bare `T` matches anything, so it is the last resort.
    const structured = above(template.items.filter((item) => item.kind !== TypeKind.TypeVar));
    const bare = template.items.filter((item) => item.kind === TypeKind.TypeVar);
    agreed = agreedConstraints(cx, structured, false);
    if (agreed.length === 0 && (isRecursive || structured.length === 0))
      agreed = agreedConstraints(cx, above(bare), false);
  }
  walk.found.push(...agreed);
}

/** The constraints of each pair of template and actual type that can match at all. */
function alternatives(
  walk: ConstraintWalk,
  pairs: readonly (readonly [Type, Type])[],
  direction: Direction,
): Alternative[] {
  const { cx } = walk;
  const options: Alternative[] = [];
  for (const [template, actual] of pairs) {
    const isAbove = direction === Direction.SupertypeOf;
    const erased = eraseVariables(cx, isAbove && template.kind === TypeKind.TypeVar ? template.upperBound : template);
    if (isAbove ? isSubtype(cx, actual, erased) : isSubtype(cx, erased, actual)) {
      options.push(collectConstraints(walk, () => constrain(walk, template, actual, direction)));
    }
  }
  return options;
}

/** An alternative without constraints means that a match needs none. `isEager` prefers to learn something even so. */
function agreedConstraints(cx: TypeContext, all: readonly Alternative[], isEager: boolean): Alternative {
  const options = isEager ? all.filter((option) => option.length > 0) : all;
  if (options.length <= 1) return options[0] ?? [];
  const agreeBy = (matches: (a: Constraint, b: Constraint) => boolean): boolean =>
    options.every((option) => coverEachOther(options[0], option, matches));
  if (agreeBy((a, b) => boundSameWay(a, b) && isSameType(cx, a.target, b.target))) return options[0];
  if (agreeBy(boundSameWay)) {
    const informative = options.filter((option) => option.some(({ target }) => target.kind !== TypeKind.Any));
    if (informative.length > 0 && informative.length < options.length) {
      return agreedConstraints(
        cx,
        informative.map((option) => option.map(orAny)),
        isEager,
      );
    }
  }
  const satisfiable = options.filter((option) => option.every((constraint) => isWithinBounds(cx, constraint)));
  if (satisfiable.length < options.length) return agreedConstraints(cx, satisfiable, isEager);
  // Only the variables that a call is solving for need agree, and a match that would bind none but others is no match.
  const isOpen = ({ variable }: Constraint): boolean => variable.freshness > 0;
  if (options.every((option) => option.every(isOpen))) return [];
  const solvable = options.filter((option) => option.length === 0 || option.some(isOpen));
  return agreedConstraints(
    cx,
    solvable.map((option) => option.filter(isOpen)),
    isEager,
  );
}

function coverEachOther(a: Alternative, b: Alternative, matches: (a: Constraint, b: Constraint) => boolean): boolean {
  return a.every((x) => b.some((y) => matches(x, y))) && b.every((y) => a.some((x) => matches(x, y)));
}

function boundSameWay(a: Constraint, b: Constraint): boolean {
  const isGradual = a.target.kind === TypeKind.Any || b.target.kind === TypeKind.Any;
  return a.variable.variableId === b.variable.variableId && (isGradual || a.direction === b.direction);
}

function orAny(constraint: Constraint): Constraint {
  return { ...constraint, target: unionOf([constraint.target, SPECIAL_ANY]) };
}

function isWithinBounds(cx: TypeContext, { variable, target }: Constraint): boolean {
  if (variable.kind !== TypeKind.TypeVar) return true;
  const bounds = variable.values.length > 0 ? variable.values : [variable.upperBound];
  return bounds.some((bound) => isSubtype(cx, target, bound));
}
