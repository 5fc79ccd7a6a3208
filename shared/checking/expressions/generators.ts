// `yield` and `yield from`, against the declared return type of the generator around them.

import { functionInfo } from "../../declarations/functions/function-info";
import {
  delegatedSendMismatch,
  noValueProduced,
  yieldFromNotIterable,
  yieldMismatch,
  yieldValueMissing,
} from "../../diagnostics/messages/expressions";
import type { YieldExpr, YieldFromExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { isInstanceNamed, namedInstance } from "../../types/builtins";
import { derivedAny, ERROR_ANY, NONE, SPECIAL_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { callMethod } from "../members/method-call";
import { checkExpression, expectSubtype } from "./expression";
import { awaitedType, iteratedType } from "./iteration";

export interface GeneratorTypes {
  readonly yields: Type;
  readonly sends: Type;
  readonly returns: Type;
}

const UNKNOWN_GENERATOR: GeneratorTypes = { yields: SPECIAL_ANY, sends: SPECIAL_ANY, returns: SPECIAL_ANY };

/** Absent if no generator fits the type. */
export function generatorTypes(c: Checker, declaredReturn: Type, isAsync: boolean): GeneratorTypes | undefined {
  const type = properType(c, declaredReturn);
  if (type.kind === TypeKind.Any) {
    const any = derivedAny(type);
    return { yields: any, sends: any, returns: any };
  }
  if (type.kind === TypeKind.Union) {
    const parts = type.items.map((item) => generatorTypes(c, item, isAsync) ?? UNKNOWN_GENERATOR);
    if (parts.every((part) => part === UNKNOWN_GENERATOR)) return undefined;
    const merged = (role: keyof GeneratorTypes): Type =>
      simplifiedUnion(
        c,
        parts.map((part) => part[role]),
      );
    return { yields: merged("yields"), sends: merged("sends"), returns: merged("returns") };
  }
  if (type.kind !== TypeKind.Instance) return undefined;
  const generator = isAsync ? "typing.AsyncGenerator" : "typing.Generator";
  const { args, cls } = type;
  if (cls.fullName === generator || (!isAsync && cls.fullName === "typing.AwaitableGenerator")) {
    return { yields: args[0], sends: args[1], returns: isAsync ? NONE : args[2] };
  }
  if (!isSubtype(c, namedInstance(c, generator), type)) return undefined;
  return { yields: args.at(0) ?? SPECIAL_ANY, sends: NONE, returns: NONE };
}

function enclosingGenerator(c: Checker): GeneratorTypes {
  const { frame } = c;
  return (frame && generatorTypes(c, frame.returns, frame.isAsync)) ?? UNKNOWN_GENERATOR;
}

export function checkYield(c: Checker, node: YieldExpr): Type {
  const { yields, sends } = enclosingGenerator(c);
  if (node.value !== undefined) expectSubtype(c, checkExpression(c, node.value, yields), yields, node, yieldMismatch);
  else if (!allowsBareYield(c, yields)) c.report(node, () => yieldValueMissing(showType(c, yields)));
  return sends;
}

/** mypy wants `yield None` spelled out where other values can be yielded too. */
function allowsBareYield(c: Checker, yields: Type): boolean {
  return c.options.rules.bareYieldIsNone
    ? isSubtype(c, NONE, yields)
    : yields.kind === TypeKind.None || yields.kind === TypeKind.Any;
}

export function checkYieldFrom(c: Checker, node: YieldFromExpr, allowNoneReturn: boolean): Type {
  const outer = enclosingGenerator(c);
  // mypy infers what is delegated to without regard for what the generator yields.
  const source = properType(c, checkExpression(c, node.value));
  const iterator = delegatedIterator(c, source, node);
  const inner = generatorTypes(c, iterator, false);
  // mypy doesn't look into an iterator of a class of its own, such as `map`.
  const item =
    inner?.yields ??
    (c.options.rules.yieldFromChecksDelegate ? silently(c, () => iteratedType(c, iterator, node)) : undefined);
  if (item !== undefined) expectSubtype(c, item, outer.yields, node, yieldMismatch);
  if (inner !== undefined && c.options.rules.yieldFromChecksDelegate && isInstanceNamed(iterator, "typing.Generator")) {
    expectSubtype(c, outer.sends, inner.sends, node, delegatedSendMismatch);
  }
  const result = inner?.returns ?? SPECIAL_ANY;
  if (result.kind === TypeKind.None && !allowNoneReturn) c.report(node, noValueProduced("yield from"));
  return result;
}

function delegatedIterator(c: Checker, source: ProperType, at: Span): Type {
  if (isNativeCoroutine(source)) {
    if (isInGeneratorCoroutine(c))
      return namedInstance(c, "typing.Generator", [SPECIAL_ANY, SPECIAL_ANY, awaitedType(c, source, at)]);
  } else if (isSubtype(c, source, namedInstance(c, "typing.Iterable")))
    return callMethod(c, source, "__iter__", [], at).returns;
  c.report(at, () => yieldFromNotIterable(showType(c, source)));
  return ERROR_ANY;
}

/** What an `async def` returns, also under `@types.coroutine`, which keeps that as its fourth type argument. */
function isNativeCoroutine(type: Type): boolean {
  if (type.kind !== TypeKind.Instance) return false;
  const original = type.cls.fullName === "typing.AwaitableGenerator" ? type.args[3] : type;
  return isInstanceNamed(original, "typing.Coroutine");
}

/** A generator under `@types.coroutine` may delegate to an awaitable. */
function isInGeneratorCoroutine({ frame }: Checker): boolean {
  return frame?.node.kind === NodeKind.FunctionDef && functionInfo(frame.scope).isAwaitableGenerator;
}
