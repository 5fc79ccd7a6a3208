// A better type for one expression whose parts the pass has already seen.

import type { Checker } from "../../checking/checker";
import { silently } from "../../checking/checker";
import { iteratedType } from "../../checking/expressions/iteration";
import { hasInferableReturn } from "../../checking/inferred-returns";
import { valueTypeOf } from "../../declarations/values";
import type { VariableDeclaration } from "../../names/declaration";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type SymbolHandle } from "../../names/handles";
import { bodyOf, declarationsOf } from "../../names/syntax-access";
import type { AttributeExpr, BinaryOperator, CallExpr, Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed, strType } from "../../types/builtins";
import { eraseVariables } from "../../types/erase";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import { isFunctionLike } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { holdersOf, holdersOfSuper, referentOfHolder } from "../members";
import { signaturesOfValue } from "../referents";
import { classesByUse, usageOf } from "./duck-typing";
import { argumentPassedTo, insightOfParameter } from "./parameters";
import type { InsightPass } from "./pass";
import { insightOfCall, insightOfMethodCall, insightOfReturn, receiverFor } from "./returns";
import { reachName, reachReferent } from "./untyped-modules";
import { isTelling, isUnfilledContainer, uniteKnown } from "./vague-types";
import { insightOfAttribute, insightOfSymbol, withContents } from "./variables";

const OPERATOR_METHODS: Readonly<Record<BinaryOperator, string>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "@": "matmul",
  "<<": "lshift",
  ">>": "rshift",
  "&": "and",
  "|": "or",
  "^": "xor",
};

export function refineExpression(pass: InsightPass, c: Checker, node: Expression, verdict: Type): Type | undefined {
  const byMethod = (operand: Expression, name: string): Type | undefined =>
    insightOfMethodCall(pass.insight, c, pass.types.get(operand), name);
  switch (node.kind) {
    case NodeKind.Name:
      return refineName(pass, c, node, verdict);
    case NodeKind.Attribute:
      return refineAttribute(pass, c, node);
    case NodeKind.Call:
      return refineCall(pass, c, node);
    case NodeKind.Subscript:
      return byMethod(node.value, "__getitem__");
    case NodeKind.Binary: {
      const name = OPERATOR_METHODS[node.operator];
      const left = pass.types.get(node.left);
      const isText =
        node.operator === "+" &&
        [left, pass.types.get(node.right)].some((type) => type && isInstanceNamed(type, "builtins.str"));
      return isText ? strType(c) : (byMethod(node.left, `__${name}__`) ?? byMethod(node.right, `__r${name}__`));
    }
    case NodeKind.Unary:
      return node.operator === "-" ? byMethod(node.operand, "__neg__") : undefined;
    case NodeKind.Conditional:
      return uniteKnown(c, [pass.types.get(node.whenTrue), pass.types.get(node.whenFalse)]);
    case NodeKind.BoolOp:
      return uniteKnown(
        c,
        (node.operator === "or" ? node.operands : node.operands.slice(-1)).map((operand) => pass.types.get(operand)),
      );
    default:
      return undefined;
  }
}

function refineName(pass: InsightPass, c: Checker, node: NameExpr, verdict: Type): Type | undefined {
  const { insight, binding } = pass;
  const written = reachName(c.scope, node);
  const symbol = written && reachReferent(written);
  if (symbol === undefined) return undefined;
  if (symbol.kind === ReferentKind.Module) return valueTypeOf(symbol);
  const own = c.inferred.get(symbol);
  if (own === undefined || own.kind === TypeKind.None) return insightOfSymbol(insight, symbol);
  if (isUnfilledContainer(verdict))
    return insight.remember(symbol, () => withContents(insight, verdict, [symbol.scope], symbol.name));
  const declarations = declarationsOf(symbol);
  const latest = declarations.findLast(({ nameSpan }) => nameSpan.end <= node.start) ?? declarations.at(0);
  const fromStatement = latest?.kind === DeclarationKind.Variable ? valueFromProtocol(pass, c, latest) : undefined;
  if (
    fromStatement !== undefined ||
    declarations[0]?.kind !== DeclarationKind.Parameter ||
    verdict.kind === TypeKind.None
  )
    return fromStatement;
  const passed = binding?.definition === symbol.scope ? binding.argumentFor(symbol) : undefined;
  return isTelling(passed) ? passed : insightOfParameter(insight, symbol, binding === undefined);
}

/** What `for` and `with` give their target, where the method that they call has no annotations. */
function valueFromProtocol(
  pass: InsightPass,
  c: Checker,
  { statement, target }: VariableDeclaration,
): Type | undefined {
  if (statement?.kind === NodeKind.For && statement.target === target) {
    const iterator = insightOfMethodCall(pass.insight, c, pass.types.get(statement.iterable), "__iter__");
    return (
      iterator &&
      (insightOfMethodCall(pass.insight, c, iterator, "__next__") ??
        silently(c, () => iteratedType(c, iterator, target)))
    );
  }
  const item =
    statement?.kind === NodeKind.With ? statement.items.find((candidate) => candidate.target === target) : undefined;
  if (item === undefined) return undefined;
  const { manager } = item;
  const callee = manager.kind === NodeKind.Call ? pass.types.get(manager.callee) : undefined;
  const definition = callee?.kind === TypeKind.Callable ? callee.definition : undefined;
  const generated =
    definition && hasInferableReturn(definition) && bodyOf(definition).isGenerator()
      ? insightOfReturn(pass.insight, definition)
      : undefined;
  return generated?.kind === TypeKind.Instance
    ? generated.args[0]
    : insightOfMethodCall(pass.insight, c, pass.types.get(manager), "__enter__");
}

function refineAttribute(pass: InsightPass, c: Checker, { value, name }: AttributeExpr): Type | undefined {
  const { insight } = pass;
  if (name.id === "") return undefined;
  const receiver = pass.types.get(value);
  const holders = holdersOfSuper(c.scope, value) ?? (receiver === undefined ? [] : holdersOf(c, receiver));
  const found = uniteKnown(
    c,
    holders.map((holder) => insightOfAttribute(insight, c, holder, name.id)),
  );
  if (
    found !== undefined ||
    !insight.guessesByUse ||
    insight.depth > 1 ||
    holders.some((holder) => referentOfHolder(holder, name.id))
  )
    return found;
  const [cls] = classesByUse(insight.index, usageOf(insight.index, c.scope, value), name.id);
  return (
    cls && insightOfAttribute(insight, c, { cls, type: instanceWithAnyArgs(c, cls), isClassObject: false }, name.id)
  );
}

function refineCall(pass: InsightPass, c: Checker, node: CallExpr): Type | undefined {
  const callee = pass.types.get(node.callee);
  if (callee === undefined) return undefined;
  const owner = node.callee.kind === NodeKind.Attribute ? pass.types.get(node.callee.value) : undefined;
  const results = signaturesOfValue(c, callee).map((signature) => {
    const { definition, constructs, returns } = signature;
    if (constructs !== undefined) return eraseVariables(c, constructs);
    if (definition === undefined || !hasInferableReturn(definition))
      return isFunctionLike(callee) ? undefined : eraseVariables(c, returns);
    const argumentFor = (parameter: SymbolHandle): Type | undefined => {
      const argument = argumentPassedTo(signature, node, parameter.name);
      return argument && pass.lateType(c, argument);
    };
    return insightOfCall(pass.insight, {
      definition,
      receiver: signature.isBound ? receiverFor(c, definition, owner) : undefined,
      argumentFor,
    });
  });
  return uniteKnown(c, results);
}
