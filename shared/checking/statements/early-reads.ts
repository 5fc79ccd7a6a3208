// Until the assignment that completes its type, a variable that starts as `None` is only `None`. Where mypy checks
// functions in the order of their text, that holds for whole functions too:
//
//     client = None
//     def current() -> Client:
//         return client        # `None` here
//     def connect() -> None:
//         global client
//         if client is None:   # and here
//             client = Client()    # `Client | None` from here on

import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf, functionSyntax } from "../../names/syntax-access";
import type { Node } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isExpression, walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { NONE } from "../../types/create";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { leafTargets } from "../flow/closures";
import { runToCompletion } from "../inference";
import { isInferredVariable } from "./variables";

/** The functions that the top level came to while a variable was only `None`. */
export interface EarlyReaders {
  readonly passed: Scope[];
  /** The function that gave the variable its type, if one did. */
  completer: Scope | undefined;
  /** Whether that function stands above the `None`, and so had its turn after all the others. */
  isCompletedLast: boolean;
}

/** What a read gives in the function being checked, of a global or class variable whose final type is `type`. */
export function asSeenHere(c: Checker, symbol: SymbolHandle, type: Type, read: Span): Type {
  const { target } = c.scope;
  if (type.kind !== TypeKind.Union || symbol.module !== c.module || target.kind !== ScopeKind.Function) return type;
  if (symbol.binder.target.kind !== ScopeKind.Module || !isInferredVariable(symbol)) return type;
  const readers = earlyReaders(symbol);
  if (readers === undefined) return type;
  if (readers.completer === target) return isBefore(read, completionIn(target, symbol.name)) ? NONE : type;
  const keepsOrder = !c.options.rules.functionsAreCheckedLast || readers.isCompletedLast;
  return keepsOrder && readers.passed.includes(target) ? NONE : type;
}

const earlyReaders = defineQuery(
  "early readers",
  (symbol: SymbolHandle): EarlyReaders | undefined => {
    const [first] = declarationsOf(symbol);
    if (first.kind !== DeclarationKind.Variable || first.value?.kind !== NodeKind.None || !first.statement) return;
    return runToCompletion(symbol, first.statement).flow.earlyReaders?.get(symbol);
  },
  { onCycle: () => undefined },
);

interface Completion {
  readonly target: Span;
  /** The end of the statement, or the start of the loop that brings its value round again. */
  readonly offset: number;
}

function isMention(node: Node, name: string): boolean {
  return node.kind === NodeKind.Name ? node.id === name : node.kind === NodeKind.Attribute && node.name.id === name;
}

/** The function's first assignment to the name of more than `None`. */
function completionIn(definition: Scope, name: string): Completion | undefined {
  let loop: Node | undefined;
  let completion: Completion | undefined;
  walk(functionSyntax(definition), (node) => {
    if (loop !== undefined && node.start >= loop.end) loop = undefined;
    if (node.kind === NodeKind.For || node.kind === NodeKind.While) loop ??= node;
    if (node.kind === NodeKind.Assign && node.value?.kind !== NodeKind.None) {
      const target = node.targets.flatMap(leafTargets).find((each) => isMention(each, name));
      completion ??= target && { target, offset: loop?.start ?? node.end };
    }
    return completion === undefined && !isExpression(node);
  });
  return completion;
}

function isBefore(read: Span, completion: Completion | undefined): boolean {
  if (completion === undefined) return false;
  const { target, offset } = completion;
  return read.start < offset && (read.start < target.start || read.end > target.end);
}

/** Such a function waits for the variable's definition, so if that is further down it comes too late to complete it. */
export function readsBeforeAssigning(definition: Scope, name: string): boolean {
  const completion = completionIn(definition, name);
  let reads = false;
  walk(functionSyntax(definition), (node) => {
    reads ||= isMention(node, name) && isBefore(node, completion);
    return !reads && node.kind !== NodeKind.Global;
  });
  return reads;
}

function readersOf({ flow }: Checker, symbol: SymbolHandle): EarlyReaders {
  flow.earlyReaders ??= new Map();
  const readers = flow.earlyReaders.get(symbol) ?? { passed: [], completer: undefined, isCompletedLast: false };
  flow.earlyReaders.set(symbol, readers);
  return readers;
}

export function notePassedFunction(c: Checker, definition: Scope): void {
  for (const { symbol, isOpen } of c.flow.partials.values()) if (isOpen) readersOf(c, symbol).passed.push(definition);
}

export function noteCompleter(c: Checker, symbol: SymbolHandle, definition: Scope, isLast: boolean): void {
  const readers = readersOf(c, symbol);
  readers.completer = definition;
  readers.isCompletedLast = isLast;
}
