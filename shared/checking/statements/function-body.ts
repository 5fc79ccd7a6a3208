// Entering a function: its parameters, their defaults, and its body, once for each value of its restricted variables.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { functionInfo, hasTrivialBody } from "../../declarations/functions/function-info";
import { declaredReturnType, signatureOf } from "../../declarations/functions/signature";
import { classTypeParameters, selfVariableOf } from "../../declarations/generics/class-parameters";
import { parameterTypeInBody, variableInfo } from "../../declarations/variables/variable";
import type { Message } from "../../diagnostics/diagnostic";
import { incompatibleDefault } from "../../diagnostics/messages/assignment";
import { type Scope, ScopeKind } from "../../names/handles";
import { boundNames } from "../../names/syntax-access";
import { hasAnnotations } from "../../syntax/shapes";
import type { Block, FunctionDef, ParameterNode } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { SPECIAL_ANY, typeOf, UNANNOTATED_ANY } from "../../types/create";
import type { Substitution } from "../../types/substitute";
import { substitute } from "../../types/substitute";
import type { Type, TypeVarType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker, FunctionFrame } from "../checker";
import { inScope, silently } from "../checker";
import { checkExpression, expectSubtype } from "../expressions/expression";
import { inNestedFunction } from "../flow/closures";
import { inSeparateFlow, isReachable, NO_FACTS } from "../flow/flow";
import { inHeader } from "../functions/header-narrowing";
import { definitionSite, isAmbiguousRun, isImplementationInStub } from "../functions/site";
import { checkBlock, checksRules } from "./block";
import { settlePartials } from "./partial-types";
import { checkImplicitReturn } from "./returns";
import { visitUncheckedBody } from "./unchecked-body";
import { trackVariable } from "./variable-definition";

/** Each restricted type variable multiplies the times that a body is checked. Past this, the rest are not tried. */
export const MAX_RESTRICTED_COMBINATIONS = 256;

export function checkFunctionBody(c: Checker, definition: Scope, node: FunctionDef): void {
  const isAnnotated = hasAnnotations(node);
  const { isNoTypeCheck } = functionInfo(definition);
  if (isNoTypeCheck || !(isAnnotated || c.options.checkUntypedDefs)) {
    const frame = frameFor(c, definition, node, UNANNOTATED_ANY, false);
    inFunction(c, frame, () => visitUncheckedBody(c, node, isNoTypeCheck));
    return;
  }
  const site =
    (node.decorators.length > 0 || c.module.isStub) && checksRules(c) ? definitionSite(definition, node) : undefined;
  const isSkippedByMypy = site !== undefined && (isAmbiguousRun(site) || isImplementationInStub(site));
  const outer = c.substitution;
  const combinations =
    isAnnotated || definition.parent?.kind === ScopeKind.Class ? restrictedCombinations(c, definition) : [outer];
  for (const substitution of combinations) {
    c.substitution = substitution;
    if (combinations.length > 1) for (const name of boundNames(definition)) c.inferred.delete(definition.symbol(name));
    if (isSkippedByMypy) silently(c, () => checkBodyOnce(c, definition, node, combinations.length > 1));
    else checkBodyOnce(c, definition, node, combinations.length > 1);
  }
  c.substitution = outer;
}

function frameFor(c: Checker, scope: Scope, node: FunctionDef, returns: Type, isChecked: boolean): FunctionFrame {
  const { isAsync } = node;
  const isGenerator = node.body.isGenerator();
  return { scope, node, returns, isGenerator, isAsync, isChecked, isAnnotated: hasAnnotations(node), outer: c.frame };
}

function inFunction(c: Checker, frame: FunctionFrame, work: () => void): void {
  inNestedFunction(c, frame.node, () => {
    c.frame = frame;
    inScope(c, frame.scope, work);
    settlePartials(c, frame.scope);
    c.frame = frame.outer;
  });
}

/** A declared type as this round of the body sees it. */
export function withCurrentValues(c: Checker, type: Type): Type {
  return c.substitution === undefined ? type : substitute(c, type, c.substitution);
}

