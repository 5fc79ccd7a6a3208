// The constructors of types. Equal arguments give the identical type. None of them reads a fact about a class.

import { NO_MEMOS } from "../engine/memo-slots";
import type { SymbolHandle } from "../names/handles";
import type { ParameterKind } from "../syntax/tree";
import type { ClassHandle } from "./class-handle";
import { type Draft, intern } from "./intern";
import type { VariableIdentity } from "./table";
import { mixHash, mixTextHash, SHARED_TABLE, typeTableOf } from "./table";
import type {
  AliasType,
  AnyType,
  CallableType,
  ErasedType,
  FunctionLike,
  Instance,
  LiteralType,
  LiteralValue,
  NeverType,
  NoneType,
  OverloadedType,
  Parameter,
  ParametersType,
  ParamSpecType,
  TupleType,
  Type,
  TypedDictShape,
  TypedDictType,
  TypeOfType,
  TypeVariable,
  TypeVarTupleType,
  TypeVarType,
  UnionType,
  UnpackType,
} from "./type";
import { AnyReason, TypeFlags, TypeKind, Variance } from "./type";

const NOTHING: readonly never[] = [];
const NO_FLAGS = TypeFlags.None;

export function anyType(reason: AnyReason, written?: string): AnyType {
  return intern<AnyType>({ kind: TypeKind.Any, id: 0, flags: TypeFlags.HasAny, table: SHARED_TABLE, reason, written });
}

/**
 * What mypy makes of an annotation that names no type. Like `Any` it fits everything and takes everything. But its
 * values have no members, and pass every test of their class, their truth or their being `None`.
 */
export function nonType(written: string): AnyType {
  return anyType(AnyReason.NonType, written);
}

export function isNonType(type: Type): boolean {
  return type.kind === TypeKind.Any && type.reason === AnyReason.NonType;
}

/** Whether anything at all may be done with a value of the type. */
export function isDynamic(type: Type): type is AnyType & { readonly written: undefined } {
  return type.kind === TypeKind.Any && type.reason !== AnyReason.NonType;
}

function neverType(isAmbiguous: boolean): NeverType {
  const flags = isAmbiguous ? TypeFlags.HasAmbiguousNever : NO_FLAGS;
  return intern<NeverType>({ kind: TypeKind.Never, id: 0, flags, table: SHARED_TABLE, isAmbiguous });
}

export const NONE = intern<NoneType>({ kind: TypeKind.None, id: 0, flags: NO_FLAGS, table: SHARED_TABLE });
export const ERASED = intern<ErasedType>({
  kind: TypeKind.Erased,
  id: 0,
  flags: TypeFlags.HasErased,
  table: SHARED_TABLE,
});
export const NEVER = neverType(false);
export const AMBIGUOUS_NEVER = neverType(true);
export const ERROR_ANY = anyType(AnyReason.Error);
export const SPECIAL_ANY = anyType(AnyReason.SpecialForm);
export const UNANNOTATED_ANY = anyType(AnyReason.Unannotated);
export const EXPLICIT_ANY = anyType(AnyReason.Explicit);
const DERIVED_ANY = anyType(AnyReason.Derived);

/** The type of something done with a value of type `source`. */
export function derivedAny(source: AnyType): AnyType {
  if (source.reason === AnyReason.Unimported) return source;
  return isImplicitAny(source) ? DERIVED_FROM_UNTYPED : DERIVED_ANY;
}

const DERIVED_FROM_UNTYPED = anyType(AnyReason.DerivedFromUntyped);

/** Whether it only stands for a type that nobody wrote down, or that could not be imported. */
export function isImplicitAny({ reason }: AnyType): boolean {
  return (
    reason === AnyReason.Unannotated ||
    reason === AnyReason.Unimported ||
    reason === AnyReason.OmittedArguments ||
    reason === AnyReason.DerivedFromUntyped
  );
}

function instanceDraft(cls: ClassHandle, args: readonly Type[]): { -readonly [Key in keyof Instance]: Instance[Key] } {
  return {
    kind: TypeKind.Instance,
    id: 0,
    flags: NO_FLAGS,
    table: cls.plainInstance?.table ?? typeTableOf(cls.module.program),
    cls,
    args,
    knownValue: undefined,
    truth: undefined,
    module: undefined,
    extraAttributes: undefined,
    stableName: "instance",
    memos: NO_MEMOS,
  };
}

export function instanceOf(cls: ClassHandle, args: readonly Type[] = NOTHING): Instance {
  cls.plainInstance ??= intern<Instance>(instanceDraft(cls, NOTHING));
  return args.length === 0 ? cls.plainInstance : intern<Instance>(instanceDraft(cls, args));
}

export function copyInstance(type: Instance, changes: Partial<Instance>): Instance {
  const draft = instanceDraft(changes.cls ?? type.cls, changes.args ?? type.args);
  draft.knownValue = "knownValue" in changes ? changes.knownValue : type.knownValue;
  draft.truth = "truth" in changes ? changes.truth : type.truth;
  draft.module = "module" in changes ? changes.module : type.module;
  draft.extraAttributes = "extraAttributes" in changes ? changes.extraAttributes : type.extraAttributes;
  if (draft.knownValue !== undefined || draft.truth !== undefined) draft.flags = TypeFlags.HasKnownValue;
  return intern<Instance>(draft);
}

