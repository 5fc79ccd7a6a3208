export const RULES_2_0 = {
  everyMissingImportIgnored:
    "A global `ignore_missing_imports` also covers the packages whose stubs mypy once had, such as `yaml` and `requests`",
  typeCommentsRejectNone: "`x = None  # type: int` is an error in a class body too",
  omittedArgumentIsOneError:
    "An argument that is left out in the middle is reported alone, without the `arg-type` of those after it",
  finalDataclassFields: "A `Final` field of a dataclass needs no value",
  promotionFlagsIgnored:
    "`strict_bytes` alone decides whether `bytearray` and `memoryview` pass for `bytes`: `disable_bytearray_promotion` and `disable_memoryview_promotion` do nothing",
  sequenceItemsNarrowParents: "`isinstance(items[0], str)` narrows a `list[str] | list[int]`",
  laterOperandsNarrowAny: "`x and isinstance(x, C)` narrows an `Any` to `C`",
  membershipNarrowsOptionals:
    "`mode in modes` narrows an optional further than by dropping `None`, and where it fails it rules nothing out",
  valueEnumsNarrow: "`==` narrows also where an `IntEnum` or a `StrEnum` meets another type",
  equalityLeavesAny: "`x == 1` narrows `Any | None` to `Any`, not to `Any | int`",
  defaultsSeeNarrowing: "The default of a parameter sees what is narrowed where the `def` stands",
  redefinitionCompletesNone:
    "With `allow_redefinition`, a function may give its type to a global that starts as `None`",
  gitExcludeFile: "`--exclude-gitignore` also leaves out what `.git/info/exclude` lists",
  finalGlobalsAreNotNarrowed: "A function doesn't see what the top level has narrowed a `Final` global to",
} as const;
