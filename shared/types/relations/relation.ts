/** The senses in which one type can be below another. The first ones are traits, which combine as bits. */
export enum Relation {
  /** A value may be used as the other type. `Any` fits everything, and everything fits `Any`. */
  Assignable = 0,
  /** `Any` is a type like any other. */
  Proper = 1,
  /** An `int` is no `float`. */
  NoPromotions = 2,
  /** As between a method and its override: positional parameters may have other names. */
  FreeParameterNames = 4,
  /** A `list[int]` is a `list[object]`, as it is until something is added to it. */
  CovariantArguments = 8,
  /** A protocol is compared by its members even with an instance of the same class, which shows its real variance. */
  ByMembers = 16,
  /** No relation: the question is for another operation on the two types. */
  Operation = 32,

  /** Every value of the one is known to be a value of the other. */
  Certain = Proper | NoPromotions,
  /** Nothing that happens at run time could show that a value of the one isn't a value of the other. */
  AtRunTime = NoPromotions | CovariantArguments,
}