/** The instance without its known value or truth. Its arguments are left alone. */
export function forgetValue(type: Instance): Instance {
  if (type.knownValue === undefined && type.truth === undefined) return type;
  if (type.module === undefined && type.extraAttributes === undefined) return instanceOf(type.cls, type.args);
  return copyInstance(type, { knownValue: undefined, truth: undefined });
}

export function literalOf(value: LiteralValue, fallback: Instance): LiteralType {
  const isSmall = typeof value === "bigint" && Number.isSafeInteger(Number(value));
  return intern<LiteralType>({
    kind: TypeKind.Literal,
    id: 0,
    flags: NO_FLAGS,
    table: fallback.table,
    value: isSmall ? Number(value) : value === 0 ? 0 : value,
    fallback: instanceOf(fallback.cls, fallback.args),
    asKnownValue: undefined,
  });
}

export function withKnownValue(literal: LiteralType): Instance {
  literal.asKnownValue ??= copyInstance(literal.fallback, { knownValue: literal });
  return literal.asKnownValue;
}

/** Up to this many items, searching a list for repeats is faster than building a set. */
const SHORT_UNION = 12;

/** Flattens nested unions and drops repeats. See `simplifiedUnion` for dropping subtypes too. */
export function unionOf(items: readonly Type[]): Type {
  if (items.length === 1) return items[0];
  if (items.length === 2 && items[0] !== items[1] && isPlainItem(items[0]) && isPlainItem(items[1]))
    return unionOfDistinct([items[0], items[1]]);
  const flat: Type[] = [];
  for (const item of items) {
    if (item.kind !== TypeKind.Union) flat.push(item);
    else for (const inner of item.items) flat.push(inner);
  }
  const merged = flat.some(hasTruth) ? mergeTruths(flat) : flat;
  const unique =
    merged.length > SHORT_UNION ? [...new Set(merged)] : merged.filter((item, index) => merged.indexOf(item) === index);
  if (unique.length <= 1) return unique[0] ?? NEVER;
  return unionOfDistinct(unique.slice());
}

function isPlainItem(type: Type): boolean {
  return type.kind !== TypeKind.Union && !hasTruth(type);
}

function unionOfDistinct(items: readonly Type[]): UnionType {
  return intern<UnionType>({ kind: TypeKind.Union, id: 0, flags: NO_FLAGS, table: SHARED_TABLE, items });
}

function hasTruth(type: Type): type is Instance {
  return type.kind === TypeKind.Instance && type.truth !== undefined;
}

/** A value known to be true, and one of the same type that may be false, add up to just that type. */
function mergeTruths(items: readonly Type[]): Type[] {
  return items.map((item) => {
    if (!hasTruth(item)) return item;
    const plain = copyInstance(item, { truth: undefined });
    return items.includes(plain) || items.includes(copyInstance(item, { truth: !item.truth })) ? plain : item;
  });
}

export function tupleOf(items: readonly Type[], fallback: Instance): TupleType {
  const isPlain = fallback.cls.fullName === "builtins.tuple";
  return intern<TupleType>({
    kind: TypeKind.Tuple,
    id: 0,
    flags: NO_FLAGS,
    table: fallback.table,
    items,
    fallback: isPlain && fallback.args[0] !== SPECIAL_ANY ? instanceOf(fallback.cls, [SPECIAL_ANY]) : fallback,
  });
}

export function typedDictOf(fallback: Instance, ownShape?: TypedDictShape): TypedDictType {
  const { table } = fallback;
  return intern<TypedDictType>({ kind: TypeKind.TypedDict, id: 0, flags: NO_FLAGS, table, fallback, ownShape });
}

export type CallableFields = Pick<CallableType, "parameters" | "returns" | "fallback"> & Partial<CallableType>;

export function callableOf(fields: CallableFields): CallableType {
  return intern<CallableType>(callableDraft(fields));
}

function callableDraft(fields: CallableFields): { -readonly [Key in keyof CallableType]: CallableType[Key] } {
  return {
    kind: TypeKind.Callable,
    id: 0,
    flags: NO_FLAGS,
    table: SHARED_TABLE,
    parameters: fields.parameters,
    returns: fields.returns,
    variables: fields.variables ?? NOTHING,
    fallback: fields.fallback,
    constructs: fields.constructs,
    isEllipsis: fields.isEllipsis ?? false,
    isImprecise: fields.isImprecise ?? false,
    isUnannotated: fields.isUnannotated ?? false,
    isBound: fields.isBound ?? false,
    isFromTypeOf: fields.isFromTypeOf ?? false,
    guard: fields.guard,
    name: fields.name,
    definition: fields.definition,
  };
}

export function copyCallable(type: CallableType, changes: Partial<CallableType>): CallableType {
  return intern<CallableType>(Object.assign(callableDraft(type), changes));
}

