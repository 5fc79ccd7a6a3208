export const RULES_2_4 = {
  overloadsFitUnionSignatures: "Overloads for `int` and for `str` together fit a `Callable[[int | str], R]`",
  platformMembership: '`sys.platform in ("linux", "darwin")` and `not in` are decided before checking, as `==` is',
  sentinelsAreTypes: '`MISSING = sentinel("MISSING")` is final, and is a type with one value: `x: int | MISSING`',
  gradualTupleTakesAnyLength:
    "`*tuple[Any, ...]` takes any length, so `tuple[int, *tuple[Any, ...]]` fits `tuple[int, str]`",
  gradualTupleHasAnyItem:
    "A tuple with `*tuple[Any, ...]` in it takes any index or slice, and unpacks to any targets that hold its fixed items: `a, b = shape`",
  taskGroupsAwaitTheirTasks: "`group.create_task(work())` on an `asyncio.TaskGroup` is no `unused-awaitable`",
  literalsAreCallable: "An enum member whose class has `__call__` can be called after `is` has narrowed it",
  replaceTakesCovariantValues:
    "A parameter of `__replace__`, and so a field of a dataclass, may be a covariant variable",
  deferredNoneStaysNone:
    "`self.x = None` gives `None`, and not `Any | None`, also where its method goes on to use a variable that is inferred further down",
  columnsCountCharacters: "Columns count characters and not UTF-8 bytes, so `é` moves what follows it by one",
  functionsAreCheckedLast:
    "A method that defines no attribute through `self` or `cls` is checked after its class, so `Pool.shared = Pool()` in it comes too late for `shared = None`",
  deadCodeRunsOnPastWith: "Unreachable code that starts inside a `with` and goes on after it is reported once",
} as const;
