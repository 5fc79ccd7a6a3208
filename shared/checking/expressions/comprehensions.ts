// Comprehensions and generator expressions: a display with one item, checked under the narrowing of its conditions.

import { namedClass } from "../../declarations/classes/handles";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { comprehensionItemMismatch, conditionNeverVaries } from "../../diagnostics/messages/expressions";
import { scopeOf } from "../../names/syntax-access";
import type { ComprehensionClause, ComprehensionExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { namedInstance } from "../../types/builtins";
import { AMBIGUOUS_NEVER, instanceOf, NONE } from "../../types/create";
import type { Type } from "../../types/type";
import { typedArgument } from "../calls/argument";
import { checkOperand } from "../calls/evaluation";
import type { Checker } from "../checker";
import { inScope, silently } from "../checker";
import { applyNarrowing, inBranch, NOTHING_NARROWED } from "../flow/flow";
import { callMethod } from "../members/method-call";
import { narrowByCondition } from "../narrowing/condition";
import { assignTarget } from "../statements/assignment";
import { addItem, type ItemSlot, itemSlots, settleSlot } from "./displays";
import { checkExpression, expectSubtype } from "./expression";
import { iteratedType } from "./iteration";

const RESULT_CLASSES = {
  list: "builtins.list",
  set: "builtins.set",
  dict: "builtins.dict",
  generator: "typing.Generator",
};

export function checkComprehension(c: Checker, node: ComprehensionExpr, expected: Type | undefined): Type {
  const isAsync = node.form === "generator" && isAsynchronous(node);
  const cls = namedClass(c.program, isAsync ? "typing.AsyncGenerator" : RESULT_CLASSES[node.form]);
  const parts = node.key === undefined ? [node.element] : [node.key, node.element];
  const slots = itemSlots(c, cls, node.form === "dict" ? 2 : 1, expected);
  // The first iterable is evaluated in the scope around the comprehension.
  const [first] = node.clauses;
  const firstItem = first && clauseItemType(c, first);
  const args = inScope(c, scopeOf(c.scope, node), () =>
    inBranch(c, NOTHING_NARROWED, () => {
      for (const clause of node.clauses)
        checkClause(c, node, clause, clause === first ? firstItem : clauseItemType(c, clause));
      const unpacked = unpackedTypes(c, node, slots);
      return slots.map((slot, index) => {
        if (unpacked === undefined) addItem(c, slot, parts[index]);
        else slot.items.push({ node: undefined, at: node.element, type: unpacked[index] });
        return settleSlot(c, slot, comprehensionItemMismatch);
      });
    }),
  );
  return instanceOf(
    cls,
    classTypeParameters(cls).map((_, index) => args[index] ?? NONE),
  );
}

/** What `*items` or `**mapping` gives each slot. Absent for a plain element. */
function unpackedTypes(c: Checker, node: ComprehensionExpr, slots: readonly ItemSlot[]): readonly Type[] | undefined {
  const { form, key, element } = node;
  const isStarred = element.kind === NodeKind.Starred;
  if (!isStarred && (form !== "dict" || key !== undefined)) return undefined;
  const protocol = isStarred ? "typing.Iterable" : "_typeshed.SupportsKeysAndGetItem";
  const wanted = slots.flatMap((slot) => slot.wanted ?? []);
  const context = wanted.length === slots.length ? namedInstance(c, protocol, wanted) : undefined;
  const type = checkOperand(c, isStarred ? element.value : element, context);
  if (!expectSubtype(c, type, namedInstance(c, protocol), element, comprehensionItemMismatch))
    return slots.map(() => AMBIGUOUS_NEVER);
  if (isStarred) return [iteratedType(c, type, element)];
  const keys = iteratedType(c, callMethod(c, type, "keys", [], element).returns, element);
  const values = silently(c, () => callMethod(c, type, "__getitem__", [typedArgument(keys, element)], element).returns);
  return [keys, values];
}

function clauseItemType(c: Checker, { iterable, isAsync }: ComprehensionClause): Type {
  return iteratedType(c, checkExpression(c, iterable), iterable, isAsync);
}

function checkClause(c: Checker, node: ComprehensionExpr, clause: ComprehensionClause, item: Type): void {
  const { target } = clause;
  // A comprehension that is inferred again, for another expected type or round of a loop, starts afresh.
  walk(target, (part) => {
    if (part.kind === NodeKind.Name) c.inferred.delete(c.scope.symbol(part.id));
    return true;
  });
  assignTarget(
    c,
    target,
    typedArgument(item, node),
    node,
    c.options.rules.comprehensionsKeepLiterals ? { form: "for" } : undefined,
  );
  for (const condition of clause.conditions) {
    checkExpression(c, condition);
    const { whenTrue, whenFalse } = narrowByCondition(c, condition);
    if (whenTrue === undefined || whenFalse === undefined)
      c.report(condition, conditionNeverVaries(whenTrue !== undefined));
    if (whenTrue !== undefined) applyNarrowing(c, whenTrue);
  }
}

function isAsynchronous(node: ComprehensionExpr): boolean {
  if (node.clauses.some((clause) => clause.isAsync)) return true;
  const outerIterable = node.clauses.at(0)?.iterable;
  let awaits = false;
  walk(node, (part) => {
    awaits ||= part.kind === NodeKind.Await && part !== outerIterable;
    return part !== outerIterable && !awaits;
  });
  return awaits;
}
