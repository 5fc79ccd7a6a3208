// The types to propose for a function's parameters. The insight view suggests one, the calls in the project widen it,
// and then the body is checked with it: a type that makes an error or a dead branch there is dropped.

import type { PassObserver } from "../../../checking/checker";
import { createChecker } from "../../../checking/checker";
import { checkFunctionBody } from "../../../checking/statements/function-body";
import { contextOf } from "../../../declarations/context";
import { annotationsOfFunction, signatureOf } from "../../../declarations/functions/signature";
import { ignoreReports } from "../../../diagnostics/diagnostic";
import { optionsOf } from "../../../names/fingerprints";
import type { Scope } from "../../../names/handles";
import { functionSyntax } from "../../../names/syntax-access";
import type { CallExpr } from "../../../syntax/tree";
import { NodeKind, ParameterKind } from "../../../syntax/tree";
import { isObjectType } from "../../../types/builtins";
import type { TypeContext } from "../../../types/context";
import { copyCallable, NONE } from "../../../types/create";
import { eraseVariables } from "../../../types/erase";
import { isSubtype } from "../../../types/relations/subtype";
import { isFunctionLike } from "../../../types/shapes/signatures";
import { freeVariables, someType } from "../../../types/traverse";
import type { CallableType, Type } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import type { WorkspaceIndex } from "../../index/workspace-index";
import { argumentPassedTo, callsOf, insightOfParameter } from "../../insight/parameters";
import { insightOfExpression } from "../../insight/pass";
import { isTelling } from "../../insight/vague-types";
import { hasReceiverParameter, type Proposals, sureUnion } from "./proposals";

/** More calls than this seldom add a type, and each costs a pass. */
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

function suggestedParameters({ analysis: { insight }, readsCalls }: Proposals, definition: Scope): Map<string, Type> {
  const cx = contextOf(definition.module);
  const node = functionSyntax(definition);
  const suggested = new Map<string, Type>();
  const { parameters: written } = annotationsOfFunction(definition, node, ignoreReports);
  let calls: CallAt[] | undefined;
  for (const [index, { name, kind, default: value }] of node.parameters.entries()) {
    if (written[index] !== undefined || (index === 0 && hasReceiverParameter(definition))) continue;
    if (kind === ParameterKind.Star || kind === ParameterKind.DoubleStar) continue;
    const found = insight.ask(() => insightOfParameter(insight, definition.symbol(name.id), readsCalls));
    if (!isTelling(found)) continue;
    calls ??= readsCalls ? firstCallsOf(insight.index, definition) : [];
    const given = [...calls, ...(value ? [{ scope: definition.parent ?? definition, call: undefined }] : [])];
    const passed = given.flatMap(({ scope, call }) => {
      const argument = call ? argumentPassedTo(signatureAsCalled(definition), call, name.id) : value;
      if (argument?.kind === NodeKind.None) return [NONE];
      const type = argument && insight.ask(() => insightOfExpression(insight, scope, argument));
      return isTelling(type) && !isSubtype(cx, type, found) ? [type] : [];
    });
    const type = sureUnion(
      cx,
      [found, ...passed].map((part) => asParameterType(cx, part)),
    );
    if (isTelling(type) && !isObjectType(type) && freeVariables(type).length === 0) suggested.set(name.id, type);
  }
  return suggested;
}

/** A default or an argument is an example: `()` stands for longer tuples too, and one function for others. */
function asParameterType(cx: TypeContext, type: Type): Type | undefined {
  return someType(type, (part) => isFunctionLike(part) || (part.kind === TypeKind.Tuple && part.items.length === 0))
    ? undefined
    : eraseVariables(cx, type);
}

interface CallAt {
  readonly scope: Scope;
  readonly call: CallExpr | undefined;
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
