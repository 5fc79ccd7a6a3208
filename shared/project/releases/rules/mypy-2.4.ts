export const RULES_2_4 = {
  platformMembership: '`sys.platform in ("linux", "darwin")` and `not in` are decided before checking, as `==` is',
  sentinelsAreTypes: '`MISSING = sentinel("MISSING")` is final, and is a type with one value: `x: int | MISSING`',
  gradualTupleTakesAnyLength:
    "`*tuple[Any, ...]` takes any length, so `tuple[int, *tuple[Any, ...]]` fits `tuple[int, str]`",
  gradualTupleHasAnyItem:
    "A tuple with `*tuple[Any, ...]` in it takes any index or slice, and unpacks to any targets that hold its fixed items: `a, b = shape`",
} as const;
