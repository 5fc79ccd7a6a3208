// `allow_redefinition_old`: an assignment may start a new variable of the same name. The syntax alone decides it.
//
//     port = "80"
//     print(port)
//     port = int(port)      a new variable: the old one has been used, and no path can see both
//
// The name's first binding must be in the same block, outside the body of any `try`. Nothing between the two may carry
// the old variable off: a `def` or `class`, which can capture it, or a jump in a loop that holds the block.

import { forEachOwnExpression } from "../../names/bindings";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind } from "../../names/handles";
import { forEachLiveBlock } from "../../names/static-conditions";
import { bodyOf, classBodyOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import type { Options } from "../../project/options";
import type { Block, Expression, NameExpr, ParameterNode, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { leafTargets } from "../flow/closures";

/** Where in its scope a statement stands. One object for each block. */
interface Place {
  /** The body of the innermost loop. */
  readonly loop: Block | undefined;
  readonly isInTry: boolean;
}

/** What a scope does with its names, in the order in which it runs. */
type Event =
  | { readonly kind: "use"; readonly name: string }
  | { readonly kind: "binding"; readonly name: string; readonly place: Place | undefined; readonly target?: NameExpr }
  | { readonly kind: "escape"; readonly affects: (place: Place) => boolean };

const redefinitionsCache = new WeakMap<Block, ReadonlySet<NameExpr>>();

/** Whether assigning to this target, in this scope, starts a new variable. */
export function isRedefinition(scope: Scope, target: NameExpr): boolean {
  const options = optionsOf(scope.module);
  if (!options.allowRedefinitionOld) return false;
  const body = statementsOf(scope);
  if (body === undefined) return false;

  let found = redefinitionsCache.get(body);
  if (found === undefined) {
    found = redefinitionsAmong(eventsOfScope(options, body, parametersOfScope(scope)));
    redefinitionsCache.set(body, found);
  }
  return found.has(target);
}

export function statementsOf(scope: Scope): Block | undefined {
  if (scope.kind === ScopeKind.Module) return topLevelOf(scope.module);
  if (scope.kind === ScopeKind.Class) return classBodyOf(scope);
  return scope.kind === ScopeKind.Function ? bodyOf(scope).statements() : undefined;
}

export function parametersOfScope(scope: Scope): readonly ParameterNode[] {
  return scope.kind === ScopeKind.Function ? functionSyntax(scope).parameters : [];
}

function redefinitionsAmong(events: readonly Event[]): Set<NameExpr> {
  const found = new Set<NameExpr>();
  /** For each name bound so far, the block that may still redefine it. */
  const homes = new Map<string, Place | undefined>();
  const used = new Set<string>();
  for (const event of events) {
    if (event.kind === "escape") {
      for (const [name, home] of homes) if (home && event.affects(home)) homes.set(name, undefined);
    } else if (event.kind === "binding" && !homes.has(event.name)) {
      homes.set(event.name, event.place?.isInTry ? undefined : event.place);
      used.delete(event.name);
    } else if (event.kind === "use" || event.place !== homes.get(event.name)) {
      // An assignment in another block is to the same variable, and so counts as a use.
      used.add(event.name);
    } else if (used.delete(event.name) && event.target) found.add(event.target);
  }
  return found;
}

function eventsOfScope(options: Options, body: Block, parameters: readonly ParameterNode[]): Event[] {
  const top: Place = { loop: undefined, isInTry: false };
  const events = parameters.map(
    ({ name }): Event => ({ kind: "binding", name: name.id, place: name.id === "self" ? undefined : top }),
  );
  const use = (root: Expression): void =>
    walk(root, (node) => {
      if (node.kind === NodeKind.Name) events.push({ kind: "use", name: node.id });
      return true;
    });
  const bind = (whole: Expression, place: Place): void => {
    for (const target of leafTargets(whole)) {
      if (target.kind === NodeKind.Name) events.push({ kind: "binding", name: target.id, place, target });
      // Among several targets, `_` is never going to be read.
      if (target.kind !== NodeKind.Name || (target !== whole && target.id === "_")) use(target);
    }
  };
  const visit = (block: Block, place: Place): void => {
    for (const statement of block) {
      for (const { read, bound = [] } of headerParts(statement)) {
        if (read) use(read);
        for (const target of bound) bind(target, place);
      }
      if (statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef) {
        events.push(
          { kind: "binding", name: statement.name.id, place: undefined },
          { kind: "escape", affects: () => true },
        );
      } else if (statement.kind === NodeKind.Break || statement.kind === NodeKind.Continue) {
        events.push({ kind: "escape", affects: ({ loop }) => loop !== undefined && loop === place.loop });
      } else {
        forEachLiveBlock(statement, options, (inner) => {
          const innerPlace = placeOfBlock(statement, inner, place);
          const handler =
            statement.kind === NodeKind.Try ? statement.handlers.find(({ body }) => body === inner) : undefined;
          if (handler?.name) bind(handler.name, innerPlace);
          visit(inner, innerPlace);
        });
      }
    }
  };
  visit(body, top);
  return events;
}

interface HeaderPart {
  readonly read?: Expression;
  readonly bound?: readonly Expression[];
}

/** What a statement evaluates and binds by itself, in order. */
function headerParts(statement: Statement): HeaderPart[] {
  switch (statement.kind) {
    case NodeKind.Assign:
      return [{ read: statement.value, bound: statement.targets }];
    case NodeKind.For:
      return [{ read: statement.iterable, bound: [statement.target] }, { read: statement.target }];
    case NodeKind.With:
      return statement.items.map(({ manager, target }) => ({ read: manager, bound: target && [target] }));
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.Try:
      return [];
    default: {
      const parts: HeaderPart[] = [];
      forEachOwnExpression(statement, (read) => parts.push({ read }));
      return parts;
    }
  }
}

function placeOfBlock(statement: Statement, block: Block, outer: Place): Place {
  const isLoop = statement.kind === NodeKind.For || statement.kind === NodeKind.While;
  return {
    loop: isLoop && block === statement.body ? block : outer.loop,
    isInTry: outer.isInTry || (statement.kind === NodeKind.Try && block === statement.body),
  };
}
