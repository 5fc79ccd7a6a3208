// `infer_return_types`: a call of a function without a return annotation gives the union of what its body returns.
// Errors follow from the result, so unlike the editor's guesses it is `Any` wherever any part of it is unknown.

import { classOfScope } from "../declarations/classes/handles";
import { functionInfo, hasTrivialBody } from "../declarations/functions/function-info";
import { defineQuery } from "../engine/query";
import { optionsOf } from "../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../names/handles";
import { bodyOf, functionSyntax } from "../names/syntax-access";
import type { Options } from "../project/options";
import type { Block, Expression, Node, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { walk } from "../syntax/walk";
import { instanceOf, NEVER, NONE } from "../types/create";
import { eraseKnownValues } from "../types/erase";
import { simplifiedUnion, unionItems } from "../types/shapes/unions";
import type { Type } from "../types/type";
import { TypeFlags, TypeKind } from "../types/type";
import type { Checker, PassObserver } from "./checker";
import { createChecker } from "./checker";
import { withUnknownsAsAny } from "./statements/assigned-value";
import { checkFunctionBody } from "./statements/function-body";

/** Visits the nodes of a block that run in its own scope. */
export function forEachOwnNode(block: Block, visit: (node: Node) => void): void {
  for (const statement of block) {
    walk(statement, (node) => {
      visit(node);
      return (
        node.kind !== NodeKind.FunctionDef &&
        node.kind !== NodeKind.ClassDef &&
        node.kind !== NodeKind.Lambda &&
        node.kind !== NodeKind.Comprehension
      );
    });
  }
}

export function hasInferableReturn(definition: Scope): boolean {
  if (definition.kind !== ScopeKind.Function || definition.module.isStub) return false;
  const { returns, signatureComment } = functionSyntax(definition);
  return returns === undefined && signatureComment === undefined;
}

/** `isExit` knows the simple statements, such as a call of `sys.exit`, that never finish. */
export function canFallOffEnd(block: Block, isExit?: (statement: Statement) => boolean): boolean {
  const canFall = (inner: Block): boolean => canFallOffEnd(inner, isExit);
  const last = block.at(-1);
  switch (last?.kind) {
    case NodeKind.Return:
    case NodeKind.Raise:
      return false;
    case NodeKind.If:
      return last.branches.some(({ body }) => canFall(body)) || canFall(last.orElse);
    case NodeKind.With:
      return canFall(last.body);
    case NodeKind.While:
      return last.test.kind !== NodeKind.True && last.test.kind !== NodeKind.Int;
    case NodeKind.Match:
      return last.cases.some(({ body }) => canFall(body));
    case NodeKind.Try:
      return (
        canFall(last.finalBody) &&
        (canFall([...last.body, ...last.orElse]) || last.handlers.some(({ body }) => canFall(body)))
      );
    default:
      return last === undefined || !isExit?.(last);
  }
}

const bodyOptions = new WeakMap<Options, Options>();

/** Untyped code is looked into, and gives a variable any type that it likes. */
export function optionsForUntypedBodies(module: Module): Options {
  const own = optionsOf(module);
  const options = bodyOptions.get(own) ?? {
    ...own,
    checkUntypedDefs: true,
    allowRedefinition: true,
    strictOptional: true,
  };
  bodyOptions.set(own, options);
  return options;
}

const inferredReturnType = defineQuery(
  "inferred return",
  (definition: Scope): Type | undefined => {
    const body = bodyOf(definition);
    if (hasTrivialBody(definition) || body.isGenerator() || functionInfo(definition).isAbstract) return undefined;
    const { target } = definition;
    const types = new Map<Expression, Type>();
    const ignore = (): void => undefined;
    const observer: PassObserver = {
      expression: (_, node, type) => types.set(node, type).get(node) ?? type,
      parameter: (_, _symbol, type) => type,
      assigned: ignore,
      called: ignore,
      unreachable: ignore,
    };
    const c = createChecker(target.parent ?? target, { observer, options: optionsForUntypedBodies(definition.module) });
    checkFunctionBody(c, target, functionSyntax(target));
    const returned: Type[] = [];
    forEachOwnNode(body.statements(), (node) => {
      if (node.kind === NodeKind.Return)
        returned.push(node.value === undefined ? NONE : (types.get(node.value) ?? NEVER));
    });
    const isExit = (statement: Statement): boolean =>
      statement.kind === NodeKind.ExpressionStatement
        ? types.get(statement.value) === NEVER
        : statement.kind === NodeKind.Assert && statement.test.kind === NodeKind.False;
    if (canFallOffEnd(body.statements(), isExit)) returned.push(NONE);
    const type = withUnknownsAsAny(c, eraseKnownValues(c, simplifiedUnion(c, returned)));
    const isKnown =
      unionItems(c, type).every(({ kind }) => kind !== TypeKind.Any) && (type.flags & TypeFlags.HasTypeVariable) === 0;
    // A method that returns `self`, or only `None`, most likely returns something else in a subclass.
    const owner = definition.parent?.kind === ScopeKind.Class ? classOfScope(definition.parent) : undefined;
    const dependsOnSubclass =
      owner !== undefined &&
      (type === NONE || unionItems(c, type).some((item) => item.kind === TypeKind.Instance && item.cls === owner));
    return isKnown && !dependsOnSubclass ? type : undefined;
  },
  { onCycle: () => undefined },
);

/** The result of a call, with the callee's inferred return type in place of the `Any` of a missing annotation. */
export function withInferredReturn(c: Checker, callee: Type, returns: Type): Type {
  if (!c.options.inferReturnTypes || callee.kind !== TypeKind.Callable || callee.constructs !== undefined)
    return returns;
  const { definition } = callee;
  if (
    definition === undefined ||
    !hasInferableReturn(definition) ||
    functionInfo(definition).appliedDecorators.length > 0
  )
    return returns;
  const inferred = inferredReturnType(definition);
  if (inferred === undefined) return returns;
  if (!functionSyntax(definition).isAsync) return returns.kind === TypeKind.Any ? inferred : returns;
  return returns.kind === TypeKind.Instance
    ? instanceOf(returns.cls, [...returns.args.slice(0, -1), inferred])
    : returns;
}
