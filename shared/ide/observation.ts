import type { Checker, PassObserver } from "../checking/checker";
import type { SymbolHandle } from "../names/handles";
import type { Expression } from "../syntax/tree";
import type { Span } from "../text/span";
import type { CallableType, Type } from "../types/type";

/** What a pass saw last of each node. */
export class Observation implements PassObserver {
  readonly types: Map<Expression, Type> = new Map();
  readonly expected: Map<Expression, Type> = new Map();
  readonly signatures: Map<Span, CallableType> = new Map();

  expression(_checker: Checker, node: Expression, type: Type, expected: Type | undefined): Type {
    this.types.set(node, type);
    if (expected !== undefined) this.expected.set(node, expected);
    return type;
  }

  assigned(_checker: Checker, target: Expression, type: Type): void {
    this.types.set(target, type);
  }

  parameter(_checker: Checker, _symbol: SymbolHandle, type: Type): Type {
    return type;
  }

  called(_checker: Checker, node: Span, signature: CallableType): void {
    this.signatures.set(node, signature);
  }

  unreachable(): void {}
}
