export const RULES_2_5 = {
  mypyIgnoreComments:
    "With the native parser, `# mypy: ignore[code]` and `# type: ignore[mypy:code]` silence errors, also after another comment, and their codes must exist",
  foreignCodesAreNotUnused:
    "A code that mypy doesn't know, as in `# type: ignore[ty:division]`, is never reported as unused",
  assignedAnyNarrows:
    "After `size = json.loads(text)`, a variable declared `int` is `Any`, unless that `Any` comes from a missing annotation or import",
  noneTypeIsCallable: "`type(None)()` is `None`",
  firstDefinitionMakesField: "In a dataclass, `size: int` after `size = 1` or after another annotation makes no field",
  classCallsTakeNoAnnotation:
    '`Row: Final = NamedTuple("Row", [...])` is an error, as is an annotated `TypedDict(...)` or `Enum(...)`',
  writtenElementsRuleOut: 'Where `mode not in ("r", "w")` holds, `mode` is neither of those literals',
  protocolsCheckSelf: "A method with `self: Box[int]` doesn't let a `Box[str]` implement a protocol",
  secondTypeVarTupleIsUnbound:
    "In `class Pair[*Ts, *Us]` or an alias with two, the second TypeVarTuple is a `type-var` error, and is unbound",
  overlapCheckIsLimited:
    "A function with 50 overloads or more gets `performance-limit`, and each is compared only with those at most 50 places away",
  nativeSyntaxErrorsCanBeIgnored:
    "An ignore comment silences a syntax error that the native parser goes on from, such as syntax newer than the target",
  returnVariablesAreReportedAtDef:
    "A type variable that is contravariant in a return type, or appears only there, is reported on the line of `def`",
} as const;
