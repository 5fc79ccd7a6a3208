// What goes into a call and what comes out. Operators, decorators and displays make calls too, without a `CallExpr`.

import type { Message } from "../../diagnostics/diagnostic";
import { ArgumentKind, type CallExpr, type Expression } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { Type } from "../../types/type";

export interface CallArgument {
  readonly kind: ArgumentKind;
  readonly name: string | undefined;
  /** Where a wrong type is reported. */
  readonly at: Span;
  readonly node: Expression | undefined;
  /** Where there is no node. */
  readonly type: Type | undefined;
}

export interface CallResult {
  readonly returns: Type;
  /** The signature chosen, with its type variables solved. */
  readonly callee: Type;
}

export interface CallSettings {
  readonly expected?: Type;
  readonly node?: CallExpr;
  readonly receiver?: Type;
  /** The function, class or `Class.method` that is called, for plugins. */
  readonly fullName?: string;
  /** Replaces the `arg-type` message, as for list items and operators. `index` counts the arguments from 0. */
  readonly mismatch?: (index: number, actual: string, expected: string) => Message;
  /** A call through an operator, whose failure to match an overload has the code `operator`. */
  readonly isOperator?: boolean;
}

export function argumentOf(node: Expression): CallArgument {
  return { kind: ArgumentKind.Positional, name: undefined, at: node, node, type: undefined };
}

export function typedArgument(type: Type, at: Span): CallArgument {
  return { kind: ArgumentKind.Positional, name: undefined, at, node: undefined, type };
}

export function argumentsOf(node: CallExpr): CallArgument[] {
  return node.args.map(({ kind, name, value }) => ({ kind, name: name?.id, at: value, node: value, type: undefined }));
}
