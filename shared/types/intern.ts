// Finds the one copy of a type. A constructor fills in a draft, and `intern` answers with an equal type made earlier,
// or else completes the draft. Parts are already interned, so hashing and comparing go one level deep.

import { equalData } from "../engine/equal-data";
import { mixHash, mixTextHash, SHARED_TABLE, type TypeTable } from "./table";
import type { CallableType, Parameter, Type, TypedDictShape, TypeVariable } from "./type";
import { TypeFlags, TypeKind } from "./type";

/** The fields that `intern` fills in, as a draft has them. */
export type Draft<Made extends Type> = Omit<Made, "id" | "flags" | "table"> & {
  id: number;
  flags: TypeFlags;
  table: TypeTable;
};

let lastTypeId = 0;

// What the parts of the draft in hand add up to. Interning never re-enters, so one set of totals is enough.
let hash = 0;
let flags: TypeFlags = TypeFlags.None;
let table = SHARED_TABLE;

export function intern<Made extends Type>(draft: Draft<Made>): Made {
  const type = draft as unknown as Made;
  hash = mixHash(1, type.kind);
  flags = draft.flags;
  table = draft.table;
  addParts(type);
  const home = table;
  table = SHARED_TABLE;
  const known = home.types.find(hash, type, isEqualDraft);
  if (known !== undefined) return known as Made;
  // A literal's text may be a slice of its file, which would keep every version of that file alive.
  if (type.kind === TypeKind.Literal && typeof type.value === "string")
    Object.assign(draft, { value: ` ${type.value}`.slice(1) });
  draft.id = ++lastTypeId;
  draft.flags = flags;
  draft.table = home;
  home.types.add(hash, type);
  return type;
}

/** A part that tells types apart, but whose contents don't count as the type's own: a fallback or a bound. */
function addLabel(part: Type | undefined): void {
  if (part === undefined) return;
  hash = mixHash(hash, part.id);
  if (part.table !== SHARED_TABLE) table = part.table;
}

function addPart(part: Type | undefined): void {
  if (part === undefined) return;
  addLabel(part);
  flags |= part.flags;
}

function addList(parts: readonly Type[]): void {
  for (const part of parts) addPart(part);
}

function addNamed(parts: readonly { readonly name: string | undefined; readonly type: Type }[]): void {
  for (const part of parts) {
    hash = mixTextHash(hash, part.name);
    addPart(part.type);
  }
}

function addParts(type: Type): void {
  switch (type.kind) {
    case TypeKind.Any:
      hash = mixTextHash(mixHash(hash, type.reason), type.written);
      break;
    case TypeKind.Instance:
      hash = mixHash(mixHash(hash, type.cls.id), type.module?.id ?? 0);
      addList(type.args);
      addLabel(type.knownValue);
      for (const attribute of type.extraAttributes ?? []) hash = mixTextHash(hash, attribute.name);
      break;
    case TypeKind.Literal:
      addLabel(type.fallback);
      hash = typeof type.value === "string" ? mixTextHash(hash, type.value) : mixHash(hash, Number(type.value) | 0);
      break;
    case TypeKind.Union:
    case TypeKind.Overloaded:
      addList(type.items);
      break;
    case TypeKind.Tuple:
      addList(type.items);
      if (type.fallback.cls.fullName === "builtins.tuple") addLabel(type.fallback);
      else addPart(type.fallback);
      break;
    case TypeKind.TypedDict:
      addPart(type.fallback);
      addNamed(type.ownShape?.items ?? []);
      addPart(type.ownShape?.extraItems?.type);
      break;
    case TypeKind.Callable:
      if (type.definition === undefined) {
        hash = mixTextHash(hash, type.name);
        addNamed(type.parameters);
      } else {
        // The definition stands for the names, which are slow to hash.
        hash = mixHash(hash, type.definition.id);
        for (const parameter of type.parameters) addPart(parameter.type);
      }
      addPart(type.returns);
      addList(type.variables);
      addLabel(type.fallback);
      addPart(type.constructs);
      addPart(type.guard?.type);
      break;
    case TypeKind.TypeOf:
    case TypeKind.Unpack:
      addPart(type.item);
      break;
    case TypeKind.TypeVar:
    case TypeKind.TypeVarTuple:
    case TypeKind.ParamSpec:
      hash = mixHash(hash, type.variableId);
      addLabel(type.upperBound);
      if (type.kind === TypeKind.ParamSpec) addNamed(type.prefix);
      break;
    case TypeKind.Parameters:
      addNamed(type.parameters);
      addList(type.variables);
      break;
    case TypeKind.Alias:
      hash = mixHash(hash, type.alias.id);
      addList(type.args);
      break;
    default:
  }
}

