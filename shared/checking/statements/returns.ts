// `return`, and the return that is implied where a function's end can be reached.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { functionInfo, hasTrivialBody } from "../../declarations/functions/function-info";
import {
  anyReturned,
  emptyBodyReturns,
  fallsOffEnd,
  fallsOffNever,
  incompatibleReturn,
  ROUTE_LABELS,
  returnFromNever,
  returnValueInAsyncGenerator,
  returnValueMissing,
  unexpectedReturnValue,
  unhandledValues,
} from "../../diagnostics/messages/control-flow";
import { defineQuery } from "../../engine/query";
import { type Scope, ScopeKind } from "../../names/handles";
import { isCheckerOnlyTest } from "../../names/static-conditions";
import { bodyOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import { dottedName, headerOf } from "../../syntax/shapes";
import type { Expression, FunctionDef, ReturnStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { isInstanceNamed } from "../../types/builtins";
import { ERROR_ANY, isDynamic, NONE } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker, FunctionFrame } from "../checker";
import { capture, replay, silently } from "../checker";
import { checkExpression, expectSubtype } from "../expressions/expression";
import { generatorTypes } from "../expressions/generators";
import type { Route } from "../flow/flow";
import { markUnreachable, recordedType } from "../flow/flow";
import { checksRules } from "./block";
import { isNotImplementedName } from "./reachability";

const BINARY_METHOD =
  /^__(?:[ri]?(?:add|sub|mul|truediv|floordiv|mod|divmod|pow|matmul|lshift|rshift|and|or|xor)|eq|ne|lt|le|gt|ge|subclasshook)__$/;

function expectedReturnType(c: Checker, frame: FunctionFrame): ProperType {
  const type = frame.isGenerator ? generatorTypes(c, frame.returns, frame.isAsync)?.returns : frame.returns;
  return properType(c, type ?? ERROR_ANY);
}

export function checkReturnStatement(c: Checker, statement: ReturnStatement): void {
  const { frame } = c;
  // Outside a function the statement is an error already, and what follows it still deserves a check.
  if (frame === undefined) return;
  if (c.observer?.infersReturns && isDynamic(expectedReturnType(c, frame)) && statement.value !== undefined)
    checkExpression(c, statement.value, undefined, { allowNoneReturn: true });
  else if (checksRules(c) || c.observer !== undefined) checkReturned(c, frame, statement);
  markUnreachable(c);
}

function checkReturned(c: Checker, frame: FunctionFrame, statement: ReturnStatement): void {
  const expected = expectedReturnType(c, frame);
  const { value } = statement;
  const isAsyncGenerator = frame.isAsync && frame.isGenerator;
  const takesNone = expected.kind === TypeKind.None || isDynamic(expected);
  if (expected.kind === TypeKind.Never && !expected.isAmbiguous) {
    c.report(statement, returnFromNever());
    return;
  }
  if (value === undefined) {
    if (!takesNone && !isAsyncGenerator) c.report(statement, returnValueMissing(showType(c, expected)));
    return;
  }
  const actual = properType(c, inferReturned(c, value, expected, takesNone));
  if (isAsyncGenerator) c.report(statement, returnValueInAsyncGenerator());
  else if (isDynamic(actual) || isNotImplementedType(actual)) checkAnyReturned(c, frame, statement, expected);
  else if (expected.kind !== TypeKind.None) {
    expectSubtype(c, actual, expected, value, incompatibleReturn, { alsoIgnoredAt: [statement] });
  } else if (actual.kind !== TypeKind.None) {
    c.report(statement, unexpectedReturnValue(showType(c, actual)), { focus: value });
  }
}

function isNotImplementedType(type: Type): boolean {
  return isInstanceNamed(type, "types.NotImplementedType") || isInstanceNamed(type, "builtins._NotImplementedType");
}

/** The declared type guides inference, but where that leads to an error and the value fits without it, it fits. */
function inferReturned(c: Checker, value: Expression, expected: Type, allowNoneReturn: boolean): Type {
  const settings = { allowNoneReturn };
  if (!dependsOnContext(value)) return checkExpression(c, value, expected, settings);
  const { clock } = c.flow;
  const guided = capture(c, () => checkExpression(c, value, expected, settings));
  // A walrus would make the second try see its own result.
  if (c.flow.clock === clock && (guided.failed || !isSubtype(c, guided.value, expected))) {
    const plain = capture(c, () => checkExpression(c, value, undefined, settings));
    if (!plain.failed && isSubtype(c, plain.value, expected)) {
      replay(c, plain.reports);
      return plain.value;
    }
    // The editor and narrowing go by the last check of each expression.
    if (c.observer !== undefined) silently(c, () => checkExpression(c, value, expected, settings));
  }
  replay(c, guided.reports);
  return guided.value;
}

function dependsOnContext(value: Expression): boolean {
  switch (value.kind) {
    case NodeKind.Await:
      return value.value.kind === NodeKind.Call;
    case NodeKind.Call:
    case NodeKind.List:
    case NodeKind.Tuple:
    case NodeKind.Dict:
    case NodeKind.Set:
    case NodeKind.Binary:
    case NodeKind.BoolOp:
      return true;
    default:
      return false;
  }
}

function checkAnyReturned(c: Checker, frame: FunctionFrame, statement: ReturnStatement, expected: Type): void {
  if (!c.options.warnReturnAny || isInstanceNamed(expected, "builtins.object")) return;
  if (unionItems(c, expected).some(isDynamic)) return;
  const { value } = statement;
  if (value !== undefined && isNotImplementedName(value) && BINARY_METHOD.test(frame.scope.name)) return;
  c.report(statement, anyReturned(showType(c, expected)), { focus: value });
}

export function checkImplicitReturn(c: Checker, frame: FunctionFrame, node: FunctionDef): void {
  if (frame.isAsync && frame.isGenerator) return;
  const expected = expectedReturnType(c, frame);
  if (expected.kind === TypeKind.None || isDynamic(expected)) return;
  if (!c.options.warnNoReturn && isSubtype(c, NONE, expected)) return;
  const name = node.name.id;
  const shown = showType(c, expected);
  if (hasTrivialBody(frame.scope)) {
    if (!isSubtype(c, NONE, expected) && !mayHaveEmptyBody(c, frame.scope))
      c.report(headerOf(node), emptyBodyReturns(name, shown));
    return;
  }
  const { route } = c.flow;
  const reasons = route === undefined ? [] : unhandledOn(c, route);
  const related =
    route === undefined ? [] : [{ start: route.at.start, end: route.at.end, text: ROUTE_LABELS[route.kind] }];
  const message =
    c.options.warnNoReturn && expected.kind === TypeKind.Never
      ? fallsOffNever(name, reasons)
      : fallsOffEnd(c.options.warnNoReturn ? "return" : "return-value", name, shown, reasons);
  c.report(headerOf(node), message, { related });
}

/** Names the enum members or union items that are left on the path that falls through. */
function unhandledOn(c: Checker, route: Route): string[] {
  return [...(route.remaining?.values() ?? [])].flatMap(({ node, type }) => {
    const name = dottedName(node);
    const isTelling = type.kind !== TypeKind.Any && type.kind !== TypeKind.Never && type !== recordedType(c, node);
    return name !== undefined && isTelling ? [unhandledValues(name, showType(c, type))] : [];
  });
}

/** Some functions only declare a signature. */
function mayHaveEmptyBody(c: Checker, definition: Scope): boolean {
  if (c.module.isStub || c.options.allowEmptyBodies) return true;
  const { isAbstract, isOverload } = functionInfo(definition);
  const { parent } = definition;
  if (isAbstract || isOverload || parent === undefined) return true;
  if (parent.kind === ScopeKind.Class && classHierarchy(classOfScope(parent)).isProtocol) return true;
  return isUnderTypeChecking(definition);
}

/** Whether the `def` is somewhere inside an `if TYPE_CHECKING`, and so never runs. */
const isUnderTypeChecking = defineQuery("under TYPE_CHECKING", (definition: Scope): boolean => {
  const { start } = functionSyntax(definition);
  const holdsIt = (span: Span): boolean => span.start <= start && start < span.end;
  bodyOf(definition.target);
  return topLevelOf(definition.module)
    .filter(holdsIt)
    .flatMap((statement) => pathTo(statement, start))
    .some(
      (node) =>
        node.kind === NodeKind.If && node.branches.some((branch) => holdsIt(branch) && isCheckerOnlyTest(branch.test)),
    );
});
