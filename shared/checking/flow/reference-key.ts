// Keys for the expressions that can be narrowed: a symbol, then one step for each attribute or constant index.

import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { DeclarationKind } from "../../names/declaration";
import { nextHandleId, ReferentKind } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { resolveName } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Checker } from "../checker";
import type { ReferenceKey } from "./flow";

/** Real references have a few steps, and each step is a level of recursion. */
export const MAX_REFERENCE_STEPS = 500;

export function referenceKey(c: Checker, node: Expression): ReferenceKey | undefined {
  return keyOf(c, node, true, 0);
}

/** Absent also where no key has been made, so that nothing can be known of the reference. */
export function existingKey(c: Checker, node: Expression): ReferenceKey | undefined {
  return keyOf(c, node, false, 0);
}

function keyOf(c: Checker, node: Expression, creates: boolean, depth: number): ReferenceKey | undefined {
  if (node.kind === NodeKind.Name) return lookupName(c.scope, node);
  if (node.kind === NodeKind.Walrus) return lookupName(c.scope, node.target);
  if ((node.kind !== NodeKind.Attribute && node.kind !== NodeKind.Subscript) || depth === MAX_REFERENCE_STEPS)
    return undefined;
  const receiver = keyOf(c, node.value, creates, depth + 1);
  if (receiver === undefined || (receiver.steps === undefined && !creates)) return undefined;
  const step = node.kind === NodeKind.Attribute ? node.name.id : indexStep(c, node.index);
  if (step === undefined) return undefined;
  let key = receiver.steps?.get(step);
  if (key === undefined && creates) {
    key = { id: nextHandleId(), receiver, steps: undefined };
    receiver.steps = (receiver.steps ?? new Map()).set(step, key);
  }
  return key;
}

function indexStep(c: Checker, index: Expression): string | undefined {
  const constant = constantKey(c, index);
  return constant === undefined ? undefined : `[${constant}`;
}

export function isBuiltOn(key: ReferenceKey, receiver: ReferenceKey): boolean {
  for (let part = key.receiver; part !== undefined; part = part.receiver) if (part === receiver) return true;
  return false;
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
