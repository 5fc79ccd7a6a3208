// The return type to propose for a function: what all its exits give, widened to cover the methods that override it,
// or else what the method that it overrides declares.

import { createChecker } from "../../../checking/checker";
import { asSeenFrom } from "../../../checking/classes/inherited";
import { iteratedType } from "../../../checking/expressions/iteration";
import { forEachOwnNode, hasInferableReturn } from "../../../checking/inferred-returns";
import { isNotImplementedName } from "../../../checking/statements/reachability";
import { classBodySymbol, classOfScope } from "../../../declarations/classes/handles";
import { classHierarchy } from "../../../declarations/classes/hierarchy";
import { ownMember } from "../../../declarations/classes/members";
import { contextOf } from "../../../declarations/context";
import { functionInfo, hasTrivialBody } from "../../../declarations/functions/function-info";
import { declaredReturnType } from "../../../declarations/functions/signature";
import { selfVariableOf } from "../../../declarations/generics/class-parameters";
import { type Scope, ScopeKind } from "../../../names/handles";
import { bodyOf, declarationsOf, functionSyntax } from "../../../names/syntax-access";
import { dottedName } from "../../../syntax/shapes";
import type { Block, Expression, ReturnStatement, YieldExpr, YieldFromExpr } from "../../../syntax/tree";
import { NodeKind } from "../../../syntax/tree";
import { forEachBlock } from "../../../syntax/walk";
import { isObjectType, namedInstance } from "../../../types/builtins";
import type { ClassHandle } from "../../../types/class-handle";
import { NEVER, NONE, SPECIAL_ANY, unionOf } from "../../../types/create";
import { isSubtype } from "../../../types/relations/subtype";
import { selfTypeOf } from "../../../types/shapes/instances";
import { freeVariables } from "../../../types/traverse";
import type { Type } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import { documentedReturnType } from "../../insight/documented-types";
import { isTelling } from "../../insight/vague-types";
import { functionScopesOf, lineageOf } from "../../members";
import type { Observation } from "../../observation";
import { moduleText, oneLineSource } from "../../source/place";
import { hasReceiverParameter, type Proposals, sureUnion } from "./proposals";
import { isInViewOf } from "./spelling";
import { observeSurely } from "./sure-pass";

/** The special methods whose result the language fixes. */
const FIXED_RESULTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    None: "init init_subclass post_init del set delete set_name setattr delattr setitem delitem setstate",
    str: "str repr format",
    int: "len hash int index sizeof length_hint",
    bool: "bool contains instancecheck subclasscheck",
    float: "float",
    bytes: "bytes",
  }).flatMap(([result, names]) => names.split(" ").map((name) => [`__${name}__`, result] as const)),
);

/** For an `async def`, without the `Coroutine`. */
export function proposedReturn(proposals: Proposals, definition: Scope): Type | undefined {
  const type = proposals.sure.ask(() => sureReturn(proposals, definition));
  const { parent, module } = definition;
  if (type === undefined || parent?.kind !== ScopeKind.Class) return type;
  // In an application's class that nothing extends, its own name says the same as `Self` and needs no import.
  const cls = classOfScope(parent);
  if (!proposals.readsCalls || !freeVariables(type).includes(selfVariableOf(cls))) return type;
  const isLeaf = proposals.descendantsOf(cls).length === 0;
  return isLeaf && !/\bSelf\b/.test(moduleText(module)) ? asSeenFrom(cls, cls, type) : type;
}

export function sureReturn(proposals: Proposals, definition: Scope): Type | undefined {
  const { parent, name } = definition;
  const cx = contextOf(definition.module);
  return proposals.sure.remember(definition, () => {
    // What `__getattr__` declares becomes the type of every attribute that is missing.
    if (functionInfo(definition).isOverload || name === "__getattr__") return undefined;
    if (parent?.kind !== ScopeKind.Class) return bodyResult(proposals, definition);
    const fixed = FIXED_RESULTS.get(name);
    const { isSetter, isDeleter } = functionInfo(definition);
    if (fixed !== undefined && fixed !== "None") return namedInstance(cx, `builtins.${fixed}`);
    if (name === "__init__" || name === "__init_subclass__") return NONE;
    if (fixed === "None" || isSetter || isDeleter)
      return familyResult(proposals, classOfScope(parent), definition) === NEVER ? NEVER : NONE;
    const cls = classOfScope(parent);
    const own = familyResult(proposals, cls, definition);
    if (name === "__new__" && own === selfTypeOf(cx, cls) && !classHierarchy(cls).isMetaclass)
      return selfVariableOf(cls);
    const inherited = inheritedResult(cls, definition);
    if (inherited === undefined) return own;
    // Where a base returns its own kind, as `copy` does, so may this class.
    const isOwnKind = inherited.kind === TypeKind.Instance && classHierarchy(cls).ancestors.has(inherited.cls);
    if (own === undefined) return isTelling(inherited) && !isOwnKind ? inherited : undefined;
    // An override usually repeats its base's result, unless it has a class of its own to promise.
    const isSpecific = own.kind === TypeKind.TypeVar || (own.kind === TypeKind.Instance && !own.cls.module.isStub);
    return !isSpecific && own !== NEVER && isSubtype(cx, own, inherited) ? inherited : own;
  });
}

