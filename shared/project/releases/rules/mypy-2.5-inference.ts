export const INFERENCE_RULES_2_5 = {
  argumentsRefineExpectedType:
    "A generic call or a display takes the narrowest type that suits both its arguments and the expected type: `[1]` for a `Sequence[object]` is a `list[int]`",
  joinKeepsTypeBesideAny: "A type is kept beside `Any`: `[name, anything]` is a `list[str | Any]`, not a `list[Any]`",
  unionArgumentsStayUnions: "`int | str | None` passed for `T | None` makes `T` the union `int | str`, not `object`",
  anyFitsVariadicAsTuple: "`Any` passed for `tuple[*Ts]` makes `Ts` a `*tuple[Any, ...]`",
  joinedSignaturesTakeCommonCalls:
    "Two functions join to a signature only if their parameters are passed in the same ways, and a default is kept only if both have it",
  vaguestOverloadResultIsKept:
    "Where `Any` fits several overloads and one of their results covers the others, as `dict[str, Any]` covers `dict[str, int]`, the call gives that one",
  receiverMakesOverloadsAmbiguous:
    "`Any` in a receiver can leave several overloads that restrict `self`, just as `Any` in an argument can",
  lambdaParametersHaveNoVariance: "A lambda may have a parameter of a covariant type variable",
} as const;
