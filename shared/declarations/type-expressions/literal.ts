import { invalidLiteralArgument } from "../../diagnostics/messages/type-expressions";
import type { Expression, SubscriptExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { boolType, intType, namedInstance, strType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { ERROR_ANY, instanceOf, literalOf, NONE, unionOf } from "../../types/create";
import type { LiteralType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { enumMembers } from "../classes/enum";
import { classHierarchy } from "../classes/hierarchy";
import { sentinelType } from "../classes/sentinel";
import { meaningOf, SymbolMeaning } from "../meaning";
import { specialFormOf } from "../special-forms";
import { headOf, isReference, unionOperands } from "../syntax-shapes";
import { classNamedBy, resolveTypeName, resolveTypeSymbol } from "../type-names";
import { evaluateType } from "./evaluate";
import type { TypeSite } from "./site";
import { isRejected, rejectType, siteContext } from "./site";

/** `Literal[...]`. One invalid argument makes the whole of it `Any`. */
export function evaluateLiteral(args: readonly Expression[], site: TypeSite): Type {
  const items: Type[] = [];
  for (const argument of args) {
    const item = writtenLiteral(siteContext(site), argument) ?? namedLiteral(argument, site);
    if (item.kind === TypeKind.Any) return item;
    items.push(item);
  }
  return unionOf(items);
}

/** The literal type of `1`, `-1`, `"a"`, `b"a"`, `True` or `False`. */
export function writtenLiteral(cx: TypeContext, node: Expression): LiteralType | undefined {
  switch (node.kind) {
    case NodeKind.Str:
      return literalOf(node.value, strType(cx));
    case NodeKind.Int:
      return literalOf(node.value, intType(cx));
    case NodeKind.True:
    case NodeKind.False:
      return literalOf(node.kind === NodeKind.True, boolType(cx));
    case NodeKind.Bytes:
      return literalOf(node.value, namedInstance(cx, "builtins.bytes"));
    case NodeKind.Unary: {
      if (node.operand.kind !== NodeKind.Int || (node.operator !== "-" && node.operator !== "+")) return undefined;
      const { value } = node.operand;
      return literalOf(node.operator === "+" || value === 0 ? value : -value, intType(cx));
    }
    default:
      return undefined;
  }
}

function namedLiteral(node: Expression, site: TypeSite): Type {
  if (node.kind === NodeKind.None) return NONE;
  if (node.kind === NodeKind.Binary && node.operator === "|" && !siteContext(site).options.rules.strictTypeExpressions)
    return evaluateLiteral(unionOperands(node), site);
  if (!isReference(headOf(node))) return rejectType(site, node, invalidLiteralArgument());
  const member = enumMemberLiteral(node, site);
  if (member !== undefined) return member;
  const symbol = resolveTypeSymbol(site.scope, headOf(node), site.header);
  const meaning = symbol && meaningOf(symbol);
  const sentinel = symbol && meaning === SymbolMeaning.Variable ? sentinelType(symbol) : undefined;
  if (sentinel !== undefined) return sentinel;
  if (meaning === SymbolMeaning.Variable || meaning === SymbolMeaning.TypeVariable) {
    return rejectType(site, node, invalidLiteralArgument());
  }
  const type = evaluateType(node, site);
  if (isRejected(type)) return ERROR_ANY;
  const items = type.kind === TypeKind.Union ? type.items : [type];
  const isLiteral = items.every((item) => item.kind === TypeKind.Literal || item.kind === TypeKind.None);
  return isLiteral ? type : rejectType(site, node, invalidLiteralArgument());
}

function enumMemberLiteral(node: Expression, site: TypeSite): LiteralType | undefined {
  if (node.kind !== NodeKind.Attribute) return undefined;
  const cls = classNamedBy(resolveTypeName(site.scope, node.value, site.header));
  if (cls === undefined || !classHierarchy(cls).isEnum) return undefined;
  const name = node.name.id;
  return enumMembers(cls).includes(name) ? literalOf(name, instanceOf(cls)) : undefined;
}

/** The specification rules out `Literal[(1, 2)]`, though at run time it is the same as `Literal[1, 2]`. */
export function checkParenthesizedLiteral({ value, index }: SubscriptExpr, site: TypeSite): void {
  if (index.kind !== NodeKind.Tuple || !index.parenthesized || !siteContext(site).options.rules.strictTypeExpressions)
    return;
  if (specialFormOf(resolveTypeName(site.scope, value, site.header)) === "Literal")
    site.report(index, invalidLiteralArgument());
}
