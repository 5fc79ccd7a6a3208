// The checker's pass over a slice of a function, in which an `Any` gives way only to a sure type: a proposed parameter,
// the proposed result of a function that is called, or an attribute all of whose assignments are known.

import type { Checker } from "../../../checking/checker";
import { createChecker, silently } from "../../../checking/checker";
import { hasInferableReturn, optionsForUntypedBodies } from "../../../checking/inferred-returns";
import { accessMember } from "../../../checking/members/access";
import { instanceOfClassObject } from "../../../checking/members/descriptors";
import { sliceOf } from "../../../checking/slices/slice";
import { checkModuleBody } from "../../../checking/statements/block";
import { checkFunctionBody } from "../../../checking/statements/function-body";
import { classOfScope } from "../../../declarations/classes/handles";
import { classHierarchy } from "../../../declarations/classes/hierarchy";
import { findMember } from "../../../declarations/classes/members";
import { contextOf } from "../../../declarations/context";
import { selfVariableOf } from "../../../declarations/generics/class-parameters";
import { DeclarationKind } from "../../../names/declaration";
import { type Scope, ScopeKind, type SymbolHandle } from "../../../names/handles";
import { lookupName } from "../../../names/lookup";
import { bodyOf, declarationsOf, functionSyntax, topLevelOf } from "../../../names/syntax-access";
import type { CallExpr, Expression } from "../../../syntax/tree";
import { NodeKind } from "../../../syntax/tree";
import type { ClassHandle } from "../../../types/class-handle";
import { instanceOf, NONE, SPECIAL_ANY, UNANNOTATED_ANY } from "../../../types/create";
import { fallbackInstance, mapToBase } from "../../../types/shapes/instances";
import { isClassObject } from "../../../types/shapes/signatures";
import { substitute, substituteInstance } from "../../../types/substitute";
import { freeVariables } from "../../../types/traverse";
import type { Type } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import { statementAround } from "../../insight/pass";
import { isTelling, isVague } from "../../insight/vague-types";
import { bindersOfMember, functionScopesOf, lineageOf } from "../../members";
import { Observation } from "../../observation";
import { isPropertyLike } from "../../referents";
import { type Proposals, sureUnion } from "./proposals";
import { proposedParameters } from "./proposed-parameters";
import { sureReturn } from "./proposed-returns";

class SurePass extends Observation {
  readonly infersReturns = true;

  constructor(private readonly proposals: Proposals) {
    super();
  }

  override expression(c: Checker, node: Expression, verdict: Type, expected: Type | undefined): Type {
    return super.expression(c, node, this.refined(c, node, verdict) ?? verdict, expected);
  }

  override parameter(_checker: Checker, { scope, name }: SymbolHandle, type: Type): Type {
    return (scope.kind === ScopeKind.Function && proposedParameters(this.proposals, scope).get(name)) || type;
  }

  private refined(c: Checker, node: Expression, verdict: Type): Type | undefined {
    if (node.kind === NodeKind.Call) return isVague(verdict) ? this.resultOf(c, node, verdict) : undefined;
    if (node.kind === NodeKind.Attribute && (verdict.kind === TypeKind.Any || verdict === NONE)) {
      const receiver = this.types.get(node.value);
      return (receiver && sureAttribute(this.proposals, c, receiver, node.name.id)) ?? UNANNOTATED_ANY;
    }
    // A global that starts as None is given its real value somewhere else.
    const isPlaceholder =
      node.kind === NodeKind.Name && verdict === NONE && lookupName(c.scope, node)?.scope !== c.scope;
    return isPlaceholder ? UNANNOTATED_ANY : undefined;
  }

  private resultOf(c: Checker, { callee }: CallExpr, verdict: Type): Type | undefined {
    const value = this.types.get(callee);
    const called =
      value?.kind === TypeKind.Instance ? silently(c, () => accessMember(c, value, "__call__", callee)) : value;
    if (called?.kind !== TypeKind.Callable || called.constructs !== undefined) return undefined;
    const { definition } = called;
    if (definition === undefined || !hasInferableReturn(definition)) return undefined;
    const owner = callee.kind === NodeKind.Attribute ? this.types.get(callee.value) : undefined;
    const receiver = called === value ? owner : value;
    const returned = seenThrough(c, definition, receiver, sureReturn(this.proposals, definition));
    if (returned === undefined || !functionSyntax(definition).isAsync || bodyOf(definition).isGenerator())
      return returned;
    return verdict.kind === TypeKind.Instance
      ? instanceOf(verdict.cls, [SPECIAL_ANY, SPECIAL_ANY, returned])
      : undefined;
  }
}

