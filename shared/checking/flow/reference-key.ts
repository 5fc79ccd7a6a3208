// Keys for the expressions that can be narrowed: a symbol's id, then one step for each attribute or constant index.

import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type SymbolHandle } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { resolveName } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Checker } from "../checker";
import type { ReferenceKey } from "./flow";

/** Can't occur in a name, and `JSON.stringify` escapes it in a string index. */
const STEP = "\n";

export function symbolKey(symbol: SymbolHandle): ReferenceKey {
  return `${symbol.id}`;
}

export function referenceKey(c: Checker, node: Expression): ReferenceKey | undefined {
  let steps = "";
  for (let part = node; ; ) {
    if (part.kind === NodeKind.Attribute) {
      steps = `${STEP}${part.name.id}${steps}`;
      part = part.value;
    } else if (part.kind === NodeKind.Subscript) {
      const index = constantKey(c, part.index);
      if (index === undefined) return undefined;
      steps = `${STEP}[${index}${steps}`;
      part = part.value;
    } else if (part.kind === NodeKind.Walrus) {
      part = part.target;
    } else {
      const symbol = part.kind === NodeKind.Name ? lookupName(c.scope, part) : undefined;
      return symbol === undefined ? undefined : symbolKey(symbol) + steps;
    }
  }
}

/** The key of `a`, given that of `a.b` or `a[0]`. */
export function receiverKey(key: ReferenceKey): ReferenceKey | undefined {
  const end = key.lastIndexOf(STEP);
  return end < 0 ? undefined : key.slice(0, end);
}

export function isBuiltOn(key: ReferenceKey, receiver: ReferenceKey): boolean {
  return key.length > receiver.length && key[receiver.length] === STEP && key.startsWith(receiver);
}

/** The name that a reference ends in. Everything else shares the empty name. */
export function lastNameOf(node: Expression): string {
  switch (node.kind) {
    case NodeKind.Name:
      return node.id;
    case NodeKind.Attribute:
      return node.name.id;
    case NodeKind.Walrus:
      return node.target.id;
    default:
      return "";
  }
}

function constantKey(c: Checker, index: Expression): string | undefined {
  switch (index.kind) {
    case NodeKind.Int:
    case NodeKind.Float:
      return `${index.value}`;
    case NodeKind.Str:
      return JSON.stringify(index.value);
    case NodeKind.Bytes:
      return `b${JSON.stringify(index.value)}`;
    case NodeKind.Unary: {
      const operand = constantKey(c, index.operand);
      return operand === undefined ? undefined : index.operator + operand;
    }
    case NodeKind.Tuple: {
      const items = index.items.map((item) => constantKey(c, item));
      return items.includes(undefined) ? undefined : `(${items.join()})`;
    }
    case NodeKind.Name:
      return finalConstantKey(c, index);
    default:
      return undefined;
  }
}

/** A `Final` name for a number or a string indexes as that constant does. */
function finalConstantKey(c: Checker, name: NameExpr): string | undefined {
  const symbol = resolveName(c.scope, name);
  if (symbol?.kind !== ReferentKind.Symbol || meaningOf(symbol) !== SymbolMeaning.Variable) return undefined;
  if (!variableInfo(symbol).isFinal) return undefined;
  const [declaration] = declarationsOf(symbol);
  const value = declaration?.kind === DeclarationKind.Variable ? declaration.value : undefined;
  return value?.kind === NodeKind.Int || value?.kind === NodeKind.Str ? constantKey(c, value) : undefined;
}
