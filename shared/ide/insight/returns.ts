// What a function without a return annotation returns.

import type { Checker } from "../../checking/checker";
import { canFallOffEnd, forEachOwnNode, hasInferableReturn } from "../../checking/inferred-returns";
import { isNotImplementedName } from "../../checking/statements/reachability";
import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { contextOf } from "../../declarations/context";
import { functionInfo, hasTrivialBody } from "../../declarations/functions/function-info";
import { signatureOf } from "../../declarations/functions/signature";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { functionSyntax } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { namedInstance } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { instanceOf, NONE, typeOf, UNANNOTATED_ANY } from "../../types/create";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { functionScopesOf, holdersOf, memberOfHolder } from "../members";
import { documentedReturnType } from "./documented-types";
import type { Insight } from "./insight";
import type { CallBinding } from "./pass";
import { insightOfAll } from "./pass";
import { isTelling, uniteKnown } from "./vague-types";

/** A function with more exits than this is judged by its first and last few. */
const MAX_READ_RETURNS = 8;

/** The value that a method's `self` has in a call on `owner`, where that says more than its own class does. */
export function receiverFor(cx: TypeContext, definition: Scope, owner: Type | undefined): Type | undefined {
  const { parent } = definition;
  const instance =
    owner &&
    holdersOf(cx, owner).find(
      ({ cls }) => parent?.kind === ScopeKind.Class && cls && classHierarchy(cls).ancestors.has(classOfScope(parent)),
    );
  if (instance?.cls === undefined || functionInfo(definition).isStatic) return undefined;
  const type = instance.isClassObject ? instanceWithAnyArgs(cx, instance.cls) : instance.type;
  return functionInfo(definition).isClassMethod ? typeOf(type) : type;
}

/** What any call returns. */
export function insightOfReturn(insight: Insight, definition: Scope): Type | undefined {
  return insight.remember(definition, () => returnedType(insight, definition, undefined));
}

/** What one call returns, given its receiver and its arguments. */
export function insightOfCall(insight: Insight, binding: CallBinding): Type | undefined {
  const { definition, receiver } = binding;
  const earlier = insight.calls.get(definition) ?? new Map<Type | undefined, Type | undefined>();
  if (earlier.has(receiver)) return earlier.get(receiver);
  let readsArguments = false;
  const argumentFor = (parameter: SymbolHandle): Type | undefined => {
    readsArguments = true;
    return binding.argumentFor(parameter);
  };
  return insight.guard(functionSyntax(definition), () => {
    const type = returnedType(insight, definition, { definition, receiver, argumentFor });
    if (!readsArguments && (isTelling(type) || !insight.isStrained()))
      insight.calls.set(definition, earlier.set(receiver, type));
    return type;
  });
}

/** The result of a special method that has no annotations. */
export function insightOfMethodCall(
  insight: Insight,
  c: Checker,
  receiver: Type | undefined,
  name: string,
): Type | undefined {
  const results = (receiver === undefined ? [] : holdersOf(c, receiver)).map((holder) => {
    const symbol = holder.cls && !holder.isClassObject ? memberOfHolder(holder, name)?.symbol : undefined;
    const definition = symbol && functionScopesOf(symbol).at(-1);
    if (definition === undefined || !hasInferableReturn(definition)) return undefined;
    return insightOfCall(insight, {
      definition,
      receiver: receiverFor(c, definition, receiver),
      argumentFor: () => undefined,
    });
  });
  return uniteKnown(c, results);
}

function firstAndLast<Item>(items: readonly Item[]): readonly Item[] {
  const half = MAX_READ_RETURNS / 2;
  return items.length <= MAX_READ_RETURNS ? items : [...items.slice(0, half), ...items.slice(-half)];
}

function returnedType(insight: Insight, definition: Scope, binding: CallBinding | undefined): Type | undefined {
  const cx = contextOf(definition.module);
  const { isAsync, body } = functionSyntax(definition);
  const statements = body.statements();
  const values: Expression[] = [];
  const yields: Expression[] = [];
  let returnsNone = !body.isGenerator() && canFallOffEnd(statements);
  forEachOwnNode(statements, (node) => {
    if (node.kind === NodeKind.Yield && node.value !== undefined) yields.push(node.value);
    if (node.kind !== NodeKind.Return) return;
    if (node.value === undefined || node.value.kind === NodeKind.None) returnsNone = true;
    else if (!isNotImplementedName(node.value)) values.push(node.value);
  });
  if (body.isGenerator()) {
    const item = insightOfAll(insight, definition, firstAndLast(yields), binding) ?? UNANNOTATED_ANY;
    return namedInstance(
      cx,
      isAsync ? "typing.AsyncGenerator" : "typing.Generator",
      isAsync ? [item, NONE] : [item, NONE, values.length > 0 ? UNANNOTATED_ANY : NONE],
    );
  }
  const found = insightOfAll(insight, definition, firstAndLast(values), binding);
  const returned = isTelling(found)
    ? found
    : (documentedReturnType(insight, definition) ?? (values.length === 0 ? found : undefined));
  // With a value that is unknown, `None` alone would be a lie.
  const type =
    returned === undefined && values.length > 0
      ? undefined
      : uniteKnown(cx, [returned, returnsNone && !hasTrivialBody(definition) ? NONE : undefined]);
  const declared = signatureOf(definition).returns;
  return type && isAsync && declared.kind === TypeKind.Instance
    ? instanceOf(declared.cls, [UNANNOTATED_ANY, UNANNOTATED_ANY, type])
    : type;
}