function inheritedResult(cls: ClassHandle, { name, module }: Scope): Type | undefined {
  for (const base of lineageOf(cls).slice(1, -1)) {
    const symbol = ownMember(base, name)?.symbol;
    const overridden = symbol && functionScopesOf(symbol).at(0);
    if (overridden === undefined || hasInferableReturn(overridden)) continue;
    const declared = declaredReturnType(overridden);
    if (functionInfo(overridden).isOverload || declared.kind === TypeKind.Any || isObjectType(declared)) break;
    if (declared.kind === TypeKind.TypeVar && declared.isSelf && !classHierarchy(cls).isMetaclass)
      return selfVariableOf(cls);
    const type = asSeenFrom(cls, base, declared);
    const isOwn = freeVariables(type).every(({ owner }) => owner === cls);
    return isOwn ? sureUnion(contextOf(module), [type]) : undefined;
  }
  return undefined;
}

/** A method's annotation must also hold for those that override it. */
function familyResult(proposals: Proposals, cls: ClassHandle, definition: Scope): Type | undefined {
  const isAbstract = isPlaceholder(definition);
  const own = isAbstract ? NEVER : bodyResult(proposals, definition);
  if (own === undefined || freeVariables(own).includes(selfVariableOf(cls))) return own;
  const overrides = proposals.descendantsOf(cls).flatMap((subclass) => {
    const symbol = classBodySymbol(subclass, definition.name);
    return (symbol && functionScopesOf(symbol).at(0)) ?? [];
  });
  const results = overrides
    .filter((override) => !hasInferableReturn(override) || !isPlaceholder(override))
    .map((override) => (hasInferableReturn(override) ? bodyResult(proposals, override) : declaredReturnType(override)));
  if (results.some((type) => type && type.flags & TypeFlags.HasTypeVariable)) return undefined;
  const type = sureUnion(contextOf(cls.module), [own, ...results]);
  return isAbstract && type === NEVER ? undefined : type;
}

/** A body that only stands in for one that a subclass gives. */
function isPlaceholder(definition: Scope): boolean {
  const { parent } = definition;
  const last = bodyOf(definition).statements().at(-1);
  if (last?.kind === NodeKind.Raise && last.exception !== undefined) {
    const raised = last.exception.kind === NodeKind.Call ? last.exception.callee : last.exception;
    if (dottedName(raised) === "NotImplementedError" && exitsOf(definition).returns.length === 0) return true;
  }
  if (!hasTrivialBody(definition)) return false;
  const isInProtocol = parent?.kind === ScopeKind.Class && classHierarchy(classOfScope(parent)).isProtocol;
  const isDots = last?.kind === NodeKind.ExpressionStatement && last.value.kind === NodeKind.Ellipsis;
  return isInProtocol || isDots || functionInfo(definition).isAbstract;
}

interface Exits {
  readonly returns: ReturnStatement[];
  readonly yields: (YieldExpr | YieldFromExpr)[];
  /** Whether the value of some `yield` is used, so that callers send values in. */
  readonly receives: boolean;
}

function exitsOf(definition: Scope): Exits {
  const [returns, yields]: [Exits["returns"], Exits["yields"]] = [[], []];
  const discarded = new Set<Expression>();
  forEachOwnNode(bodyOf(definition).statements(), (node) => {
    if (node.kind === NodeKind.Return) returns.push(node);
    else if (node.kind === NodeKind.Yield || node.kind === NodeKind.YieldFrom) yields.push(node);
    else if (node.kind === NodeKind.ExpressionStatement) discarded.add(node.value);
  });
  return { returns, yields, receives: yields.some((node) => node.kind === NodeKind.Yield && !discarded.has(node)) };
}

function bodyResult(proposals: Proposals, definition: Scope): Type | undefined {
  const body = bodyOf(definition);
  return proposals.sure.remember(body, () => {
    if (isPlaceholder(definition)) return undefined;
    const cx = contextOf(definition.module);
    const exits = exitsOf(definition);
    const returned = exits.returns.flatMap(({ value }) => (value && !isNotImplementedName(value) ? [value] : []));
    const values = returned.filter(({ kind }) => kind !== NodeKind.None);
    const lastCalls: Expression[] = [];
    const mayEnd = reachesEnd(body.statements(), (call) => {
      lastCalls.push(call);
      return false;
    });
    const yielded = exits.yields.flatMap(({ value }) => value ?? []);
    const observed = observeSurely(proposals, definition, [...values, ...yielded, ...(mayEnd ? lastCalls : [])]);
    if (observed === undefined) return undefined;
    const isRecursion = (value: Expression): boolean => {
      const callee = value.kind === NodeKind.Call ? observed.types.get(value.callee) : undefined;
      return callee?.kind === TypeKind.Callable && callee.definition === definition;
    };
    const types = values.filter((value) => !isRecursion(value)).map((value) => observed.types.get(value));
    const givesNone =
      values.length < returned.length ||
      exits.returns.some(({ value }) => value === undefined) ||
      reachesEnd(body.statements(), (call) => observed.types.get(call) === NEVER);
    const result = sureUnion(cx, givesNone ? [...types, NONE] : types);
    if (body.isGenerator()) return generatorResult(definition, exits, observed, values.length > 0 ? result : NONE);
    if (result === NEVER && exits.returns.length > 0) return undefined;
    // A loop that serves forever may one day stop, and its callers don't count on it.
    if (result === NEVER && body.statements().at(-1)?.kind === NodeKind.While) return NONE;
    const self = selfResult(definition, values);
    if (self !== undefined) return givesNone ? unionOf([self, NONE]) : self;
    if (result !== undefined) return result;
    // A docstring fills in for unknown exits, unless what is known of any exit contradicts it.
    const documented = documentedReturnType(proposals.analysis.insight, definition);
    if (documented === undefined || !isInViewOf(definition.module, documented)) return undefined;
    const promised = sureUnion(cx, givesNone ? [documented, NONE] : [documented]);
    return promised && types.every((type) => type === undefined || isSubtype(cx, type, promised))
      ? promised
      : undefined;
  });
}

