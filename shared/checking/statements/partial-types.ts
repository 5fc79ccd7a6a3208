// `x = []` and `x = None` say too little to give `x` a type, so the type stays partial until a later statement
// completes it: `x.append(1)`, `x[key] = value`, `x = other`. Until then the variable has a fallback type. A container
// that is read before that, or never completed, needs an annotation, which is reported when its scope ends.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { ownMember } from "../../declarations/classes/members";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import type { Options } from "../../project/options";
import type { BinaryOperator, CallExpr, Expression, SubscriptExpr } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, instanceOf, NONE, UNANNOTATED_ANY, unionOf } from "../../types/create";
import { eraseKnownValues, eraseType } from "../../types/erase";
import { isEquivalent } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkExpression } from "../expressions/expression";
import { forgetReference } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";
import { annotationNeededFor, isCompleteType, narrowToAssigned, withUnknownsAsAny } from "./assigned-value";
import type { Assignment } from "./assignment";
import { assignedValueType } from "./assignment";
import { selfAttributeSymbol } from "./attributes";
import { checkAgainstClass, trackVariable } from "./variable-definition";

export interface PartialType {
  readonly symbol: SymbolHandle;
  readonly target: Expression;
  /** The empty container, with its unsolved arguments. Absent for `None`. */
  readonly container: Instance | undefined;
  readonly fallback: Type;
  /** The scope whose end is the deadline. */
  readonly scope: Scope;
  isOpen: boolean;
  lacksAnnotation: boolean;
}

const LIST = "builtins.list";
const SET = "builtins.set";
const DICT = "builtins.dict";
const ORDERED_DICT = "collections.OrderedDict";
const DEFAULT_DICT = "collections.defaultdict";

/** For each container, the methods that take one item. */
const ITEM_METHODS: Readonly<Record<string, readonly string[] | undefined>> = {
  [LIST]: ["append"],
  [SET]: ["add", "discard"],
};

/** For each container and method, the containers whose type arguments it takes over. */
const MERGING_METHODS: Readonly<Record<string, readonly string[] | undefined>> = {
  [`${LIST}.extend`]: [LIST],
  [`${SET}.update`]: [SET, LIST],
  [`${DICT}.update`]: [DICT, ORDERED_DICT],
  [`${ORDERED_DICT}.update`]: [DICT, ORDERED_DICT],
};

export const FILLING_METHODS: ReadonlySet<string> = new Set(["append", "add", "discard", "extend", "update"]);

function isUnsolved(type: Type): boolean {
  return type.kind === TypeKind.Never || type.kind === TypeKind.None;
}

function isEmptyContainer(type: Type): type is Instance {
  if (type.kind !== TypeKind.Instance) return false;
  const { cls, args } = type;
  if (cls.fullName !== DEFAULT_DICT)
    return [LIST, SET, DICT, ORDERED_DICT].includes(cls.fullName) && args.every(isUnsolved);
  const [key, value] = args;
  if (!isUnsolved(key) || value.kind !== TypeKind.Instance || value.args.length > 1) return false;
  return value.args.every((argument) => isUnsolved(argument) || argument.kind === TypeKind.TypeVar);
}

/** Returns `undefined` if no later statement could complete this type. */
export function startPartial(
  c: Checker,
  symbol: SymbolHandle,
  target: Expression,
  type: Type,
): PartialType | undefined {
  const container = isEmptyContainer(type) ? type : undefined;
  if (container === undefined && type.kind !== TypeKind.None) return undefined;
  const earlier = c.flow.partials.get(symbol);
  const partial: PartialType = {
    symbol,
    target,
    container,
    fallback:
      container === undefined
        ? NONE
        : instanceOf(
            container.cls,
            container.args.map(() => ERROR_ANY),
          ),
    scope: earlier?.scope ?? deadlineOf(c.scope),
    isOpen: true,
    lacksAnnotation: earlier?.lacksAnnotation ?? false,
  };
  c.flow.partials.set(symbol, partial);
  c.flow.everPartial = (c.flow.everPartial ?? new Set()).add(symbol);
  return partial;
}

function deadlineOf(innermost: Scope): Scope {
  let scope = innermost;
  while ((scope.kind === ScopeKind.Comprehension || scope.kind === ScopeKind.Lambda) && scope.parent)
    scope = scope.parent;
  return scope;
}

export function openPartial(c: Checker, symbol: SymbolHandle | undefined): PartialType | undefined {
  const { partials } = c.flow;
  const partial = symbol === undefined || partials.size === 0 ? undefined : partials.get(symbol);
  return partial?.isOpen ? partial : undefined;
}

