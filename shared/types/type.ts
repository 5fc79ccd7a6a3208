// What a type is. Types are immutable and interned: build them with the functions in `create.ts`, and compare with `===`.

import type { QueryKey } from "../engine/cell";
import type { Module, Scope, SymbolHandle } from "../names/handles";
import type { Integer, ParameterKind } from "../syntax/tree";
import type { ClassHandle } from "./class-handle";
import type { TypeTable } from "./table";

export enum TypeKind {
  Any,
  None,
  Never,
  Instance,
  Literal,
  Union,
  Tuple,
  TypedDict,
  Callable,
  Overloaded,
  TypeOf,
  TypeVar,
  ParamSpec,
  TypeVarTuple,
  Unpack,
  Parameters,
  Alias,
  Erased,
}

/** What a type has anywhere inside it, so that most walks can be skipped. */
export enum TypeFlags {
  None = 0,
  HasTypeVariable = 1,
  /** A variable that a call is solving for. */
  HasFreshVariable = 2,
  HasAny = 4,
  HasAlias = 8,
  HasErased = 16,
  HasAmbiguousNever = 32,
  /** An instance's `knownValue` or `truth`. */
  HasKnownValue = 64,
}

interface TypeOfKind<Kind extends TypeKind> {
  readonly kind: Kind;
  /** For hashing. It depends on the order of work, so never sort by it. */
  readonly id: number;
  readonly flags: TypeFlags;
  /** Where it is interned. */
  readonly table: TypeTable;
}

export enum AnyReason {
  Unannotated,
  Explicit,
  /** From an import that could not be followed. */
  Unimported,
  OmittedArguments,
  /** An error has been reported. */
  Error,
  SpecialForm,
  /** The result of using another `Any`. */
  Derived,
  /** The result of using an `Any` that stands for a missing annotation or missing type arguments. */
  DerivedFromUntyped,
  /** The type of `*args: T` or `**kwargs: T` where `T` is `Any`. The specification does not read that as `...`. */
  TypeArgument,
  /** An annotation named a variable, a function or a module: see `nonType`. */
  NonType,
}
export interface AnyType extends TypeOfKind<TypeKind.Any> {
  readonly reason: AnyReason;
  /** What the annotation named, where that is no type. */
  readonly written: string | undefined;
}
export type NoneType = TypeOfKind<TypeKind.None>;
export interface NeverType extends TypeOfKind<TypeKind.Never> {
  /** Stands for a type variable that nothing constrained, as in `[]`. */
  readonly isAmbiguous: boolean;
}
/** Stands, in a context, for a part that an enclosing call has yet to solve. */
export type ErasedType = TypeOfKind<TypeKind.Erased>;

export interface NamedType {
  readonly name: string;
  readonly type: Type;
}

/** Queries can be asked about one, and their results go when it does. */
export interface Instance extends TypeOfKind<TypeKind.Instance>, QueryKey {
  readonly cls: ClassHandle;
  /** Flat: a TypeVarTuple takes as many as it needs. `tuple[X, ...]` is an instance of `tuple` with one argument. */
  readonly args: readonly Type[];
  /** The `1` in the type of the expression `1`, which prints as `Literal[1]?`. */
  readonly knownValue: LiteralType | undefined;
  /** What a test has shown `bool(value)` to be. It does not print, and `eraseKnownValues` forgets it. */
  readonly truth: boolean | undefined;
  /** Which module, on an instance of `types.ModuleType`. */
  readonly module: Module | undefined;
  /** Attributes that this value has beyond those of its class, as after `hasattr`. */
  readonly extraAttributes: readonly NamedType[] | undefined;
}

/** Bytes and enum members are strings too; the fallback's class tells which. */
export type LiteralValue = Integer | string | boolean;
export interface LiteralType extends TypeOfKind<TypeKind.Literal> {
  readonly value: LiteralValue;
  readonly fallback: Instance;
  /** Kept here by `withKnownValue`, because every constant in the code asks for it. */
  asKnownValue: Instance | undefined;
}

/** Flat, with two items or more, in the order written. */
export interface UnionType extends TypeOfKind<TypeKind.Union> {
  readonly items: readonly Type[];
}

export interface TupleType extends TypeOfKind<TypeKind.Tuple> {
  /** At most one is an `UnpackType`. */
  readonly items: readonly Type[];
  /** A named tuple or other subclass, or else `tuple[Any, ...]`: `tupleFallback` works out the real item type. */
  readonly fallback: Instance;
}

export interface TypedDictItem extends NamedType {
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
}
export interface TypedDictShape {
  readonly items: readonly TypedDictItem[];
  /** The type of any other key: `Never` if closed, and absent if open. */
  readonly extraItems: { readonly type: Type; readonly isReadOnly: boolean } | undefined;
}
/** Read its items with `typedDictShape`. Those of a class are worked out on demand, so it can refer to itself. */
export interface TypedDictType extends TypeOfKind<TypeKind.TypedDict> {
  /** An instance of the TypedDict's class, or of `typing._TypedDict` for an anonymous one. */
  readonly fallback: Instance;
  /** Present where the items are not simply those of the class. */
  readonly ownShape: TypedDictShape | undefined;
}

