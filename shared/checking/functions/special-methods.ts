// The signatures that Python expects of the methods and variables that it calls or reads by itself.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import {
  classVariableInInitSelf,
  exitAlwaysFalse,
  matchArgsNotLiteral,
  moduleGetattribute,
  mustReturnNone,
  newReturnsNoInstance,
  newReturnsUnrelated,
  specialMethodShape,
  specialVariableType,
} from "../../diagnostics/messages/functions";
import { ScopeKind, type SymbolHandle } from "../../names/handles";
import { bodyOf } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { AssignStatement, Block, Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { forEachBlock } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { functionFallback, isInstanceNamed, namedInstance, strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { callableOf, NONE, parameterOf, SPECIAL_ANY, UNANNOTATED_ANY, unionOf } from "../../types/create";
import { showPair, showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { bindSelf } from "../../types/shapes/bind-self";
import { instanceWithAnyArgs, selfTypeOf } from "../../types/shapes/instances";
import { literalsOf } from "../../types/shapes/literals";
import { signaturesOf } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import { freeVariables } from "../../types/traverse";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { expectSubtype } from "../expressions/expression";
import { recordedType } from "../flow/flow";
import type { DefinitionSite } from "./site";

export function checkSpecialMethod(c: Checker, site: DefinitionSite, signature: CallableType): void {
  const { name, node, cls } = site;
  if (!name.startsWith("__")) return;
  checkAttributeHook(c, name, signature, headerOf(node));
  if (cls === undefined || signature.isUnannotated) return;
  if (name === "__init__" && c.options.rules.initSelfChecked) checkInitSelf(c, site, cls, signature);
  if (name === "__init__" || name === "__init_subclass__") checkReturnsNone(c, site, signature);
  else if (name === "__new__") checkNewReturn(c, site, cls, signature);
  else if (name === "__exit__") checkExitReturn(c, site, signature);
}

/** For a dunder name assigned at the top of a module or a class. */
export function checkSpecialVariable(c: Checker, symbol: SymbolHandle, statement: AssignStatement, type: Type): void {
  const { name, scope } = symbol;
  const at = statement.targets[0];
  checkAttributeHook(c, name, type, at);
  if (scope.kind !== ScopeKind.Class) return;
  if (name === "__slots__") {
    const expected = unionOf([strType(c), namedInstance(c, "typing.Iterable", [strType(c)])]);
    expectSubtype(c, type, expected, at, (actual, wanted) => specialVariableType(name, actual, wanted));
  } else if (name === "__match_args__" && statement.value !== undefined) {
    const tuple = properType(c, recordedType(c, statement.value) ?? type);
    const isLiteral = tuple.kind === TypeKind.Tuple && tuple.items.every((item) => literalsOf(c, item) !== undefined);
    if (!isLiteral) c.report(at, matchArgsNotLiteral());
  }
}

/** `__getattr__`, `__getattribute__` and `__setattr__` take the attribute's name as a string. */
function checkAttributeHook(c: Checker, name: string, type: Type, at: Span): void {
  const isGetter = name === "__getattr__" || name === "__getattribute__";
  const inClass = c.scope.kind === ScopeKind.Class;
  if (inClass ? !isGetter && name !== "__setattr__" : !isGetter || c.scope.kind !== ScopeKind.Module) return;
  if (!inClass && name === "__getattribute__") {
    c.report(at, moduleGetattribute());
    return;
  }
  const parameters = [...(inClass ? [SPECIAL_ANY] : []), strType(c), ...(isGetter ? [] : [SPECIAL_ANY])];
  if (isSubtype(c, type, positionalCallable(c, parameters, isGetter ? SPECIAL_ANY : NONE))) return;
  const call = `(${inClass ? "self, " : ""}name: str${isGetter ? ")" : ", value) -> None"}`;
  c.report(at, specialMethodShape(name, showType(c, type), call));
}

export function positionalCallable(cx: TypeContext, types: readonly Type[], returns: Type): CallableType {
  const parameters = types.map((type) => parameterOf(ParameterKind.PositionalOnly, undefined, type));
  return callableOf({ parameters, returns, fallback: functionFallback(cx) });
}

function checkReturnsNone(c: Checker, { name, node }: DefinitionSite, signature: CallableType): void {
  const returns = properType(c, signature.returns);
  if (returns.kind === TypeKind.None || returns.kind === TypeKind.Never || returns === UNANNOTATED_ANY) return;
  c.report(headerOf(node), mustReturnNone(name, showType(c, returns)), { focus: node.returns });
}

/** The annotation of `self` decides the new instance's type arguments, so it can't be put in terms of them. */
function checkInitSelf(c: Checker, { node }: DefinitionSite, cls: ClassHandle, signature: CallableType): void {
  const self = signature.parameters.at(0)?.type;
  if (self?.kind !== TypeKind.Instance || self.cls !== cls || self === selfTypeOf(c, cls)) return;
  const variable = freeVariables(self).find(({ owner }) => owner === cls);
  if (variable !== undefined)
    c.report(headerOf(node), classVariableInInitSelf(variable.name), { focus: node.parameters[0] });
}

const INSTANCE_KINDS: ReadonlySet<TypeKind> = new Set([
  TypeKind.Any,
  TypeKind.Never,
  TypeKind.Instance,
  TypeKind.Tuple,
  TypeKind.Literal,
]);

function checkNewReturn(c: Checker, { node }: DefinitionSite, cls: ClassHandle, signature: CallableType): void {
  // The specification lets `__new__` return anything.
  if (c.options.rules.constructorSteps || signature.returns === signature.parameters.at(0)?.type) return;
  const instance = instanceWithAnyArgs(c, cls);
  const returns = properType(c, signaturesOf(bindSelf(c, signature, instance, true))[0].returns);
  const { isMetaclass } = classHierarchy(cls);
  const details = { focus: node.returns };
  if (!isMetaclass && !INSTANCE_KINDS.has(returns.kind)) {
    c.report(headerOf(node), newReturnsNoInstance(showType(c, returns)), details);
    return;
  }
  // An unknown base may be a metaclass.
  if (classHierarchy(cls).hasAnyBase && isSubtype(c, returns, namedInstance(c, "builtins.type"))) return;
  const expected = isMetaclass ? namedInstance(c, "builtins.type") : instance;
  if (!isSubtype(c, returns, expected)) {
    c.report(headerOf(node), newReturnsUnrelated(...showPair(c, returns, expected)), details);
  }
}

/** `-> bool` makes every `with` look as if it may swallow exceptions. */
function checkExitReturn(c: Checker, { node, scope }: DefinitionSite, signature: CallableType): void {
  if (!unionItems(c, signature.returns).some((item) => isInstanceNamed(item, "builtins.bool"))) return;
  const returned: (Expression | undefined)[] = [];
  const collect = (block: Block): void => {
    for (const statement of block) {
      if (statement.kind === NodeKind.Return) returned.push(statement.value);
      else forEachBlock(statement, collect);
    }
  };
  collect(bodyOf(scope).statements());
  if (returned.length > 0 && returned.every((value) => value?.kind === NodeKind.False)) {
    c.report(headerOf(node), exitAlwaysFalse(), { focus: node.returns });
  }
}
