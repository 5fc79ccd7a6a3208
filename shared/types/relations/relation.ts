/** The ways in which one type can be below another. They combine as bits. */
export enum Relation {
  /** `Any` fits everything, and everything fits `Any`. */
  Assignable = 0,
  /** `Any` is a type like any other. */
  Proper = 1,
  IgnorePromotions = 2,
  /** The names of positional parameters need not agree. */
  IgnoreParameterNames = 4,
  IgnoreTypeArguments = 8,
  /** The left side's type arguments count as `Any` once it has been mapped to the right side's class. */
  EraseInstances = 16,
  /** An erased part is below nothing but itself. */
  KeepErased = 32,
  AlwaysCovariant = 64,
  /** A protocol is compared by its members even with an instance of the same class. */
  IgnoreDeclaredVariance = 128,
  /** No relation: the question is for another operation on the two types. */
  Operation = 256,
}

export const RELATION_BITS = 9;

export const RELATION_MASK = (1 << RELATION_BITS) - 1;
