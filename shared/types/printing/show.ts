// Types as a Python programmer writes them, for messages and hovers.

import { ParameterKind } from "../../syntax/tree";
import type { ClassHandle } from "../class-handle";
import { isSentinelClass } from "../class-handle";
import type { TypeContext } from "../context";
import { NONE } from "../create";
import type { ParameterList } from "../shapes/signatures";
import { hasGradualTail, isPositional, paramSpecOfCallable, signaturesOf } from "../shapes/signatures";
import { isPlainTuple } from "../shapes/tuples";
import { isAnonymousTypedDict } from "../shapes/typed-dicts";
import { isTypeVariable, someType } from "../traverse";
import type { CallableType, FunctionLike, Parameter, Type, TypedDictType, TypeVariable } from "../type";
import { TypeKind } from "../type";
import { literalText, pythonRepr } from "./literal-text";

/** A union with more items than this is cut short, so that a message about a large enum stays readable. */
const MAX_SHOWN_ITEMS = 12;

interface Shower {
  readonly cx: TypeContext;
  /** The short names that stand for more than one class or variable here. */
  readonly clashing: ReadonlySet<string>;
}

export function showType(cx: TypeContext, type: Type): string {
  return show({ cx, clashing: clashingNames([type]) }, type);
}

/** Two types for one message. Classes and variables that share a name are told apart. */
export function showPair(cx: TypeContext, a: Type, b: Type): [string, string] {
  const shower = { cx, clashing: clashingNames([a, b]) };
  return [show(shower, a), show(shower, b)];
}

/** `(x: int, /, *, y: str = ...) -> bool`. */
export function showSignature(cx: TypeContext, type: CallableType): string {
  return signature({ cx, clashing: clashingNames([type]) }, type);
}

function clashingNames(types: readonly Type[]): Set<string> {
  const owners = new Map<string, unknown>();
  const clashing = new Set<string>();
  const note = (name: string, owner: unknown): void => {
    if ((owners.get(name) ?? owner) !== owner) clashing.add(name);
    owners.set(name, owner);
  };
  for (const type of types) {
    someType(type, (part) => {
      if (part.kind === TypeKind.Instance) note(part.cls.name, part.cls);
      else if (isTypeVariable(part)) note(part.name, part.owner);
      return false;
    });
  }
  return clashing;
}

function className({ clashing }: Shower, cls: ClassHandle): string {
  return clashing.has(cls.name) ? cls.fullName : cls.name;
}

function variableName({ clashing }: Shower, variable: TypeVariable): string {
  return clashing.has(variable.name) ? `${variable.name}@${variable.owner.name}` : variable.name;
}

function showList(shower: Shower, types: readonly Type[]): string {
  return types.map((type) => show(shower, type)).join(", ");
}

function subscripted(shower: Shower, name: string, args: readonly Type[]): string {
  return args.length === 0 ? name : `${name}[${showList(shower, args)}]`;
}

function show(shower: Shower, type: Type): string {
  switch (type.kind) {
    case TypeKind.Any:
      return type.written === undefined ? "Any" : `${type.written}?`;
    case TypeKind.None:
      return "None";
    case TypeKind.Never:
      return "Never";
    case TypeKind.Erased:
      return "...";
    case TypeKind.Instance:
      if (type.module !== undefined) return `module ${type.module.fullName}`;
      if (type.cls.fullName === "builtins.tuple") return `tuple[${showList(shower, type.args)}, ...]`;
      return subscripted(shower, className(shower, type.cls), type.args);
    case TypeKind.Literal:
      return showUnion(shower, [type]);
    case TypeKind.Union:
      return showUnion(shower, type.items);
    case TypeKind.Tuple:
      return isPlainTuple(type) ? `tuple[${showList(shower, type.items) || "()"}]` : show(shower, type.fallback);
    case TypeKind.TypedDict:
      return showTypedDict(shower, type);
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return showFunction(shower, type);
    case TypeKind.TypeOf:
      return `${type.isTypeForm ? "TypeForm" : "type"}[${show(shower, type.item)}]`;
    case TypeKind.TypeVar:
    case TypeKind.TypeVarTuple:
      return variableName(shower, type);
    case TypeKind.ParamSpec: {
      const name = variableName(shower, type);
      if (type.flavor !== "bare") return `${name}.${type.flavor}`;
      return type.prefix.length === 0
        ? name
        : `Concatenate[${showList(
            shower,
            type.prefix.map((each) => each.type),
          )}, ${name}]`;
    }
    case TypeKind.Unpack:
      return `*${show(shower, type.item)}`;
    case TypeKind.Parameters:
      return callableArgument(shower, type) ?? `[${parameterList(shower, type.parameters)}]`;
    case TypeKind.Alias:
      return subscripted(shower, type.alias.name, type.args);
  }
}