function checkBodyOnce(c: Checker, definition: Scope, node: FunctionDef, isOneOfSeveral: boolean): void {
  const frame = frameFor(c, definition, node, withCurrentValues(c, declaredReturnType(definition)), true);
  const types = signatureOf(definition).parameters.map((parameter, index) => {
    const self =
      index === 0 && c.options.rules.implicitSelfType
        ? receiverBySpecification(definition, node.parameters[0])
        : undefined;
    return withCurrentValues(c, self ?? parameterTypeInBody(c, parameter));
  });
  if (checksRules(c)) checkDefaults(c, definition, node, types);
  inFunction(c, frame, () => {
    const body = node.body.statements();
    c.flow.expectsUnreachable ||= isOneOfSeveral || isEmptyGenerator(body);
    node.parameters.forEach(({ name }, index) => {
      const symbol = definition.symbol(name.id);
      const type = c.observer?.parameter(c, symbol, types[index]) ?? types[index];
      c.inferred.set(symbol, type);
      c.flow.expired?.delete(symbol);
      if (c.options.allowRedefinition) trackVariable(c, symbol, { kind: NodeKind.Name, ...name }, type);
    });
    checkBlock(c, body);
    if (isReachable(c) && checksRules(c)) checkImplicitReturn(c, frame, node);
  });
}

function checkDefaults(c: Checker, definition: Scope, node: FunctionDef, types: readonly Type[]): void {
  node.parameters.forEach(({ name, default: value }, index) => {
    if (value === undefined) return;
    if (value.kind === NodeKind.Ellipsis && (c.module.isStub || hasTrivialBody(definition))) return;
    const mismatch = (found: string, expected: string): Message => incompatibleDefault(name.id, found, expected);
    // The first parameter of a method without annotations has its class for a type, but its default is free.
    const type = index === 0 && !hasAnnotations(node) ? SPECIAL_ANY : types[index];
    const check = (): unknown => expectSubtype(c, checkExpression(c, value, type), type, value, mismatch);
    if (c.options.rules.defaultsSeeNarrowing) inHeader(c, definition, [value], check);
    else inSeparateFlow(c, NO_FACTS, check);
  });
}

/** `return` and then `yield` is how one writes a generator that yields nothing. */
function isEmptyGenerator(body: Block): boolean {
  if (body.length !== 2) return false;
  const [first, second] = body;
  return (
    first.kind === NodeKind.Return &&
    second.kind === NodeKind.ExpressionStatement &&
    second.value.kind === NodeKind.Yield
  );
}

function restrictedVariables(c: Checker, definition: Scope): TypeVarType[] {
  const { parent } = definition;
  const ofClass = parent?.kind === ScopeKind.Class ? classTypeParameters(classOfScope(parent)) : [];
  const { variables } = signatureOf(definition);
  return (ofClass.length === 0 ? variables : [...variables, ...ofClass]).filter(
    (variable): variable is TypeVarType =>
      variable.kind === TypeKind.TypeVar &&
      variable.values.length > 0 &&
      c.substitution?.has(variable.variableId) !== true,
  );
}

function restrictedCombinations(c: Checker, definition: Scope): (Substitution | undefined)[] {
  let combinations: (Substitution | undefined)[] = [c.substitution];
  for (const { variableId, values } of restrictedVariables(c, definition)) {
    combinations = combinations
      .flatMap((earlier) => values.map((value) => new Map(earlier).set(variableId, value)))
      .slice(0, MAX_RESTRICTED_COMBINATIONS);
  }
  return combinations;
}

/** By the specification an unannotated `self` is `Self`. For mypy it is the class. */
function receiverBySpecification(definition: Scope, parameter: ParameterNode): Type | undefined {
  const { declared } = variableInfo(definition.symbol(parameter.name.id));
  if (definition.parent?.kind !== ScopeKind.Class || parameter.annotation !== undefined) return declared;
  const cls = classOfScope(definition.parent);
  if (classHierarchy(cls).isFinal || classHierarchy(cls).isEnum) return declared;
  const self = selfVariableOf(cls);
  return declared === self.upperBound ? self : declared === typeOf(self.upperBound) ? typeOf(self) : declared;
}
