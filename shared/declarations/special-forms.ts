// The names of `typing` and its backports whose stubs don't say what they mean.

import type { Referent } from "../names/handles";
import { ReferentKind, type Scope, type SymbolHandle } from "../names/handles";
import { fullNameOf } from "../names/resolve";
import type { Expression } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";

const FORMS = [
  "Annotated",
  "Any",
  "Callable",
  "ClassVar",
  "Concatenate",
  "Final",
  "Generic",
  "Literal",
  "LiteralString",
  "Never",
  "NotRequired",
  "Optional",
  "Protocol",
  "ReadOnly",
  "Required",
  "Self",
  "Tuple",
  "Type",
  "TypeAlias",
  "TypedDict",
  "TypeForm",
  "TypeGuard",
  "TypeIs",
  "Union",
  "Unpack",
] as const;

export type SpecialForm = (typeof FORMS)[number];

const TYPING_FORMS: ReadonlyMap<string, SpecialForm> = new Map([
  ...FORMS.map((form): [string, SpecialForm] => [form, form]),
  ["NoReturn", "Never"],
]);

const MYPY_EXTENSIONS_FORMS: ReadonlyMap<string, SpecialForm> = new Map([
  ["NoReturn", "Never"],
  ["TypedDict", "TypedDict"],
]);

const COLLECTION_ALIASES: ReadonlyMap<string, string> = new Map([
  ["List", "builtins.list"],
  ["Dict", "builtins.dict"],
  ["Set", "builtins.set"],
  ["FrozenSet", "builtins.frozenset"],
  ["DefaultDict", "collections.defaultdict"],
  ["Counter", "collections.Counter"],
  ["Deque", "collections.deque"],
  ["ChainMap", "collections.ChainMap"],
  ["OrderedDict", "collections.OrderedDict"],
]);

function isTypingScope(scope: Scope): boolean {
  return scope.parent === undefined && (scope.name === "typing" || scope.name === "typing_extensions");
}

export function specialFormOf(referent: Referent | undefined): SpecialForm | undefined {
  if (referent === undefined || referent.kind !== ReferentKind.Symbol) return undefined;
  const { scope, name } = referent;
  if (isTypingScope(scope)) return TYPING_FORMS.get(name);
  return scope.parent === undefined && scope.name === "mypy_extensions" ? MYPY_EXTENSIONS_FORMS.get(name) : undefined;
}

/** `builtins.list` for `typing.List`, and so on. */
export function aliasedCollectionName(symbol: SymbolHandle): string | undefined {
  return isTypingScope(symbol.scope) ? COLLECTION_ALIASES.get(symbol.name) : undefined;
}

/** The functions whose result, assigned to a name, defines a type. */
export type DefiningCall =
  | "TypeVar"
  | "ParamSpec"
  | "TypeVarTuple"
  | "TypeAliasType"
  | "NamedTuple"
  | "namedtuple"
  | "TypedDict"
  | "NewType"
  | "Enum";

const DEFINING_CALLS: ReadonlyMap<string, DefiningCall> = new Map([
  ["typing.TypeVar", "TypeVar"],
  ["typing.ParamSpec", "ParamSpec"],
  ["typing.TypeVarTuple", "TypeVarTuple"],
  ["typing.TypeAliasType", "TypeAliasType"],
  ["typing.NamedTuple", "NamedTuple"],
  ["collections.namedtuple", "namedtuple"],
  ["typing.TypedDict", "TypedDict"],
  ["mypy_extensions.TypedDict", "TypedDict"],
  ["typing.NewType", "NewType"],
  ["enum.Enum", "Enum"],
  ["enum.IntEnum", "Enum"],
  ["enum.StrEnum", "Enum"],
  ["enum.Flag", "Enum"],
  ["enum.IntFlag", "Enum"],
]);

export function definingCallOf(scope: Scope, value: Expression | undefined): DefiningCall | undefined {
  if (value?.kind !== NodeKind.Call) return undefined;
  const name = fullNameOf(scope, value.callee);
  return name === undefined ? undefined : DEFINING_CALLS.get(name);
}

export function definesClass(form: DefiningCall | undefined): boolean {
  return (
    form === "NamedTuple" || form === "namedtuple" || form === "TypedDict" || form === "NewType" || form === "Enum"
  );
}