export interface Parameter {
  readonly kind: ParameterKind;
  /** That of a positional-only parameter is for messages and hovers alone. */
  readonly name: string | undefined;
  /**
   * For `*args: T` and `**kwargs: T`, the `T`. `*args` may be an `UnpackType`; `**kwargs` may be an `UnpackType`
   * of a TypedDict; and the two may be the `args` and `kwargs` of one ParamSpec.
   */
  readonly type: Type;
  readonly hasDefault: boolean;
}

export interface TypeGuardResult {
  readonly type: Type;
  readonly isTypeIs: boolean;
}

/** A function, a bound method, a `Callable[...]`, or a class object, which is typed as its constructor. */
export interface CallableType extends TypeOfKind<TypeKind.Callable> {
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
  /** The variables that this callable itself is generic in. */
  readonly variables: readonly TypeVariable[];
  /** `builtins.function`, or the metaclass of a class object. */
  readonly fallback: Instance;
  /** For a class object, the instance that it is the class of. `returns` may differ. */
  readonly constructs: Type | undefined;
  /** Written `Callable[..., R]`: its `*args: Any, **kwargs: Any` match any parameters. */
  readonly isEllipsis: boolean;
  /** Its parameters come from a `ParametersType` that is imprecise. */
  readonly isImprecise: boolean;
  /** From a `def` without any annotation. */
  readonly isUnannotated: boolean;
  readonly isBound: boolean;
  /** A constructor reached through `type[C]`, so it may be that of a concrete subclass. */
  readonly isFromTypeOf: boolean;
  readonly guard: TypeGuardResult | undefined;
  /** For messages. */
  readonly name: string | undefined;
  /** The `def` that it comes from. */
  readonly definition: Scope | undefined;
}
export interface OverloadedType extends TypeOfKind<TypeKind.Overloaded> {
  readonly items: readonly CallableType[];
}
export type FunctionLike = CallableType | OverloadedType;

/** `type[X]`, or `TypeForm[X]`. The item of a `type[X]` is never a union. */
export interface TypeOfType extends TypeOfKind<TypeKind.TypeOf> {
  readonly item: Type;
  readonly isTypeForm: boolean;
}

export enum Variance {
  Invariant,
  Covariant,
  Contravariant,
  Inferred,
}

/**
 * Two types are the same variable if `name`, `owner` and `freshness` agree, which `variableId` says in one number.
 * They may still differ, as when `isinstance` has narrowed the bound of one.
 */
interface VariableOfKind<Kind extends TypeKind> extends TypeOfKind<Kind> {
  readonly variableId: number;
  readonly name: string;
  /** Where it is declared. Absent for `Self` and other made-up variables. */
  readonly symbol: SymbolHandle | undefined;
  /** The class, function or alias that is generic in it. */
  readonly owner: ClassHandle | Scope | SymbolHandle;
  /** 0 as declared. A call solves for copies with a higher number, so that a function can call itself. */
  readonly freshness: number;
  readonly upperBound: Type;
  readonly default: Type | undefined;
  readonly variance: Variance;
}
export interface TypeVarType extends VariableOfKind<TypeKind.TypeVar> {
  readonly values: readonly Type[];
  readonly isSelf: boolean;
}
export interface ParamSpecType extends VariableOfKind<TypeKind.ParamSpec> {
  readonly flavor: "bare" | "args" | "kwargs";
  /** What `Concatenate` puts before it. */
  readonly prefix: readonly Parameter[];
}
export interface TypeVarTupleType extends VariableOfKind<TypeKind.TypeVarTuple> {
  /** How many items a test of its length has shown it to have. Relations and printing ignore it. */
  readonly minLength: number;
}
export type TypeVariable = TypeVarType | ParamSpecType | TypeVarTupleType;

/** `*Ts`, `*tuple[X, ...]`, or the `Unpack[...]` of `*args` or `**kwargs`. */
export interface UnpackType extends TypeOfKind<TypeKind.Unpack> {
  readonly item: Type;
}

/** The value of a ParamSpec. */
export interface ParametersType extends TypeOfKind<TypeKind.Parameters> {
  readonly parameters: readonly Parameter[];
  readonly variables: readonly TypeVariable[];
  readonly isEllipsis: boolean;
  /** Guessed from the arguments of a call, which do not show whether a parameter also has a name or a position. */
  readonly isImprecise: boolean;
}

/** A use of a recursive alias or named tuple; other aliases are expanded at once. `properType` unfolds it by one level. */
export interface AliasType extends TypeOfKind<TypeKind.Alias> {
  readonly alias: SymbolHandle;
  readonly args: readonly Type[];
}

export type ProperType =
  | AnyType
  | NoneType
  | NeverType
  | ErasedType
  | Instance
  | LiteralType
  | UnionType
  | TupleType
  | TypedDictType
  | CallableType
  | OverloadedType
  | TypeOfType
  | TypeVariable
  | UnpackType
  | ParametersType;
export type Type = ProperType | AliasType;

export interface TypePair {
  readonly left: Type;
  readonly right: Type;
}
