// A lambda takes its parameters' types from the callable that is expected, and its return type from its body.

import { lambdaDoesNotFit, lambdasTooDeep, wrongLambdaResult } from "../../diagnostics/messages/calls";
import { covariantParameter } from "../../diagnostics/messages/functions";
import { scopeOf } from "../../names/syntax-access";
import type { LambdaExpr } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { functionFallback, namedInstance, objectType, strType } from "../../types/builtins";
import { ClassHandle } from "../../types/class-handle";
import { callableOf, copyCallable, ERROR_ANY, parameterOf, SPECIAL_ANY, UNANNOTATED_ANY } from "../../types/create";
import { joinAll } from "../../types/lattice/join";
import { showPair, showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { isPositional, isStarred, paramSpecOfCallable } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import { isFreshVariable } from "../../types/solving/bounds";
import { freeVariables } from "../../types/traverse";
import type { CallableType, Parameter, Type } from "../../types/type";
import { TypeKind, Variance } from "../../types/type";
import type { Checker } from "../checker";
import { capture, inScope, replay } from "../checker";
import { checkExpression } from "../expressions/expression";
import { inNestedFunction } from "../flow/closures";
import { inBranch, NOTHING_NARROWED } from "../flow/flow";
import type { CallArgument } from "./argument";
import { bindPieces } from "./binding";
import { createCallSite, pieceType } from "./call-site";
import { checkOperand, inLambdaBody } from "./evaluation";
import { withoutOuterUnknowns } from "./inference/expected-type";

/** A lambda that is passed to a generic function is checked several times, so nesting those takes exponential time. */
const MAX_INNER_LAMBDA_CHECKS = 2000;

export function checkLambda(c: Checker, node: LambdaExpr, expected: Type | undefined): Type {
  const { calls } = c;
  if (c.frame?.node.kind === NodeKind.Lambda)
    return ++calls.innerLambdaChecks > MAX_INNER_LAMBDA_CHECKS ? ERROR_ANY : inferLambda(c, node, expected);
  calls.innerLambdaChecks = 0;
  const { value, reports } = capture(c, () => inferLambda(c, node, expected));
  if (calls.innerLambdaChecks > MAX_INNER_LAMBDA_CHECKS) {
    c.report(node, lambdasTooDeep());
    return ERROR_ANY;
  }
  replay(c, reports);
  return value;
}

function inferLambda(c: Checker, node: LambdaExpr, expected: Type | undefined): Type {
  for (const parameter of node.parameters) {
    if (parameter.default !== undefined) checkOperand(c, parameter.default, undefined);
  }
  const untyped = callableOf({
    parameters: node.parameters.map(({ kind, name, default: value }) =>
      parameterOf(kind, name.id, UNANNOTATED_ANY, value !== undefined),
    ),
    returns: UNANNOTATED_ANY,
    fallback: functionFallback(c),
  });
  const context = expectedCallable(c, expected);
  const signature = context && signatureFromContext(c, node, untyped, context);
  if (signature === undefined) {
    const returns = inBranch(c, NOTHING_NARROWED, () => checkLambdaBody(c, node, untyped, false));
    return copyCallable(untyped, { returns, isUnannotated: true });
  }
  // mypy does not work out the parameters of a lambda that has `*args` or `**kwargs`.
  const inside = untyped.parameters.some(isStarred) ? untyped : signature;
  checkParameterVariance(c, node, inside);
  const returns = inNestedFunction(c, node, () => checkLambdaBody(c, node, inside, true));
  return copyCallable(signature, { returns });
}

function expectedCallable(c: Checker, expected: Type | undefined): CallableType | undefined {
  const callables =
    expected === undefined ? [] : unionItems(c, expected).filter((item) => item.kind === TypeKind.Callable);
  // A lambda can never be a type guard, so one gives it no context.
  return callables.length === 1 && callables[0].guard === undefined ? callables[0] : undefined;
}

function signatureFromContext(
  c: Checker,
  node: LambdaExpr,
  untyped: CallableType,
  context: CallableType,
): CallableType | undefined {
  const returns = withoutOuterUnknowns(c, context.returns);
  // `Concatenate[X, ...]` is no plain `...`: the lambda needs its `*args` and `**kwargs` too.
  if ((context.isEllipsis && context.parameters.length === 2) || paramSpecOfCallable(context) !== undefined) {
    const parameters = untyped.parameters.map(({ kind, name, hasDefault }) =>
      parameterOf(kind, name, SPECIAL_ANY, hasDefault),
    );
    return copyCallable(untyped, { parameters, returns });
  }
  // The lambda is generic in what the enclosing call has yet to solve, so `lambda x: x` can tie two variables together.
  const open = context.parameters.flatMap(({ type }) => freeVariables(type)).filter(isFreshVariable);
  const variables = [...new Set([...context.variables, ...open])];
  if (untyped.parameters.some(isStarred))
    return copyCallable(untyped, { parameters: context.parameters, returns, variables });
  if (!haveSameShape(untyped.parameters, context.parameters)) {
    c.report(node, () => lambdaDoesNotFit(showType(c, context)));
    return undefined;
  }
  const parameters = untyped.parameters.map(({ kind, name, hasDefault }, index) =>
    parameterOf(kind, name, context.parameters[index].type, hasDefault),
  );
  return copyCallable(untyped, { parameters, returns, variables });
}

function haveSameShape(own: readonly Parameter[], expected: readonly Parameter[]): boolean {
  return (
    own.length === expected.length &&
    own.every((parameter, index) => {
      const other = expected[index];
      return (
        parameter.hasDefault === other.hasDefault &&
        (parameter.kind === other.kind || (isPositional(parameter) && isPositional(other)))
      );
    })
  );
}

/** mypy holds a lambda to the same rule as a method. */
function checkParameterVariance(c: Checker, node: LambdaExpr, { parameters }: CallableType): void {
  if (c.options.rules.lambdaParametersHaveNoVariance) return;
  for (const { type } of parameters) {
    const isOfClass = type.kind === TypeKind.TypeVar && type.owner instanceof ClassHandle && !isFreshVariable(type);
    if (isOfClass && type.variance === Variance.Covariant) c.report(node, covariantParameter(type.name));
  }
}

function checkLambdaBody(c: Checker, node: LambdaExpr, signature: CallableType, hasContext: boolean): Type {
  const scope = scopeOf(c.scope, node);
  const { returns } = signature;
  const outer = c.frame;
  c.frame = {
    scope,
    node,
    returns,
    isGenerator: false,
    isAsync: false,
    isChecked: outer?.isChecked ?? true,
    isAnnotated: outer?.isAnnotated ?? true,
    outer,
  };
  try {
    for (const { kind, name, type } of signature.parameters) {
      const symbol = scope.symbol(name ?? "");
      const inBody = hasContext ? typeInBody(c, kind, type) : type;
      c.inferred.set(symbol, c.observer?.parameter(c, symbol, inBody) ?? inBody);
    }
    const context = returns === UNANNOTATED_ANY ? undefined : returns;
    const checkBody = (): Type => checkExpression(c, node.body, context, { allowNoneReturn: true });
    const actual = inScope(c, scope, () => inLambdaBody(c, node, signature, checkBody));
    // A callback that is expected to return `None` may return anything.
    if (context !== undefined && context.kind !== TypeKind.None && !isSubtype(c, actual, context)) {
      c.report(node.body, () => wrongLambdaResult(...showPair(c, actual, context)));
    }
    return actual;
  } finally {
    c.frame = outer;
  }
}

function typeInBody(c: Checker, kind: ParameterKind, type: Type): Type {
  if (kind === ParameterKind.Star) return namedInstance(c, "builtins.tuple", [type]);
  return kind === ParameterKind.DoubleStar ? namedInstance(c, "builtins.dict", [strType(c), type]) : type;
}

/** For `(lambda x: ...)(value)`: the callable that the arguments ask for. */
export function contextFromArguments(c: Checker, node: LambdaExpr, args: readonly CallArgument[]): Type {
  const site = createCallSite(c, args, node, {});
  const own = node.parameters.map(({ kind, name, default: value }) =>
    parameterOf(kind, name.id, SPECIAL_ANY, value !== undefined),
  );
  const { received } = bindPieces(site.pieces, own);
  const parameters = own.map(({ kind, name, hasDefault }, index) => {
    const types = received[index].map((piece) => pieceType(site, piece, undefined));
    return parameterOf(kind, name, types.length === 0 ? SPECIAL_ANY : joinAll(c, types), hasDefault);
  });
  return callableOf({ parameters, returns: objectType(c), fallback: functionFallback(c) });
}
