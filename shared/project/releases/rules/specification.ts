// The rules of `--typing-spec`: where the typing specification asks for something that mypy 2.3 doesn't do.

export const SPECIFICATION_RULES = {
  // Special types
  literalString: "`LiteralString` is a type of its own, not `str`",
  bareTypeIsGradual: "Bare `type` is `type[Any]`, which fits any metaclass or protocol",
  sentinelsAreTypes: "A `Sentinel` is a type with one value",
  sentinelsMayBeAnnotated: '`MISSING: Final = Sentinel("MISSING")` is a sentinel too',
  implicitSelfType: "An unannotated `self` or `cls` is `Self`",
  innerFunctionsShareSelf: "`Self` in a function inside a method is the method's",
  typeFormIsComplete: "`TypeForm` works without `enable_incomplete_feature`",
  typeFormIsNoClass: "A `TypeForm` can't be called, and has the members of `object`",
  modulesKeepIdentity: "A value that holds a module has that module's members alone",
  unadjustedStubs: "The standard library's stubs are typeshed's, without mypy's changes",

  // Type expressions
  strictTypeExpressions:
    '`"A" | B`, `Literal[(1, 2)]`, `Literal[1 | 2]`, `type[Callable[...]]` and `TypeAlias` as a type are errors',
  quotedNamesSkipMembers: "A class member doesn't hide a quoted name",
  invalidAnnotationsAreAny: "An annotation that names no type is `Any` after its error",

  // Aliases
  strictAliases:
    "A `type` statement in a function, an unquoted self-reference in `TypeAliasType`, and arguments to `A: TypeAlias = list` are errors",
  specialFormsAreNoClasses: "A NewType or an alias of `Annotated` is not a class object",
  runtimeTypeObjects: "`int | None` fits `types.UnionType`, and `list[int]` fits `types.GenericAlias`",
  aliasesSubscriptInValues: "Any old-style alias may be subscripted in a value",
  variableUnionsAreAliases: "`A = T | None` is an alias",
  dottedAliasesTested: "`isinstance` rejects a generic alias also by its dotted name",

  // Type variables
  typeParametersStayInScope: "Bracketed parameters stay in scope in nested classes, aliases and bodies",
  strictGenericClasses:
    "A nested class may not reuse the outer class's variable, and bases may not give one ancestor conflicting arguments",
  boundsAreNotGeneric: "The bound of a `TypeVar` may not mention a type variable",
  variableOnlyInReturn: "A variable may appear in a return type alone",
  variablesBesideParameterLists: "In `X[..., R]`, `R` is a variable of the function, whatever `X` is",
  typeVariablesAreValues: "A type variable that is in scope may be used as a value",
  initSelfChecked: "A class's own variable may not annotate `self` in `__init__`",

  // Variance
  variadicVariance: "ParamSpec and TypeVarTuple have variance, which is checked",
  nestedVarianceInBases: "Variance is also checked in nested arguments of bases",
  varianceOnlyForClasses: "A covariant variable may be a parameter of the function that owns it",
  lambdaParametersHaveNoVariance: "A lambda may have a parameter of a covariant type variable",

  // Solving
  tupleItemsUnite: "A tuple passed as `Sequence[T]` gives a union, not a join",
  structuredItemWins: "In `T | list[T]` the structured item wins",
  variadicLengthsAgree: "A TypeVarTuple can't be solved from tuples of two lengths",
  openClassParametersAreAny: "A class parameter that a constructor call leaves unsolved is `Any`",
  bareClassTakesDefaults: "A bare generic class takes its defaults against `type[C[X]]`",
  overloadFitsAnySolution:
    "An overloaded function passed for `Callable[[T], R]` gives its first item that fits some `T`",

  // Callables
  gradualNeedsBothStars: "`*args: Any, k: X, **kwargs: Any` is gradual; a lone `*args: Any` is not",
  paramSpecArgumentsUnpack: "The argument of a ParamSpec may unpack a tuple or a TypeVarTuple: `Task[[int, *Ts]]`",
  ellipsisFitsParamSpec: "`...` fits a ParamSpec",
  openKeywordsNeedDoubleStar: "A target with `**kwargs: Unpack[TD]` needs a source with `**kwargs`",
  slashEndsUnderscoreConvention:
    "`__x` may be a keyword where the signature has `/`, and is an error after a keyword parameter",
  noTypeCheckKeepsParameters: "A `@no_type_check` function keeps its parameter list",
  guardsMayWiden: "A `TypeGuard` may widen the declared type",

  // Constructors
  constructorSteps:
    "A call follows the metaclass's `__call__`, then `__new__`, then `__init__`, and stops at one that returns something else. `__new__` may return any type",
  newReturnsAnyType: "A call of a class gives what `__new__` declares, also where that is not a subclass",
  constructorChecksReceiver: "`C[str]()` must fit an annotated `self` or `cls`",
  initAndCallAreReadable: "`obj.__init__` and `func.__call__` may be read",

  // Overloads
  overloadsSplitSumTypes: "Calls also split `bool`, enums and tuples",
  ambiguousOverloadIsAny: "An `Any` argument that leaves several overloads gives `Any`",
  marksOnFirstOverload: "`@final` and `@override` go on the first overload where there is no implementation",
  checkerOnlyOverloads: "No implementation is needed under `TYPE_CHECKING`",
  overloadedGetattr: "An overloaded `__getattr__` is matched on the name",

  // Protocols
  protocolParameterNames: "Parameter names must agree",
  noneMatchesByMembers: "`None` matches by the members of `NoneType`",
  finalModuleVariableIsReadOnly: "A `Final` module variable is read-only",
  protocolConstants: "`Final` and a bare `ClassVar` are allowed as members",
  unsafeProtocolOverlap: "`isinstance` reports an unsafe overlap",

  // Classes
  overrideChecksConstructors: "`@override` makes `__init__` and `__new__` checked against the base",
  strictClassVar:
    "Type variables in `ClassVar` are errors. `ClassVar[Final]` is allowed in a dataclass, and only there",
  classesMayBeFalse: "A class used as a condition gets no `truthy-function`",
  cachedPropertyIsWritable: "A `cached_property` may override a variable",

  // `Final`
  finalLoopTargets: "A `for` or `with` target can't rebind it",
  finalAssignedInBranches: "`__init__` may assign it in several places",

  // Operators
  listDisplayTriesReflected: "`[x] * n` tries the `__rmul__` of `n`",
  operatorsRetryWithoutContext: "What is expected of the result never makes the operands wrong",
  inPlaceOperatorsOnUnions: "`+=` finds the in-place methods of a union's items",

  // Tuples
  gradualTupleTakesAnyLength: "`*tuple[Any, ...]` takes any length, and the items around it must fit",
  anyIsOneVariadicArgument: "`Array[Any]` has one argument, and doesn't fit `Array[int, int]`",
  preciseTuples: "`(1, *xs)` keeps its shape",
  starredItemsOfAnyIterable: "`*xs` of a non-generic iterable has its item type",

  // Named tuples
  namedTupleBodies: "Version checks and unannotated attributes are allowed in the body",
  namedTupleFieldsStay: "`del` of a field is an error",

  // TypedDict
  closedTypedDicts: "A TypedDict may be `closed=True`",
  closedTypedDictIsMapping: "A closed one is a `Mapping[str, V]`",
  openTypedDictHasUnknownKeys:
    "An open one may lack a `ReadOnly[NotRequired[object]]` key, and can be true with no keys",
  updateReportsReadOnlyKeys: "`update` reports read-only keys",
  spreadMayLeaveKeysOut: "A display after `**` may leave keys out",

  // Dataclasses
  dataclassMembersAsAtRunTime:
    "`__hash__` is `None` unless frozen or `unsafe_hash`. A field without a default is readable on the class. One without fields still gets an `__init__`",
  fieldSpecifierDefaults: "Field specifiers honour `converter` and their own defaults",
  transformingMetaclassInherited: "A subclass of a transforming metaclass transforms too",
  initVarDefaultChecked: "The default of an `InitVar` must fit its type",
  replaceIsNotCompared: "The generated `__replace__` is not compared with that of a base",

  // Enums
  literalMembersHaveValues: "`name` and `value` are known also of an enum that is narrowed to some of its members",
  enumAliases: "An alias is the member that it names",
  enumValuesChecked: "Values are checked against `_value_`",
  flagsAreOpen: "A `Flag` doesn't expand into its members",
  loneMemberIsItsEnum: "A one-member enum equals its literal",
  enumNonMembersMayBeAnnotated: "Only real members must be left unannotated",

  // Patterns
  capturesKeepArguments: "`case Box() as box` keeps the subject's type arguments",

  // Generators
  yieldFromChecksDelegate: "`yield from` checks the send type, and the items of an iterator such as `map`",
  bareYieldIsNone: "A bare `yield` is allowed wherever `None` fits",

  // Ignore comments
  wordyIgnoreComments: "`# type: ignore - reason` is a bare ignore, not a syntax error",
} as const;