export function countOpenPartials(c: Checker): number {
  let count = 0;
  for (const partial of c.flow.partials.values()) if (partial.isOpen) count++;
  return count;
}

export function completePartial(c: Checker, partial: PartialType, type: Type): void {
  const { symbol, target } = partial;
  partial.isOpen = false;
  if (!partial.lacksAnnotation) c.flow.partials.delete(symbol);
  c.inferred.set(symbol, type);
  c.observer?.assigned(c, target, type);
  if (partial.container === undefined || target.kind !== NodeKind.Name) return;
  forgetReference(c.flow, symbol);
  if (c.options.allowRedefinition) trackVariable(c, symbol, target, type);
}

/** Ends the wait for the variables that a scope defined. Call it at the end of a module's top level too. */
export function settlePartials(c: Checker, scope: Scope): void {
  const isLenientGlobal = c.options.allowUntypedGlobals && scope.target.kind === ScopeKind.Module;
  const isLenient = isLenientGlobal || c.frame?.isAnnotated === false;
  for (const partial of c.flow.partials.values()) {
    if (partial.scope !== scope) continue;
    const { symbol, container, isOpen } = partial;
    c.flow.partials.delete(symbol);

    const isUnfinished = isOpen && (container !== undefined || noneNeedsAnnotation(c, symbol));
    if ((isLenient || isUnfinished) && isOpen && container === undefined)
      c.inferred.set(symbol, unionOf([UNANNOTATED_ANY, NONE]));
    if (partial.lacksAnnotation ? !isLenientGlobal : isUnfinished && !isLenient) {
      c.report(partial.target, annotationNeededFor(c, symbol, container ?? NONE));
    }
  }
}

/** Whether only the scope that sets a variable to `None` may say what else it holds. */
export function keepsNoneLocal({ localPartialTypes, rules }: Options): boolean {
  return localPartialTypes && !rules.functionsCompleteNone;
}

/** A class variable needs none where it merely gives `None` to a member of a base. */
function noneNeedsAnnotation(c: Checker, { scope, name, role }: SymbolHandle): boolean {
  if (!keepsNoneLocal(c.options) || role !== SymbolRole.Name) return false;
  if (scope.kind !== ScopeKind.Class) return scope.kind === ScopeKind.Module;
  const { mro, hasAnyBase } = classHierarchy(classOfScope(scope));
  return !hasAnyBase && !mro.slice(1).some((base) => ownMember(base, name) !== undefined);
}

function partialContainerAt(c: Checker, node: Expression): (PartialType & { container: Instance }) | undefined {
  if (c.flow.partials.size === 0) return undefined;
  const symbol = node.kind === NodeKind.Name ? lookupName(c.scope, node) : selfAttributeSymbol(c, node);
  const partial = openPartial(c, symbol);
  return partial?.container === undefined ? undefined : (partial as PartialType & { container: Instance });
}

/** mypy asks the targets of an unpacked tuple for their types first, which is too early for an empty container. */
export function readPartialContainer(c: Checker, target: Expression): void {
  const partial = partialContainerAt(c, target);
  if (partial !== undefined) partial.lacksAnnotation = true;
}

/** The expression is checked again, for its errors, once the type is complete. */
function peekType(c: Checker, node: Expression): Type {
  return eraseKnownValues(
    c,
    silently(c, () => checkExpression(c, node)),
  );
}

/** Handles an assignment to a variable whose type is partial. Returns false if the usual rules are still to apply. */
export function assignToPartial(c: Checker, symbol: SymbolHandle, target: Expression, assignment: Assignment): boolean {
  const partial = openPartial(c, symbol);
  if (partial === undefined) return false;
  const { value } = assignment;
  if (partial.container !== undefined) {
    const type = value.node === undefined ? eraseKnownValues(c, value.type ?? ERROR_ANY) : peekType(c, value.node);
    completeFromSameContainer(c, partial, type);
    // An assignment that doesn't complete the type has used it, as a read would.
    partial.lacksAnnotation ||= partial.isOpen;
    return false;
  }
  const type = eraseKnownValues(c, assignedValueType(c, value, undefined));
  if (type.kind === TypeKind.None) return true;
  const isComplete = isCompleteType(c, type);
  const container = isComplete || c.options.allowRedefinition ? undefined : startPartial(c, symbol, target, type);
  if (container !== undefined) {
    partial.isOpen = false;
    c.inferred.set(symbol, container.fallback);
    forgetReference(c.flow, referenceKey(c, target) ?? symbol);
    return true;
  }
  partial.lacksAnnotation ||= !isComplete && c.frame?.isAnnotated !== false;
  // Once it may also be `None`, a module is any module.
  const known = type.kind === TypeKind.Instance && type.module ? instanceOf(type.cls) : withUnknownsAsAny(c, type);
  const optional = c.options.strictOptional ? simplifiedUnion(c, [known, NONE]) : known;
  completePartial(c, partial, optional);
  narrowToAssigned(c, target, known, optional, target.kind === NodeKind.Name);
  if (symbol.scope === c.scope) checkAgainstClass(c, symbol, assignment.statement, known);
  return true;
}

