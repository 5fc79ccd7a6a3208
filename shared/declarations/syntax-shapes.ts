// Small questions about the syntax of declarations.

import { optionsOf } from "../names/fingerprints";
import type { Module, Scope } from "../names/handles";
import { isAtLeastPython } from "../project/options";
import { parseForwardReference } from "../syntax/parse";
import { dottedName } from "../syntax/shapes";
import type { Argument, AttributeExpr, Expression, NameExpr } from "../syntax/tree";
import { ArgumentKind, NodeKind } from "../syntax/tree";
import { specialFormOf } from "./special-forms";
import { resolveTypeName } from "./type-names";

export function isReference(node: Expression): node is NameExpr | AttributeExpr {
  return node.kind === NodeKind.Name || node.kind === NodeKind.Attribute;
}

/** `C` in both `C` and `C[int]`. */
export function headOf(node: Expression): Expression {
  return node.kind === NodeKind.Subscript ? node.value : node;
}

/** `A` and `B` in `C[A, B]`. */
export function indexItems(index: Expression): readonly Expression[] {
  return index.kind === NodeKind.Tuple ? index.items : [index];
}

export function subscriptItems(node: Expression): readonly Expression[] {
  return node.kind === NodeKind.Subscript ? indexItems(node.index) : [];
}

/** The operands of `A | B | C`, from left to right. */
export function unionOperands(node: Expression): Expression[] {
  const operands: Expression[] = [];
  let rest = node;
  for (; rest.kind === NodeKind.Binary && rest.operator === "|"; rest = rest.left) operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}

/** The expression inside any quotes. A string that doesn't parse stays as it is. */
export function unquoted(node: Expression): Expression {
  const inner = node.kind === NodeKind.Str ? parseForwardReference(node) : undefined;
  return inner === undefined ? node : unquoted(inner);
}

export function displayItems(node: Expression | undefined): readonly Expression[] | undefined {
  return node?.kind === NodeKind.List || node?.kind === NodeKind.Tuple ? node.items : undefined;
}

export function keywordValue(args: readonly Argument[], name: string): Expression | undefined {
  return args.find((argument) => argument.name?.id === name)?.value;
}

export function positionalValues(args: readonly Argument[]): Expression[] {
  return args.filter((argument) => argument.kind === ArgumentKind.Positional).map((argument) => argument.value);
}

export function writtenBoolean(node: Expression | undefined): boolean | undefined {
  return node?.kind === NodeKind.True ? true : node?.kind === NodeKind.False ? false : undefined;
}

/** The words of `"x, y z"`, as `namedtuple` and `Enum` read them. */
export function splitFieldNames(text: string): string[] {
  return text.split(/[\s,]+/).filter((name) => name !== "");
}

export function isDunderName(name: string): boolean {
  return name.length > 4 && name.startsWith("__") && name.endsWith("__");
}

/** `__x`, which Python mangles in a class and which once marked a positional-only parameter. */
export function isMangledName(name: string): boolean {
  return name.startsWith("__") && !name.endsWith("__");
}

/** Whether a value expression could be read as a type at all, whatever its names stand for. */
export function isTypeShaped(node: Expression, scope: Scope, isAnnotation = false): boolean {
  switch (node.kind) {
    case NodeKind.Name:
    case NodeKind.None:
    case NodeKind.True:
    case NodeKind.False:
    case NodeKind.Str:
    case NodeKind.Bytes:
    case NodeKind.Int:
    case NodeKind.Float:
    case NodeKind.Imaginary:
    case NodeKind.Ellipsis:
    case NodeKind.Invalid:
      return true;
    case NodeKind.Attribute:
      return dottedName(node) !== undefined;
    case NodeKind.Subscript: {
      if (dottedName(node.value) === undefined) return false;
      const isAnnotated = specialFormOf(resolveTypeName(scope, node.value)) === "Annotated";
      return subscriptItems(node)
        .slice(0, isAnnotated ? 1 : undefined)
        .every((item) => isTypeShaped(item, scope, isAnnotation));
    }
    case NodeKind.Binary:
      if (node.operator !== "|" || (!isAnnotation && lacksUnionOperator(scope.module))) return false;
      return unionOperands(node).every((operand) => isTypeShaped(operand, scope, isAnnotation));
    case NodeKind.Unary:
      return (node.operator === "-" || node.operator === "+") && node.operand.kind === NodeKind.Int;
    case NodeKind.List:
      return node.items.every((item) => item.kind === NodeKind.Call || isTypeShaped(item, scope, isAnnotation));
    case NodeKind.Starred:
      return isTypeShaped(node.value, scope, isAnnotation);
    case NodeKind.Dict:
      return node.entries.length > 0 && node.entries.every(({ key }) => key === undefined || key.kind === NodeKind.Str);
    default:
      return false;
  }
}

/** Whether `int | None` fails when the module is run. */
export function lacksUnionOperator(module: Module): boolean {
  return !module.isStub && !isAtLeastPython(optionsOf(module), 3, 10);
}
