// The types to propose for a function's parameters. The insight view suggests one, the calls in the project widen it,
// and then the body is checked with it: a type that makes an error or a dead branch there is dropped.

import type { Checker, PassObserver } from "../../../checking/checker";
import { createChecker } from "../../../checking/checker";
import { checkExpression } from "../../../checking/expressions/expression";
import { checkFunctionBody } from "../../../checking/statements/function-body";
import { checkTargetFlow } from "../../../checking/target";
import { contextOf } from "../../../declarations/context";
import { annotationsOfFunction, signatureOf } from "../../../declarations/functions/signature";
import { ignoreReports } from "../../../diagnostics/diagnostic";
import { optionsOf } from "../../../names/fingerprints";
import type { Scope, SymbolHandle } from "../../../names/handles";
import { functionSyntax } from "../../../names/syntax-access";
import type { CallExpr, Expression } from "../../../syntax/tree";
import { ParameterKind } from "../../../syntax/tree";
import { isObjectType } from "../../../types/builtins";
import type { TypeContext } from "../../../types/context";
import { copyCallable } from "../../../types/create";
import { eraseVariables } from "../../../types/erase";
import { isSubtype } from "../../../types/relations/subtype";
import { isFunctionLike } from "../../../types/shapes/signatures";
import { someType } from "../../../types/traverse";
import type { CallableType, Type } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import type { WorkspaceIndex } from "../../index/workspace-index";
import { documentedParameterType } from "../../insight/documented-types";
import type { Insight } from "../../insight/insight";
import { argumentPassedTo, callsOf, insightOfParameter } from "../../insight/parameters";
import { isTelling } from "../../insight/vague-types";
import { Observation } from "../../observation";
import { hasReceiverParameter, type Proposals, sureUnion } from "./proposals";
import { isInViewOf } from "./spelling";

/** More calls than this seldom add a type, and each caller costs a pass. */
const MAX_WIDENING_CALLS = 12;

/** By name, for the parameters that have no annotation. */
export function proposedParameters(proposals: Proposals, definition: Scope): ReadonlyMap<string, Type> {
  let types = proposals.parameters.get(definition);
  if (types === undefined) {
    types = toleratedByBody(definition, suggestedParameters(proposals, definition));
    proposals.parameters.set(definition, types);
  }
  return types;
}

function suggestedParameters(proposals: Proposals, definition: Scope): Map<string, Type> {
  const { insight } = proposals.analysis;
  const cx = contextOf(definition.module);
  const node = functionSyntax(definition);
  const suggested = new Map<string, Type>();
  const { parameters: written } = annotationsOfFunction(definition, node, ignoreReports);
  let calls: CallAt[] | undefined;
  for (const [index, { name, kind, default: value }] of node.parameters.entries()) {
    if (written[index] !== undefined || (index === 0 && hasReceiverParameter(definition))) continue;
    if (kind === ParameterKind.Star || kind === ParameterKind.DoubleStar) continue;
    const found = statedParameter(insight, definition.symbol(name.id));
    calls ??= proposals.readsCalls ? firstCallsOf(insight.index, definition) : [];
    const passed = calls.flatMap(({ scope, call }) => {
      const argument = argumentPassedTo(signatureAsCalled(definition), call, name.id);
      return (argument && typesInCaller(proposals, scope.target).get(argument)) ?? [];
    });
    const byDefault = value && cx.inference.expressionType(definition.parent ?? definition, value);
    const given = [...passed, ...(byDefault ? [byDefault] : [])].filter(
      (type) => type.kind !== TypeKind.Any && !(found && isSubtype(cx, type, found)),
    );
    const parts = (found ? [found, ...given] : given).map((part) => asParameterType(cx, part));
    const type = sureUnion(cx, parts);
    if (isTelling(type) && !isObjectType(type)) suggested.set(name.id, type);
  }
  return suggested;
}