/** A method's result with the receiver's type arguments filled in. Absent if it rests on those of the call. */
function seenThrough(c: Checker, { parent }: Scope, receiver: Type | undefined, type?: Type): Type | undefined {
  if (type === undefined || !(type.flags & TypeFlags.HasTypeVariable)) return type;
  const value = receiver && (instanceOfClassObject(c, receiver) ?? receiver);
  const instance = value && fallbackInstance(c, value);
  if (parent?.kind !== ScopeKind.Class || instance === undefined) return undefined;
  const owner = classOfScope(parent);
  if (!classHierarchy(instance.cls).ancestors.has(owner)) return undefined;
  const self = selfVariableOf(owner);
  if (value !== undefined && freeVariables(type).every((variable) => variable === self))
    return substitute(c, type, new Map([[self.variableId, value]]));
  return freeVariables(type).every((variable) => variable.owner === owner)
    ? substituteInstance(c, type, mapToBase(c, instance, owner))
    : undefined;
}

function sureAttribute(proposals: Proposals, c: Checker, receiver: Type, name: string): Type | undefined {
  const instance =
    receiver.kind === TypeKind.Union || isClassObject(receiver) ? undefined : fallbackInstance(c, receiver);
  const symbol = instance && findMember(instance.cls, name)?.symbol;
  if (instance === undefined || symbol === undefined || symbol.module.isStub) return undefined;
  const definition = functionScopesOf(symbol).at(0);
  if (definition === undefined)
    return seenThrough(c, symbol.binder, receiver, sureField(proposals, instance.cls, name));
  if (!isPropertyLike(functionSyntax(definition)) || !hasInferableReturn(definition)) return undefined;
  return seenThrough(c, definition, receiver, sureReturn(proposals, definition));
}

/** An attribute without an annotation, from all that is assigned to it in the classes that share it. */
export function sureField(proposals: Proposals, cls: ClassHandle, name: string): Type | undefined {
  const root = lineageOf(cls).findLast((owner) => bindersOfMember(owner, name).length > 0) ?? cls;
  const sharers = new Set([root, ...lineageOf(cls), ...(root.module.isStub ? [] : proposals.descendantsOf(root))]);
  const binders = [...sharers].flatMap((owner) => bindersOfMember(owner, name));
  return sureVariable(proposals, binders);
}

/** The union of all that is assigned to the symbols. `None` or `()` alone is only a placeholder, and so unknown. */
export function sureVariable(proposals: Proposals, symbols: readonly SymbolHandle[]): Type | undefined {
  if (symbols.length === 0) return undefined;
  return proposals.sure.remember(symbols[0], () => {
    const types: (Type | undefined)[] = [];
    for (const symbol of symbols) {
      const goals = declarationsOf(symbol).flatMap((declaration) =>
        declaration.kind === DeclarationKind.Variable && declaration.annotation === undefined
          ? [declaration.value ?? declaration.target]
          : [],
      );
      if (symbol.module.isStub || goals.length < declarationsOf(symbol).length) return undefined;
      const observed = observeSurely(proposals, symbol.binder, goals);
      types.push(...goals.map((goal) => observed?.types.get(goal)));
      if (types.some((type) => type === undefined || type.kind === TypeKind.Any)) return undefined;
    }
    const type = sureUnion(contextOf(symbols[0].module), types);
    return isTelling(type) && !(type.kind === TypeKind.Tuple && type.items.length === 0) ? type : undefined;
  });
}

/** Absent if the budget is spent. A goal that the pass doesn't reach has no type in it. */
export function observeSurely(
  proposals: Proposals,
  { target, module }: Scope,
  goals: readonly Expression[],
): Observation | undefined {
  const observer = new SurePass(proposals);
  if (goals.length === 0) return observer;
  return proposals.sure.spend(() => {
    const isFunction = target.kind === ScopeKind.Function;
    const root = isFunction ? bodyOf(target).statements() : topLevelOf(module);
    const slice = new Set(
      goals.flatMap((goal) => {
        const definition = statementAround(root, goal);
        return definition === undefined ? [] : [...sliceOf(target, definition)];
      }),
    );
    const c = createChecker(target.parent ?? target, { slice, observer, options: optionsForUntypedBodies(module) });
    if (isFunction) checkFunctionBody(c, target, functionSyntax(target));
    else checkModuleBody(c, root);
    return observer;
  });
}
