export const RULES_2_2 = {
  typeFormIsComplete: "`TypeForm` works without `enable_incomplete_feature`",
  closedTypedDicts: "A TypedDict may be `closed=True`",
  newReturnsAnyType: "A call of a class gives what `__new__` declares, also where that is not a subclass",
  keywordOnlyIsCallArg: "A positional argument for a keyword-only parameter is `call-arg`, not `misc`",
  comprehensionsKeepLiterals: 'In `[row[key] for key in ("a", "b")]`, `key` is a literal, and so may index a TypedDict',
  unionBoundConstructs: "Calling a `type[T]` gives `T` also where the bound is a union",
  membershipTriesEachElement:
    "`color in (Color.RED, Color.BLUE)` is like `==` with each element, and so narrows both branches",
  explicitNeverIsExpected:
    "An expected type that mentions `Never` guides inference, as in `hooks: list[Callable[[], Never] | None] = [None]`",
  otherKeysMakePlainDict:
    "Where a TypedDict is one item of the expected union, a display whose keys are not literals is a plain `dict`, with no error for the keys",
} as const;
