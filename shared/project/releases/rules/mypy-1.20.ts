export const RULES_1_20 = {
  shortRevealedTypes:
    "`reveal_type` prints `int`, `T` and `*Ts`, where it printed `builtins.int`, ``T`1`` and `Unpack[Ts]`, and for Python 3.9 `Union[...]`",
  noneResultIsNone: "The misused result of a function that returns `None` is `None`, not `Any`",
  stringsUnpack: '`a, b = "xy"` is allowed, and the targets of an unpacked string are strings, not `Any`',
  starArgumentsOfAnyChecked: "`*` needs an iterable and `**` a mapping, also where the callee is `Any`",
  literalKeywordKeys:
    "The keys in `f(**options)` may be literals, and keys that are not strings are `arg-type`, not `misc`",
  independentBranches: 'In `numbers if test else ["a"]`, the second branch is not expected to be like the first',
  passIsUnreachable: "`pass` and `...` are reported as unreachable",
  instanceAttributesNeedInstance: "An attribute that is only set on `self` can't be read on the class",
  disjointBaseIsChecked: "`@disjoint_base` is an error on a protocol or a TypedDict",
  unionsInExceptTuples: "`except` takes a `tuple[type[A] | type[B], ...]`",
  tupleSubclassGoesFirst: "`pair + size` tries the `__radd__` of a subclass of `tuple` first",
  parametersAreRedefined: "`allow_redefinition_new` also lets a parameter get a new type",
  functionsCompleteNone:
    "With `local_partial_types`, a global or class variable that starts as `None` needs no annotation, and a function may give it its type",
  comparisonsNarrowToOverlap:
    "`==`, `is` and `in` narrow to what both sides have in common. Before, only a test against one value did, and any other could only rule out `None`",
  moreClassTests:
    "`x.__class__ is C` and `type(x) is type(y)` narrow, and so does `isinstance` with a union of classes",
  valuePatternsCompare: "`case 1:` narrows as `== 1` does, not as a test of the class",
  classVariablesInPatterns: "The class in `case cls():` may be a `type[C]`",
  wholeShapePatterns: "`case [*_]` takes every sequence, and `case {}` every mapping",
  tupleUnionsMatchByItem: "A sequence pattern matches each tuple of a union by itself",
  tuplePatternsExhaust: "Sequence patterns can use up a tuple, so that nothing after the `match` is reached",
  silentMethodsCompleteNone:
    "Where errors are not reported, as in an installed package, any method may give a type to a class variable that starts as `None`. Before, only one that also defines an attribute did",
  typeIsRemovesVariables: "A failed `TypeIs[T]` removes `T` from `T | int`",
  overlapNeedsEveryRound: "In a loop, `strict_equality` reports a comparison only if it can't hold in any round",
  joinTakesGeneralSignature:
    "Where one function takes every call of another, they join to that other, not to `function`",
  definednessFollowsExits:
    "`possibly-undefined` knows what a `for` loop has assigned at each `break`, and that a chain of tests can leave no `else`",
} as const;