/** `Self`, for a method that only returns its receiver or new instances of the receiver's class. */
function selfResult(definition: Scope, values: readonly Expression[]): Type | undefined {
  const { parent, module } = definition;
  const receiver = functionSyntax(definition).parameters.at(0)?.name.id;
  if (parent === undefined || receiver === undefined || !hasReceiverParameter(definition)) return undefined;
  const cls = classOfScope(parent);
  if (classHierarchy(cls).isMetaclass || declarationsOf(definition.symbol(receiver)).length > 1) return undefined;
  const getsClass = functionInfo(definition).isClassMethod || definition.name === "__new__";
  const classes = getsClass ? [receiver] : [`type(${receiver})`, `${receiver}.__class__`];
  const isSelf = (value: Expression): boolean =>
    value.kind === NodeKind.Call
      ? classes.includes(oneLineSource(module, value.callee))
      : !getsClass && dottedName(value) === receiver;
  return values.length > 0 && values.every(isSelf) ? selfVariableOf(cls) : undefined;
}

function generatorResult(
  definition: Scope,
  { yields, receives }: Exits,
  { types }: Observation,
  returned: Type | undefined,
): Type | undefined {
  const c = createChecker(definition);
  const item = sureUnion(
    c,
    yields.map(({ kind, value }) => {
      const type = value === undefined ? NONE : types.get(value);
      return type && value && kind === NodeKind.YieldFrom ? iteratedType(c, type, value) : type;
    }),
  );
  if (item === undefined || item === NEVER || returned === undefined) return undefined;
  const prefix = functionSyntax(definition).isAsync ? "Async" : "";
  if (!receives && returned === NONE) return namedInstance(c, `typing.${prefix}Iterator`, [item]);
  const args = [item, receives ? SPECIAL_ANY : NONE, returned];
  return namedInstance(c, `typing.${prefix}Generator`, prefix === "" ? args : args.slice(0, 2));
}

/** Whether control can leave the block at its end. `neverReturns` is asked about each call that ends a path. */
function reachesEnd(block: Block, neverReturns: (call: Expression) => boolean): boolean {
  const anyReaches = (blocks: readonly Block[]): boolean =>
    blocks.map((inner) => reachesEnd(inner, neverReturns)).includes(true);
  const last = block.at(-1);
  switch (last?.kind) {
    case NodeKind.Return:
    case NodeKind.Raise:
      return false;
    case NodeKind.Assert:
      return last.test.kind !== NodeKind.False && !(last.test.kind === NodeKind.Int && last.test.value === 0);
    case NodeKind.ExpressionStatement:
      return last.value.kind !== NodeKind.Call || !neverReturns(last.value);
    case NodeKind.If:
      return anyReaches([...last.branches.map(({ body }) => body), last.orElse]);
    case NodeKind.With:
      return anyReaches([last.body]);
    case NodeKind.While:
    case NodeKind.For: {
      const test = last.kind === NodeKind.While ? last.test : undefined;
      const isEndless = test?.kind === NodeKind.True || (test?.kind === NodeKind.Int && test.value !== 0);
      return breaksOut(last.body) || (!isEndless && anyReaches([last.orElse]));
    }
    case NodeKind.Match: {
      const { pattern, guard } = last.cases.at(-1) ?? {};
      const isTotal = pattern?.kind === NodeKind.CapturePattern && !pattern.pattern && guard === undefined;
      return anyReaches(last.cases.map(({ body }) => body)) || !isTotal;
    }
    case NodeKind.Try:
      return (
        anyReaches([last.finalBody]) &&
        anyReaches([[...last.body, ...last.orElse], ...last.handlers.map(({ body }) => body)])
      );
    default:
      return true;
  }
}

function breaksOut(block: Block): boolean {
  return block.some((statement) => {
    if (statement.kind === NodeKind.For || statement.kind === NodeKind.While) return breaksOut(statement.orElse);
    let found = statement.kind === NodeKind.Break;
    forEachBlock(statement, (inner) => {
      found ||= breaksOut(inner);
    });
    return found;
  });
}
