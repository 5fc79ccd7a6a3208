// Types as `reveal_type` prints them, which is mypy's notation to the letter.

import { isAtLeastPython } from "../../project/options";
import { ParameterKind } from "../../syntax/tree";
import { isObjectType } from "../builtins";
import { ClassHandle, isSentinelClass } from "../class-handle";
import type { TypeContext } from "../context";
import { NONE } from "../create";
import { properType } from "../shapes/aliases";
import { isPositional } from "../shapes/signatures";
import { isPlainTuple } from "../shapes/tuples";
import { isAnonymousTypedDict, isClosedShape, typedDictShape } from "../shapes/typed-dicts";
import type { CallableType, Instance, Parameter, Type, TypedDictType, TypeVariable } from "../type";
import { TypeKind } from "../type";
import { literalText, pythonRepr } from "./literal-text";

interface Printer {
  readonly cx: TypeContext;
  /** The recursive types being printed. Each prints as `...` inside itself. */
  readonly open: unknown[];
  /** Whether to use the longer notation of the releases without the rule `shortRevealedTypes`. */
  readonly isLong: boolean;
  /** Where a variable stands among those of its function, or -1. */
  readonly placeInFunction: (variable: TypeVariable) => number;
}

export function printType(cx: TypeContext, type: Type, placeInFunction: Printer["placeInFunction"] = () => -1): string {
  return print({ cx, open: [], isLong: !cx.options.rules.shortRevealedTypes, placeInFunction }, type);
}

function qualifiedName({ isLong }: Printer, cls: ClassHandle): string {
  return cls.module.fullName === "builtins" && !isLong ? cls.name : cls.fullName;
}

/** The long notation counts a class's variables from 1 and a function's from -1. `Self` is 0. */
function variableNumber({ cx, isLong, placeInFunction }: Printer, variable: TypeVariable): string {
  if (!isLong) return "";
  const { owner, variableId, symbol } = variable;
  if (symbol === undefined) return "`0";
  if (!(owner instanceof ClassHandle)) return `\`-${Math.max(placeInFunction(variable), 0) + 1}`;
  return `\`${cx.facts.typeParameters(owner).findIndex((each) => each.variableId === variableId) + 1}`;
}

function printUnion(printer: Printer, items: readonly Type[]): string {
  const { cx, isLong } = printer;
  if (isLong && !isAtLeastPython(cx.options, 3, 10)) return `Union[${printList(printer, items)}]`;
  const isWrapped = (item: Type): boolean => !isLong && properType(cx, item).kind === TypeKind.Callable;
  return items.map((item) => (isWrapped(item) ? `(${print(printer, item)})` : print(printer, item))).join(" | ");
}

function printList(printer: Printer, types: readonly Type[]): string {
  return types.map((type) => print(printer, type)).join(", ");
}

function once(printer: Printer, identity: unknown, text: () => string): string {
  if (printer.open.includes(identity)) return "...";
  printer.open.push(identity);
  const printed = text();
  printer.open.pop();
  return printed;
}

function print(printer: Printer, type: Type): string {
  const { cx } = printer;
  switch (type.kind) {
    case TypeKind.Any:
      return type.written === undefined ? "Any" : `${type.written}?`;
    case TypeKind.None:
      return "None";
    case TypeKind.Never:
      return "Never";
    case TypeKind.Erased:
      return "<Erased>";
    case TypeKind.Instance:
      return isSentinelClass(type.cls) ? type.cls.name : printInstance(printer, type);
    case TypeKind.Literal:
      if (isSentinelClass(type.fallback.cls)) return type.fallback.cls.name;
      return `Literal[${literalText(cx, type, (cls) => qualifiedName(printer, cls))}]`;
    case TypeKind.Union:
      return printUnion(printer, type.items);
    case TypeKind.Tuple: {
      const items = printList(printer, type.items) || "()";
      return isPlainTuple(type) ? `tuple[${items}]` : `tuple[${items}, fallback=${print(printer, type.fallback)}]`;
    }
    case TypeKind.TypedDict:
      return printTypedDict(printer, type);
    case TypeKind.Callable:
      return printCallable(printer, type);
    case TypeKind.Overloaded:
      return `Overload(${printList(printer, type.items)})`;
    case TypeKind.TypeOf:
      return `${type.isTypeForm ? "TypeForm" : "type"}[${print(printer, type.item)}]`;
    case TypeKind.TypeVar:
    case TypeKind.TypeVarTuple:
      return type.name + variableNumber(printer, type) + (printer.isLong ? printDefault(printer, type) : "");
    case TypeKind.ParamSpec:
      if (type.flavor !== "bare") return `${type.name}.${type.flavor}${variableNumber(printer, type)}`;
      if (type.prefix.length === 0) return type.name + variableNumber(printer, type);
      return `[${printList(
        printer,
        type.prefix.map((each) => each.type),
      )}, **${type.name}${variableNumber(printer, type)}]`;
    case TypeKind.Unpack:
      return printer.isLong ? `Unpack[${print(printer, type.item)}]` : `*${print(printer, type.item)}`;
    case TypeKind.Parameters:
      return type.isEllipsis && type.parameters.length === 2 ? "..." : `[${printParameters(printer, type.parameters)}]`;
    case TypeKind.Alias:
      return once(printer, type.alias, () => print(printer, properType(cx, type)));
  }
}