export function areIdenticalLists<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function areIdenticalParameters(a: readonly Parameter[], b: readonly Parameter[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    const x = a[index];
    const y = b[index];
    if (x.type !== y.type || x.kind !== y.kind || x.name !== y.name || x.hasDefault !== y.hasDefault) return false;
  }
  return true;
}

function areIdenticalShapes(a: TypedDictShape | undefined, b: TypedDictShape | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return (
    a.extraItems?.type === b.extraItems?.type &&
    a.extraItems?.isReadOnly === b.extraItems?.isReadOnly &&
    a.items.length === b.items.length &&
    a.items.every((x, index) => {
      const y = b.items[index];
      return x.name === y.name && x.type === y.type && x.isRequired === y.isRequired && x.isReadOnly === y.isReadOnly;
    })
  );
}

function areIdenticalCallables(a: CallableType, b: CallableType): boolean {
  return (
    a.returns === b.returns &&
    a.definition === b.definition &&
    a.name === b.name &&
    a.fallback === b.fallback &&
    a.constructs === b.constructs &&
    a.isEllipsis === b.isEllipsis &&
    a.isImprecise === b.isImprecise &&
    a.isUnannotated === b.isUnannotated &&
    a.isBound === b.isBound &&
    a.isFromTypeOf === b.isFromTypeOf &&
    a.guard?.type === b.guard?.type &&
    a.guard?.isTypeIs === b.guard?.isTypeIs &&
    areIdenticalParameters(a.parameters, b.parameters) &&
    areIdenticalLists(a.variables, b.variables)
  );
}

function areIdenticalVariables(a: TypeVariable, b: TypeVariable): boolean {
  return (
    a.variableId === b.variableId &&
    a.upperBound === b.upperBound &&
    a.default === b.default &&
    a.variance === b.variance &&
    a.symbol === b.symbol
  );
}

function isEqualDraft(a: Type, b: Type): boolean {
  switch (a.kind) {
    case TypeKind.Any:
      return b.kind === a.kind && a.reason === b.reason && a.written === b.written;
    case TypeKind.Never:
      return b.kind === a.kind && a.isAmbiguous === b.isAmbiguous;
    case TypeKind.None:
    case TypeKind.Erased:
      return b.kind === a.kind;
    case TypeKind.Instance:
      return (
        b.kind === a.kind &&
        a.cls === b.cls &&
        a.knownValue === b.knownValue &&
        a.truth === b.truth &&
        a.module === b.module &&
        areIdenticalLists(a.args, b.args) &&
        equalData(a.extraAttributes, b.extraAttributes)
      );
    case TypeKind.Literal:
      return b.kind === a.kind && a.value === b.value && a.fallback === b.fallback;
    case TypeKind.Union:
    case TypeKind.Overloaded:
      return b.kind === a.kind && areIdenticalLists<Type>(a.items, b.items);
    case TypeKind.Tuple:
      return b.kind === a.kind && a.fallback === b.fallback && areIdenticalLists(a.items, b.items);
    case TypeKind.TypedDict:
      return b.kind === a.kind && a.fallback === b.fallback && areIdenticalShapes(a.ownShape, b.ownShape);
    case TypeKind.Callable:
      return b.kind === a.kind && areIdenticalCallables(a, b);
    case TypeKind.TypeOf:
      return b.kind === a.kind && a.item === b.item && a.isTypeForm === b.isTypeForm;
    case TypeKind.Unpack:
      return b.kind === a.kind && a.item === b.item;
    case TypeKind.TypeVar:
      return (
        b.kind === a.kind &&
        areIdenticalVariables(a, b) &&
        a.isSelf === b.isSelf &&
        areIdenticalLists(a.values, b.values)
      );
    case TypeKind.ParamSpec:
      return (
        b.kind === a.kind &&
        areIdenticalVariables(a, b) &&
        a.flavor === b.flavor &&
        areIdenticalParameters(a.prefix, b.prefix)
      );
    case TypeKind.TypeVarTuple:
      return b.kind === a.kind && areIdenticalVariables(a, b) && a.minLength === b.minLength;
    case TypeKind.Parameters:
      return (
        b.kind === a.kind &&
        a.isEllipsis === b.isEllipsis &&
        a.isImprecise === b.isImprecise &&
        areIdenticalParameters(a.parameters, b.parameters) &&
        areIdenticalLists(a.variables, b.variables)
      );
    case TypeKind.Alias:
      return b.kind === a.kind && a.alias === b.alias && areIdenticalLists(a.args, b.args);
  }
}