/** Literals are gathered into one `Literal[...]`, and `None` goes last. */
function showUnion(shower: Shower, all: readonly Type[]): string {
  const items = all
    .filter((item) => item !== NONE)
    .slice(0, MAX_SHOWN_ITEMS)
    .map((item) => (item.kind === TypeKind.Literal && isSentinelClass(item.fallback.cls) ? item.fallback : item));
  const values = items.flatMap((item) =>
    item.kind === TypeKind.Literal ? [literalText(shower.cx, item, (cls) => className(shower, cls))] : [],
  );
  const parts = new Set<string>();
  for (const item of items) {
    const text = item.kind === TypeKind.Literal ? `Literal[${values.join(", ")}]` : show(shower, item);
    parts.add(text.startsWith("(") ? `(${text})` : text);
  }
  const hasNone = all.includes(NONE);
  const omitted = all.length - items.length - (hasNone ? 1 : 0);
  if (omitted > 0) parts.add(`... ${omitted} more`);
  if (hasNone) parts.add("None");
  return [...parts].join(" | ");
}

function showTypedDict(shower: Shower, type: TypedDictType): string {
  if (type.ownShape === undefined || !isAnonymousTypedDict(type)) return show(shower, type.fallback);
  const items = type.ownShape.items.map((item) => {
    const value = item.isRequired ? show(shower, item.type) : `NotRequired[${show(shower, item.type)}]`;
    return `${pythonRepr(item.name)}: ${item.isReadOnly ? `ReadOnly[${value}]` : value}`;
  });
  return `TypedDict[{${items.join(", ")}}]`;
}

function showFunction(shower: Shower, type: FunctionLike): string {
  const { constructs, variables } = signaturesOf(type)[0];
  if (constructs !== undefined) {
    const isBare = constructs.kind === TypeKind.Instance && variables.length > 0;
    return `type[${isBare ? className(shower, constructs.cls) : show(shower, constructs)}]`;
  }
  if (type.kind === TypeKind.Overloaded)
    return `Overload[${type.items.map((item) => signature(shower, item)).join(", ")}]`;
  const argument = callableArgument(shower, type);
  return argument === undefined ? signature(shower, type) : `Callable[${argument}, ${result(shower, type)}]`;
}

/** The first argument of `Callable[...]`, if the parameters can be written that way. */
function callableArgument(shower: Shower, list: ParameterList): string | undefined {
  const paramSpec = paramSpecOfCallable(list);
  const isOpen = paramSpec !== undefined || (list.isEllipsis && hasGradualTail(list.parameters));
  const fixed = isOpen ? list.parameters.slice(0, -2) : list.parameters;
  const isPlain = (each: Parameter): boolean =>
    each.kind === ParameterKind.PositionalOnly
      ? !each.hasDefault
      : each.kind === ParameterKind.Star && each.type.kind === TypeKind.Unpack;
  if (!fixed.every(isPlain)) return undefined;
  const types = showList(
    shower,
    fixed.map((each) => each.type),
  );
  if (!isOpen) return `[${types}]`;
  const tail = paramSpec === undefined ? "..." : variableName(shower, paramSpec);
  return fixed.length === 0 ? tail : `Concatenate[${types}, ${tail}]`;
}

function result(shower: Shower, { guard, returns }: CallableType): string {
  return guard === undefined
    ? show(shower, returns)
    : `${guard.isTypeIs ? "TypeIs" : "TypeGuard"}[${show(shower, guard.type)}]`;
}

function signature(shower: Shower, type: CallableType): string {
  return `(${parameterList(shower, type.parameters)}) -> ${result(shower, type)}`;
}

function parameterList(shower: Shower, parameters: readonly Parameter[]): string {
  const parts: string[] = [];
  for (const [index, { kind, name, type, hasDefault }] of parameters.entries()) {
    const before = parameters[index - 1];
    if (kind === ParameterKind.KeywordOnly && (before === undefined || isPositional(before))) parts.push("*");
    const label =
      kind === ParameterKind.Star
        ? `*${name ?? "args"}`
        : kind === ParameterKind.DoubleStar
          ? `**${name ?? "kwargs"}`
          : name;
    const isUnpackedDict = kind === ParameterKind.DoubleStar && type.kind === TypeKind.Unpack;
    const annotation = isUnpackedDict ? `Unpack[${show(shower, type.item)}]` : show(shower, type);
    parts.push(`${label === undefined ? "" : `${label}: `}${annotation}${hasDefault ? " = ..." : ""}`);
    const isLastPositionalOnly = kind === ParameterKind.PositionalOnly && parameters[index + 1]?.kind !== kind;
    if (isLastPositionalOnly && name !== undefined) parts.push("/");
  }
  return parts.join(", ");
}
