// Types as `reveal_type` prints them, which is mypy's notation to the letter.

import { ParameterKind } from "../../syntax/tree";
import { isObjectType } from "../builtins";
import type { ClassHandle } from "../class-handle";
import { isSentinelClass } from "../class-handle";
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
}

export function printType(cx: TypeContext, type: Type): string {
  return print({ cx, open: [] }, type);
}

function qualifiedName(cls: ClassHandle): string {
  return cls.module.fullName === "builtins" ? cls.name : cls.fullName;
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
      return `Literal[${literalText(cx, type, qualifiedName)}]`;
    case TypeKind.Union:
      return type.items
        .map((item) =>
          properType(cx, item).kind === TypeKind.Callable ? `(${print(printer, item)})` : print(printer, item),
        )
        .join(" | ");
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
      return type.name;
    case TypeKind.ParamSpec:
      if (type.flavor !== "bare") return `${type.name}.${type.flavor}`;
      if (type.prefix.length === 0) return type.name;
      return `[${printList(
        printer,
        type.prefix.map((each) => each.type),
      )}, **${type.name}]`;
    case TypeKind.Unpack:
      return `*${print(printer, type.item)}`;
    case TypeKind.Parameters:
      return type.isEllipsis && type.parameters.length === 2 ? "..." : `[${printParameters(printer, type.parameters)}]`;
    case TypeKind.Alias:
      return once(printer, type.alias, () => print(printer, properType(cx, type)));
  }
}

function printInstance(printer: Printer, type: Instance): string {
  const { cls, args, knownValue } = type;
  if (knownValue !== undefined && args.length === 0) return `${print(printer, knownValue)}?`;
  const name = qualifiedName(cls);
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
    return `TypedDict(${isAnonymous ? "" : `${type.fallback.cls.fullName}, `}{${items.join(", ")}}${extra ?? ""})`;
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
    const name = printedName(parameter);
    const unpacking = kind === ParameterKind.DoubleStar && type.kind === TypeKind.Unpack ? "*" : "";
    parts.push(
      `${stars}${name === undefined ? "" : `${name}: `}${unpacking}${print(printer, type)}${parameter.hasDefault ? " =" : ""}`,
    );
  }
  return parts.join(", ");
}

function printedName({ kind, name, type }: Parameter): string | undefined {
  if (kind === ParameterKind.PositionalOnly || type.kind === TypeKind.ParamSpec) return undefined;
  if (name !== undefined || type.kind !== TypeKind.Unpack) return name;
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

function printDeclaration(printer: Printer, variable: TypeVariable): string {
  const byDefault = variable.default === undefined ? "" : ` = ${print(printer, variable.default)}`;
  if (variable.kind !== TypeKind.TypeVar) return variable.name + byDefault;
  if (variable.values.length > 0) return `${variable.name} in (${printList(printer, variable.values)})`;
  return `${variable.name}${isObjectType(variable.upperBound) ? "" : ` <: ${print(printer, variable.upperBound)}`}${byDefault}`;
}
