// Calls that speak to the checker (`reveal_type`, `cast`, `assert_type`, `TypeForm`), and those that are other syntax in disguise.

import { signatureOf } from "../../declarations/functions/signature";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { isTypeShaped, lacksUnionOperator } from "../../declarations/syntax-shapes";
import { evaluateType } from "../../declarations/type-expressions/evaluate";
import { variableInfo } from "../../declarations/variables/variable";
import {
  assertedTypeDiffers,
  castToExplicitAny,
  castToUnimportedAny,
  redundantCast,
  revealedInUncheckedFunction,
  revealedLocals,
  revealedType,
  revealNotImported,
  wrongDirectiveArguments,
} from "../../diagnostics/messages/calls";
import { unionOperatorTooNew } from "../../diagnostics/messages/type-expressions";
import { Scope, ScopeKind } from "../../names/handles";
import { boundNames, declarationsOf } from "../../names/syntax-access";
import { isCodeEnabled } from "../../project/options";
import type { CallExpr, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { ERROR_ANY, NONE, SPECIAL_ANY, typeOf } from "../../types/create";
import { printType } from "../../types/printing/reveal";
import { showPair, showType } from "../../types/printing/show";
import { isSameType } from "../../types/relations/subtype";
import { substitute } from "../../types/substitute";
import { someType } from "../../types/traverse";
import type { Type, TypeVariable } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { dictCallAsDisplay } from "../expressions/displays";
import { checkExpression } from "../expressions/expression";
import { checkDivmodCall } from "../expressions/operators";
import { reportRevealed } from "../flow/rounds";
import { isDeletedName } from "../statements/variables";

/** Returns nothing where the call is to be checked as an ordinary one. */
type SpecialCall = (c: Checker, node: CallExpr, expected: Type | undefined, fullName: string) => Type | undefined;

const SPECIAL_CALLS: ReadonlyMap<string, SpecialCall> = new Map([
  ["builtins.reveal_type", checkRevealType],
  ["typing.reveal_type", checkRevealType],
  ["builtins.reveal_locals", checkRevealLocals],
  ["typing.cast", checkCast],
  ["typing.assert_type", checkAssertType],
  ["typing.TypeForm", checkTypeFormCall],
  ["builtins.dict", checkKeywordDict],
  ["builtins.divmod", checkDivmod],
]);

export function checkSpecialCall(
  c: Checker,
  node: CallExpr,
  fullName: string,
  expected: Type | undefined,
): Type | undefined {
  return SPECIAL_CALLS.get(fullName)?.(c, node, expected, fullName);
}

function positionalValues(c: Checker, node: CallExpr, name: string, count: number): Expression[] | undefined {
  if (node.args.length !== count || node.args.some(({ kind }) => kind !== ArgumentKind.Positional)) {
    c.report(node, wrongDirectiveArguments(name, count));
    return undefined;
  }
  if (c.observer !== undefined) silently(c, () => checkExpression(c, node.callee));
  return node.args.map(({ value }) => value);
}

function typeWrittenAt(c: Checker, node: Expression): Type {
  const type = evaluateType(node, { scope: c.scope, report: c.report });
  return c.substitution === undefined ? type : substitute(c, type, c.substitution);
}

function checkRevealType(c: Checker, node: CallExpr, expected: Type | undefined, fullName: string): Type | undefined {
  const [value] = positionalValues(c, node, "reveal_type", 1) ?? [];
  if (value === undefined) return undefined;
  if (value.kind === NodeKind.Name && isDeletedName(c, value)) {
    c.report(value, revealedType(`<Deleted '${value.id}'>`));
    return ERROR_ANY;
  }
  const type = checkExpression(c, value, expected, { allowNoneReturn: true });
  reportRevealed(c, value, type, (revealed) => revealedType(printType(c, revealed, placeInFunction)));
  if (c.frame?.isChecked === false) c.report(value, revealedInUncheckedFunction());
  if (fullName.startsWith("builtins.") && isCodeEnabled(c.options, "unimported-reveal"))
    c.report(node, revealNotImported("reveal_type"));
  return type;
}

function placeInFunction({ owner, variableId }: TypeVariable): number {
  const variables = owner instanceof Scope && owner.kind === ScopeKind.Function ? signatureOf(owner).variables : [];
  return variables.findIndex((variable) => variable.variableId === variableId);
}

function checkRevealLocals(c: Checker, node: CallExpr): Type {
  const lines: string[] = [];
  for (const name of [...boundNames(c.scope)].sort()) {
    const symbol = c.scope.symbol(name);
    if (meaningOf(symbol) !== SymbolMeaning.Variable || declarationsOf(symbol)[0].nameSpan.start > node.start) continue;
    const type = c.inferred.get(symbol) ?? variableInfo(symbol).declared;
    if (type !== undefined) lines.push(`${name}: ${printType(c, type)}`);
  }
  c.report(node, revealedLocals(lines));
  if (isCodeEnabled(c.options, "unimported-reveal")) c.report(node, revealNotImported("reveal_locals"));
  return NONE;
}

function checkCast(c: Checker, node: CallExpr): Type | undefined {
  const [written, value] = positionalValues(c, node, "cast", 2) ?? [];
  if (written === undefined) return undefined;
  const failsWhenRun =
    lacksUnionOperator(c.module) && isTypeShaped(written, c.scope, true) && !isTypeShaped(written, c.scope);
  if (failsWhenRun) {
    c.report(written, { ...unionOperatorTooNew(), code: "misc", notes: ["Put the type in quotes"] });
    return ERROR_ANY;
  }
  const target = typeWrittenAt(c, written);
  const source = checkExpression(c, value, SPECIAL_ANY, { allowNoneReturn: true, allowsAny: true });
  const { options } = c;
  if (options.warnRedundantCasts && target.kind !== TypeKind.Any && isSameType(c, source, target)) {
    c.report(node, redundantCast(showType(c, target)));
  }
  const hasAnyFrom = (reason: AnyReason): boolean =>
    someType(target, (part) => part.kind === TypeKind.Any && part.reason === reason);
  if (options.disallowAnyUnimported && hasAnyFrom(AnyReason.Unimported))
    c.report(node, castToUnimportedAny(showType(c, target)));
  if (options.disallowAnyExplicit && hasAnyFrom(AnyReason.Explicit)) c.report(node, castToExplicitAny());
  return target;
}

function checkAssertType(c: Checker, node: CallExpr, expected: Type | undefined): Type | undefined {
  const [value, written] = positionalValues(c, node, "assert_type", 2) ?? [];
  if (value === undefined) return undefined;
  const inferred = checkExpression(c, value, expected, { allowNoneReturn: true, allowsAny: true });
  const actual = (inferred.kind === TypeKind.Instance && inferred.knownValue) || inferred;
  const asserted = typeWrittenAt(c, written);
  if (!isSameType(c, actual, asserted)) c.report(node, () => assertedTypeDiffers(...showPair(c, actual, asserted)));
  return actual;
}

function checkTypeFormCall(c: Checker, node: CallExpr): Type | undefined {
  const [written] = positionalValues(c, node, "TypeForm", 1) ?? [];
  return written && typeOf(typeWrittenAt(c, written), true);
}

/** `dict(a=1, **b)` is checked as `{"a": 1, **b}`, so that it can make a TypedDict. */
function checkKeywordDict(c: Checker, node: CallExpr, expected: Type | undefined): Type | undefined {
  const display = dictCallAsDisplay(c, node);
  return display && checkExpression(c, display, expected);
}

function checkDivmod(c: Checker, node: CallExpr): Type | undefined {
  return positionalValues(c, node, "divmod", 2) && checkDivmodCall(c, node);
}