function printInstance(printer: Printer, type: Instance): string {
  const { cls, args, knownValue } = type;
  if (knownValue !== undefined && args.length === 0) return `${print(printer, knownValue)}?`;
  const name = qualifiedName(printer, cls);
  if (args.length > 0) return `${name}[${printList(printer, args)}${cls.fullName === "builtins.tuple" ? ", ..." : ""}]`;
  const parameters = printer.cx.facts.typeParameters(cls);
  return parameters.length === 1 && parameters[0].kind === TypeKind.TypeVarTuple ? `${name}[()]` : name;
}

function printTypedDict(printer: Printer, type: TypedDictType): string {
  const isAnonymous = isAnonymousTypedDict(type);
  const shape = typedDictShape(printer.cx, type);
  const text = (): string => {
    const items = shape.items.map(
      (item) =>
        `${pythonRepr(item.name)}${item.isRequired ? "" : "?"}${item.isReadOnly ? "=" : ""}: ${print(printer, item.type)}`,
    );
    const extra =
      shape.extraItems &&
      (isClosedShape(shape) ? ", closed=True" : `, extra_items=${print(printer, shape.extraItems.type)}`);
    const { fullName } = type.fallback.cls;
    return `TypedDict(${isAnonymous ? "" : `${printer.isLong ? pythonRepr(fullName) : fullName}, `}{${items.join(", ")}}${extra ?? ""})`;
  };
  return isAnonymous ? text() : once(printer, type.fallback.cls, text);
}

function printParameters(printer: Printer, parameters: readonly Parameter[]): string {
  const parts: string[] = [];
  let isPastStar = false;
  for (const parameter of parameters) {
    const { kind, type } = parameter;
    if (kind === ParameterKind.KeywordOnly && !isPastStar) parts.push("*");
    isPastStar ||= !isPositional(parameter);
    const stars = kind === ParameterKind.Star ? "*" : kind === ParameterKind.DoubleStar ? "**" : "";
    const name = printedName(printer, parameter);
    const unpacking = kind === ParameterKind.DoubleStar && type.kind === TypeKind.Unpack && !printer.isLong ? "*" : "";
    const text =
      type.kind === TypeKind.ParamSpec && stars !== ""
        ? print({ ...printer, isLong: false }, type)
        : print(printer, type);
    parts.push(
      `${stars}${name === undefined ? "" : `${name}: `}${unpacking}${text}${parameter.hasDefault ? " =" : ""}`,
    );
  }
  return parts.join(", ");
}

function printedName({ isLong }: Printer, { kind, name, type }: Parameter): string | undefined {
  if (kind === ParameterKind.PositionalOnly || type.kind === TypeKind.ParamSpec) return undefined;
  if (name !== undefined || isLong || type.kind !== TypeKind.Unpack) return name;
  return kind === ParameterKind.Star ? "args" : "kwargs";
}

function printCallable(printer: Printer, type: CallableType): string {
  const { variables, parameters, returns, guard } = type;
  const generic =
    variables.length === 0 ? "" : `[${variables.map((variable) => printDeclaration(printer, variable)).join(", ")}] `;
  const head = `def ${generic}(${printParameters(printer, parameters)})`;
  if (guard !== undefined)
    return `${head} -> ${guard.isTypeIs ? "TypeIs" : "TypeGuard"}[${print(printer, guard.type)}]`;
  return returns === NONE ? head : `${head} -> ${print(printer, returns)}`;
}

function printDefault(printer: Printer, variable: TypeVariable): string {
  return variable.default === undefined ? "" : ` = ${print(printer, variable.default)}`;
}

function printDeclaration(printer: Printer, variable: TypeVariable): string {
  const byDefault = printDefault(printer, variable);
  if (variable.kind !== TypeKind.TypeVar) return variable.name + byDefault;
  if (variable.values.length > 0) return `${variable.name} in (${printList(printer, variable.values)})`;
  return `${variable.name}${isObjectType(variable.upperBound) ? "" : ` <: ${print(printer, variable.upperBound)}`}${byDefault}`;
}