/** What the function itself says: by a default, its docstring, the method that it overrides, or a fixture's name. */
function statedParameter(insight: Insight, symbol: SymbolHandle): Type | undefined {
  const type = insight.ask(() => insightOfParameter(insight, symbol, false));
  if (!isTelling(type)) return undefined;
  const documented = documentedParameterType(insight, symbol.scope, symbol.name);
  const isFromProse = documented !== undefined && isSubtype(contextOf(symbol.module), documented, type);
  return isFromProse && !isInViewOf(symbol.module, documented) ? undefined : type;
}

/** One pass over a caller serves all the calls in it. It follows no other call, so the work stays linear. */
function typesInCaller({ analysis: { insight }, callers }: Proposals, target: Scope): ReadonlyMap<Expression, Type> {
  let observer = callers.get(target);
  if (observer === undefined) {
    observer = new CallerPass(insight);
    callers.set(target, observer);
    const options = { ...optionsOf(target.module), checkUntypedDefs: true };
    checkTargetFlow(createChecker(target.parent ?? target, { observer, options }), target);
  }
  return observer.types;
}

class CallerPass extends Observation {
  constructor(private readonly insight: Insight) {
    super();
  }

  override expression(c: Checker, node: Expression, type: Type, expected: Type | undefined): Type {
    // An unannotated parameter as the context would make `[1]` a `list[Any]`.
    const isBlurred =
      expected?.kind === TypeKind.Any && type.kind !== TypeKind.Any && (type.flags & TypeFlags.HasAny) !== 0;
    return isBlurred ? checkExpression(c, node) : super.expression(c, node, type, expected);
  }

  override parameter(_checker: Checker, symbol: SymbolHandle, type: Type): Type {
    return (type.kind === TypeKind.Any && statedParameter(this.insight, symbol)) || type;
  }
}

/** A default or an argument is an example: `()` stands for longer tuples too, and one function for others. */
function asParameterType(cx: TypeContext, type: Type): Type | undefined {
  return someType(type, (part) => isFunctionLike(part) || (part.kind === TypeKind.Tuple && part.items.length === 0))
    ? undefined
    : eraseVariables(cx, type);
}

interface CallAt {
  readonly scope: Scope;
  readonly call: CallExpr;
}

function firstCallsOf(index: WorkspaceIndex, definition: Scope): CallAt[] {
  const calls: CallAt[] = [];
  for (const { call, site } of callsOf(index, definition))
    if (call !== undefined && calls.push({ scope: site.scope, call }) >= MAX_WIDENING_CALLS) break;
  return calls;
}

function signatureAsCalled(definition: Scope): CallableType {
  const signature = signatureOf(definition);
  return copyCallable(signature, { parameters: signature.parameters.slice(Number(hasReceiverParameter(definition))) });
}

function toleratedByBody(definition: Scope, suggested: ReadonlyMap<string, Type>): ReadonlyMap<string, Type> {
  const faults = suggested.size === 0 ? 0 : faultsWith(definition, suggested);
  const unavoidable = faults === 0 ? 0 : faultsWith(definition, new Map());
  if (faults <= unavoidable) return suggested;
  const kept = new Map<string, Type>();
  for (const [name, type] of suggested)
    if (faultsWith(definition, new Map([...kept, [name, type]])) <= unavoidable) kept.set(name, type);
  return kept;
}

/** The errors and dead stretches in a function whose parameters have these types. */
function faultsWith(definition: Scope, types: ReadonlyMap<string, Type>): number {
  const { target, module } = definition;
  let faults = 0;
  const observer: PassObserver = {
    expression: (_checker, _node, type) => type,
    assigned: () => {},
    called: () => {},
    parameter: (_checker, { scope, name }, type) => (scope === definition && types.get(name)) || type,
    unreachable: () => void faults++,
  };
  const options = { ...optionsOf(module), checkUntypedDefs: true };
  const c = createChecker(target.parent ?? target, { observer, options, report: () => void faults++ });
  checkFunctionBody(c, target, functionSyntax(target));
  return faults;
}