function completeFromSameContainer(c: Checker, partial: PartialType, written: Type): void {
  if (!partial.isOpen) return;
  const type = properType(c, written);
  if (type.kind === TypeKind.Any) completePartial(c, partial, partial.fallback);
  else if (type.kind === TypeKind.Instance && type.cls === partial.container?.cls && isCompleteType(c, type)) {
    completePartial(c, partial, type);
  }
}

/** `items += [1]` and `seen |= {1}`. */
export function completePartialFromOperator(
  c: Checker,
  target: Expression,
  operator: BinaryOperator,
  value: Expression,
): void {
  const partial = partialContainerAt(c, target);
  const name = partial?.container.cls.fullName;
  if (partial !== undefined && ((name === LIST && operator === "+") || (name === SET && operator === "|"))) {
    completeFromSameContainer(c, partial, peekType(c, value));
  }
}

/** `table[key] = value`. */
export function completePartialFromItem(c: Checker, target: SubscriptExpr, value: CallArgument): void {
  const partial = partialContainerAt(c, target.value);
  if (partial === undefined || partial.container.args.length !== 2) return;
  const { cls, args } = partial.container;
  const keyType = peekType(c, target.index);
  const valueType = value.node === undefined ? eraseKnownValues(c, value.type ?? ERROR_ANY) : peekType(c, value.node);
  if (!partial.isOpen || !isCompleteType(c, keyType) || !isCompleteType(c, valueType)) return;
  if (cls.fullName === DEFAULT_DICT && !isEquivalent(c, valueType, eraseType(c, args[1]))) return;
  completePartial(c, partial, instanceOf(cls, [keyType, valueType]));
}

/** `items.append(1)`, `table.update(other)`, and `groups[key].append(1)` on a `defaultdict`. */
export function completePartialFromCall(c: Checker, node: CallExpr): void {
  const { callee, args } = node;
  if (c.flow.partials.size === 0 || callee.kind !== NodeKind.Attribute) return;
  if (args.length !== 1 || args[0].kind !== ArgumentKind.Positional) return;
  const receiver = callee.value;
  const partial = partialContainerAt(c, receiver.kind === NodeKind.Subscript ? receiver.value : receiver);
  if (partial === undefined) return;
  const { cls, args: unsolved } = partial.container;
  let completed: Type | undefined;
  if (receiver.kind !== NodeKind.Subscript) completed = containerAfterCall(c, cls, callee.name.id, args[0].value);
  else if (cls.fullName === DEFAULT_DICT && unsolved[1].kind === TypeKind.Instance) {
    const valueType = containerAfterCall(c, unsolved[1].cls, callee.name.id, args[0].value);
    const keyType = peekType(c, receiver.index);
    if (valueType !== undefined && isCompleteType(c, keyType)) completed = instanceOf(cls, [keyType, valueType]);
  }
  if (completed !== undefined && partial.isOpen) completePartial(c, partial, completed);
}

function containerAfterCall(c: Checker, cls: ClassHandle, method: string, argument: Expression): Type | undefined {
  const takesItem = ITEM_METHODS[cls.fullName]?.includes(method) === true;
  const sources = MERGING_METHODS[`${cls.fullName}.${method}`];
  if (!takesItem && sources === undefined) return undefined;
  const type = properType(c, peekType(c, argument));
  if (takesItem) return isCompleteType(c, type) ? instanceOf(cls, [type]) : undefined;
  if (type.kind === TypeKind.Any) return instanceWithAnyArgs(c, cls);
  if (type.kind !== TypeKind.Instance || !sources?.includes(type.cls.fullName)) return undefined;
  return type.args.every((each) => isCompleteType(c, each)) ? instanceOf(cls, type.args) : undefined;
}

/** `item in seen` neither completes the container nor counts as a read of it, though `item in self.seen` does. */
export function isPartialSearched(c: Checker, container: Expression): boolean {
  return container.kind === NodeKind.Name && partialContainerAt(c, container) !== undefined;
}
