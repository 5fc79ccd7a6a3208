import type { Type, TypeVariable } from "../type";

export enum Direction {
  SubtypeOf,
  SupertypeOf,
}

/** `variable` must be a subtype, or a supertype, of `target`. */
export interface Constraint {
  readonly variable: TypeVariable;
  readonly direction: Direction;
  readonly target: Type;
  /** The variables of a generic argument that this came from. Polymorphic solving solves for them as well. */
  readonly extraVariables?: readonly TypeVariable[];
}

export function oppositeDirection(direction: Direction): Direction {
  return direction === Direction.SubtypeOf ? Direction.SupertypeOf : Direction.SubtypeOf;
}
