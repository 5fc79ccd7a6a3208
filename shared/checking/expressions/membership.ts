// `element in container`. Each item of the container's union answers the search in one of three ways:
//
//   names: list[str]         `__contains__` takes the element, and the container is known to hold `str`
//   lines: Iterator[str]     there is no `__contains__` that takes it, so Python compares it with each `str` yielded
//   matcher: Matcher         all is up to its `__contains__`, which has been checked as a call
//
// One item that may find the element is enough. Otherwise the search is an error if all items only yield, and under
// `--strict-equality` if those that hold something can't hold the element.

import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Message } from "../../diagnostics/diagnostic";
import { unsupportedOperands } from "../../diagnostics/messages/expressions";
import type { Span } from "../../text/span";
import { derivesFrom, isInstanceNamed, namedInstance } from "../../types/builtins";
import { unionOf } from "../../types/create";
import { showPair } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { fallbackInstance, mapToBase } from "../../types/shapes/instances";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { capture, replay } from "../checker";
import { relevantItems } from "../members/access";
import { callMethod } from "../members/method-call";
import { iteratedType } from "./iteration";

import { checkOverlap, isBytesLike } from "./strict-equality";

interface Search {
  readonly at: Span;
  readonly argument: CallArgument;
  readonly element: Type;
  readonly container: Type;
}

type Answer = { readonly way: "holds" | "yields"; readonly type: Type } | { readonly way: "decides" };

export function checkMembership(c: Checker, search: Search): void {
  const { at, element, container } = search;
  if (!c.options.strictEquality && containsAnything(container)) return;
  const answers = relevantItems(c, container).map((item) => answerOf(c, item, search));
  const typesThat = (way: "holds" | "yields"): Type[] => answers.flatMap((each) => (each.way === way ? each.type : []));
  const [held, yielded] = [typesThat("holds"), typesThat("yields")];
  const mayFind =
    answers.some(({ way }) => way === "decides") || (yielded.length > 0 && isSubtype(c, element, unionOf(yielded)));
  if (mayFind) return;
  if (held.length === 0) c.report(at, () => unsupported(c, search));
  else if (c.options.strictEquality && !searchesBytes(c, element, container))
    checkOverlap(c, at, element, unionOf(held), "membership");
}

function answerOf(c: Checker, item: ProperType, search: Search): Answer {
  const { at, argument, container } = search;
  const settings = { mismatch: (): Message => unsupported(c, search), whole: container, isOperator: true };
  const call = capture(c, () => callMethod(c, item, "__contains__", [argument], at, undefined, settings));
  if (call.failed && isSubtype(c, item, namedInstance(c, "typing.Iterable")))
    return { way: "yields", type: iteratedType(c, item, at) };
  replay(c, call.reports);
  const type = call.failed ? undefined : containedType(c, item);
  return type === undefined ? { way: "decides" } : { way: "holds", type };
}

function unsupported(c: Checker, { element, container }: Search): Message {
  return unsupportedOperands("in", ...showPair(c, element, container));
}

const BUILTIN_CONTAINERS = new Set([
  "builtins.tuple",
  "builtins.list",
  "builtins.set",
  "builtins.frozenset",
  "builtins.dict",
]);

/** Whether `__contains__` is known to take any object, which spares a call. */
function containsAnything(container: Type): boolean {
  const instance = container.kind === TypeKind.Tuple ? container.fallback : container;
  return instance.kind === TypeKind.Instance && BUILTIN_CONTAINERS.has(instance.cls.fullName);
}

function containedType(c: Checker, container: Type): Type | undefined {
  const instance = fallbackInstance(c, container);
  if (container.kind === TypeKind.TypedDict) return undefined;
  if (instance === undefined || !derivesFrom(c, instance.cls, "typing.Container")) return undefined;
  const iterable = namedClass(c.program, "typing.Iterable");
  const base = classHierarchy(instance.cls).ancestors.has(iterable)
    ? iterable
    : namedClass(c.program, "typing.Container");
  return mapToBase(c, instance, base).args[0];
}

/** Bytes hold integers, but `in` also finds a run of bytes in them. */
function searchesBytes(c: Checker, element: Type, container: Type): boolean {
  return isBytesLike(c, element) && isBytesLike(c, container) && !isInstanceNamed(container, "builtins.memoryview");
}