export function withParameters(type: CallableType, parameters: readonly Parameter[], isBound: boolean): CallableType {
  const draft = callableDraft(type);
  draft.parameters = parameters;
  draft.isBound = isBound;
  return intern<CallableType>(draft);
}

export function parameterOf(kind: ParameterKind, name: string | undefined, type: Type, hasDefault = false): Parameter {
  return { kind, name, type, hasDefault };
}

export function withParameterType(parameter: Parameter, type: Type): Parameter {
  return type === parameter.type ? parameter : parameterOf(parameter.kind, parameter.name, type, parameter.hasDefault);
}

/** A single item stands for itself. */
export function overloadedOf(items: readonly CallableType[]): FunctionLike {
  if (items.length === 1) return items[0];
  return intern<OverloadedType>({ kind: TypeKind.Overloaded, id: 0, flags: NO_FLAGS, table: SHARED_TABLE, items });
}

/** `type[item]`, which distributes over a union, or `TypeForm[item]`, which does not. */
export function typeOf(item: Type, isTypeForm = false): Type {
  if (item.kind === TypeKind.Union && !isTypeForm) return unionOf(item.items.map((each) => typeOf(each)));
  return intern<TypeOfType>({
    kind: TypeKind.TypeOf,
    id: 0,
    flags: NO_FLAGS,
    table: SHARED_TABLE,
    item: item.kind === TypeKind.Instance ? forgetValue(item) : item,
    isTypeForm,
  });
}

export type VariableFields<Variable extends TypeVariable> = Pick<Variable, "name" | "owner" | "upperBound"> &
  Partial<Variable>;

let lastVariableId = 0;

function isSameIdentity(a: VariableIdentity, b: VariableIdentity): boolean {
  return a.ownerId === b.ownerId && a.name === b.name && a.freshness === b.freshness;
}

function variableDraft(fields: VariableFields<TypeVariable>): Omit<Draft<TypeVarTupleType>, "kind" | "minLength"> {
  const { name, owner, freshness = 0 } = fields;
  const table = typeTableOf(owner.module.program);
  const hash = mixTextHash(mixHash(mixHash(1, owner.id), freshness), name);
  const probe: VariableIdentity = { ownerId: owner.id, name, freshness, variableId: lastVariableId + 1 };
  let identity = table.variables.find(hash, probe, isSameIdentity);
  if (identity === undefined) {
    identity = probe;
    lastVariableId++;
    table.variables.add(hash, identity);
  }
  return {
    id: 0,
    flags: freshness > 0 ? TypeFlags.HasTypeVariable | TypeFlags.HasFreshVariable : TypeFlags.HasTypeVariable,
    table,
    variableId: identity.variableId,
    name,
    symbol: fields.symbol,
    owner,
    freshness,
    upperBound: fields.upperBound,
    default: fields.default,
    variance: fields.variance ?? Variance.Invariant,
  };
}

export function typeVarOf(fields: VariableFields<TypeVarType>): TypeVarType {
  const { values = NOTHING, isSelf = false } = fields;
  return intern<TypeVarType>({ kind: TypeKind.TypeVar, ...variableDraft(fields), values, isSelf });
}

export function paramSpecOf(fields: VariableFields<ParamSpecType>): ParamSpecType {
  const { flavor = "bare", prefix = NOTHING } = fields;
  return intern<ParamSpecType>({ kind: TypeKind.ParamSpec, ...variableDraft(fields), flavor, prefix });
}

export function typeVarTupleOf(fields: VariableFields<TypeVarTupleType>): TypeVarTupleType {
  return intern<TypeVarTupleType>({
    kind: TypeKind.TypeVarTuple,
    ...variableDraft(fields),
    minLength: fields.minLength ?? 0,
  });
}

export function copyVariable<Variable extends TypeVariable>(variable: Variable, changes: Partial<Variable>): Variable {
  const fields: TypeVariable = { ...variable, ...changes };
  if (fields.kind === TypeKind.TypeVar) return typeVarOf(fields) as Variable;
  return (fields.kind === TypeKind.ParamSpec ? paramSpecOf(fields) : typeVarTupleOf(fields)) as Variable;
}

export function unpackOf(item: Type): UnpackType {
  return intern<UnpackType>({ kind: TypeKind.Unpack, id: 0, flags: NO_FLAGS, table: SHARED_TABLE, item });
}

export function parametersOf(
  parameters: readonly Parameter[],
  more: Partial<Pick<ParametersType, "variables" | "isEllipsis" | "isImprecise">> = {},
): ParametersType {
  return intern<ParametersType>({
    kind: TypeKind.Parameters,
    id: 0,
    flags: NO_FLAGS,
    table: SHARED_TABLE,
    parameters,
    variables: more.variables ?? NOTHING,
    isEllipsis: more.isEllipsis ?? false,
    isImprecise: more.isImprecise ?? false,
  });
}

export function aliasOf(alias: SymbolHandle, args: readonly Type[]): AliasType {
  const table = typeTableOf(alias.module.program);
  return intern<AliasType>({ kind: TypeKind.Alias, id: 0, flags: TypeFlags.HasAlias, table, alias, args });
}
