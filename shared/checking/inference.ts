// The types that declarations can't spell out: those of unannotated variables, asked for from outside their target.
// Running only a slice of the target keeps the cost small, and makes a cycle only where values really form one.

import { contextOf } from "../declarations/context";
import { functionInfo } from "../declarations/functions/function-info";
import { signatureOf } from "../declarations/functions/signature";
import { parameterTypeInBody } from "../declarations/variables/variable";
import { defineQuery } from "../engine/query";
import type { VariableDeclaration } from "../names/declaration";
import { DeclarationKind } from "../names/declaration";
import { optionsOf } from "../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../names/handles";
import { bodyOf, declarationsOf, functionSyntax } from "../names/syntax-access";
import { hasAnnotations } from "../syntax/shapes";
import type { Expression, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { ERROR_ANY, NONE, UNANNOTATED_ANY, unionOf } from "../types/create";
import { eraseKnownValues } from "../types/erase";
import type { Type } from "../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../types/type";
import type { Checker } from "./checker";
import { createChecker } from "./checker";
import { checkExpression } from "./expressions/expression";
import { flowIndexOf, mentionsOf, rootOf } from "./slices/flow-index";
import { sliceOf } from "./slices/slice";
import { checkModuleBody } from "./statements/block";
import { isLeftOpen } from "./statements/deferral";
import { checkFunctionBody } from "./statements/function-body";

export const inferredVariableType = defineQuery(
  "inferred type",
  (symbol: SymbolHandle): Type | undefined => {
    const type = inferFromDefinition(symbol);
    const isOpen = type === NONE && symbol.role === SymbolRole.Attribute && isLeftOpen(symbol);
    return isOpen ? unionOf([UNANNOTATED_ANY, NONE]) : type;
  },
  { onCycle: () => undefined },
);

function inferFromDefinition(symbol: SymbolHandle): Type | undefined {
  const [first] = declarationsOf(symbol);
  if (first?.kind !== DeclarationKind.Variable || first.statement === undefined) return undefined;
  const { binder } = symbol;
  if (binder.kind === ScopeKind.Function && !isCheckedFunction(binder)) return UNANNOTATED_ANY;
  const { statement, value } = first;
  const stored = symbol.role === SymbolRole.Attribute ? storedParameterType(symbol, first) : undefined;
  if (stored !== undefined) return stored;
  const { allowRedefinition, allowRedefinitionOld } = optionsOf(binder.module);
  const mayWiden =
    (allowRedefinition || allowRedefinitionOld || first.form === "with") && symbol.role === SymbolRole.Name;
  if (!mayWiden) {
    const isLocal = symbol.scope.kind === ScopeKind.Function;
    const isAlone = !isLocal && value !== undefined && isScalarLiteral(value);
    const { inferred, flow } = isAlone
      ? runAlone(symbol, statement)
      : runSlice(symbol, statement, rivalsOf(symbol, statement));
    // A cycle of plain names is reported by the pass over names.
    if (flow.hasMetCycle && symbol.scope.kind === ScopeKind.Class && isMereGuess(inferred.get(symbol))) {
      // The cycle may lie only in statements that decide whether this one is reached.
      const alone = runAlone(symbol, statement);
      if (alone.flow.hasMetCycle || alone.inferred.get(symbol) === ERROR_ANY) return undefined;
    }
    if (inferred.has(symbol) && !flow.everPartial?.has(symbol)) return inferred.get(symbol);
  }
  return (
    runToCompletion(symbol, statement).inferred.get(symbol) ??
    // Where types make the definition unreachable, it still says what the variable is.
    runAlone(symbol, statement).inferred.get(symbol) ??
    // A walrus in the header of a function, which belongs to that function's target.
    (value === undefined
      ? ERROR_ANY
      : eraseKnownValues(contextOf(symbol.module), isolatedExpressionType(binder, value)))
  );
}

/** For the commonest definition, `self.name = name`, where nothing before it can have narrowed the parameter. */
function storedParameterType({ binder }: SymbolHandle, { statement, value }: VariableDeclaration): Type | undefined {
  if (value?.kind !== NodeKind.Name || binder.target !== binder || optionsOf(binder.module).rules.implicitSelfType)
    return undefined;
  const isInert = (other: Statement): boolean =>
    other.kind === NodeKind.ExpressionStatement || (other.kind === NodeKind.Assign && other !== statement);
  if (
    bodyOf(binder)
      .statements()
      .find((other) => !isInert(other)) !== statement
  )
    return undefined;
  const declarations = declarationsOf(binder.symbol(value.id));
  if (declarations.length !== 1 || declarations[0].kind !== DeclarationKind.Parameter) return undefined;
  const cx = contextOf(binder.module);
  const type = parameterTypeInBody(cx, signatureOf(binder).parameters[declarations[0].index]);
  // `None` and `Never` start partial types, and a restricted variable has a round for each value.
  const isSettled = type.kind === TypeKind.Instance || type.kind === TypeKind.Union || type.kind === TypeKind.Any;
  return isSettled && !(type.flags & TypeFlags.HasTypeVariable) ? type : undefined;
}

const GUESSED_REASONS: ReadonlySet<AnyReason> = new Set([
  AnyReason.Error,
  AnyReason.Derived,
  AnyReason.DerivedFromUntyped,
]);

/** The `Any` that reading a variable of unknown type leaves behind. */
function isMereGuess(type: Type | undefined): boolean {
  return type?.kind === TypeKind.Any && GUESSED_REASONS.has(type.reason);
}

export function isScalarLiteral({ kind }: Expression): boolean {
  return kind <= NodeKind.Bytes ? kind !== NodeKind.Name : kind === NodeKind.True || kind === NodeKind.False;
}

/** The other assignments that can give a name its type: where the first may not be reached, or a local gets `None` on another branch. */
function rivalsOf(symbol: SymbolHandle, definition: Statement): readonly Statement[] {
  if (symbol.role !== SymbolRole.Name || declarationsOf(symbol).length === 1) return [];
  const { places, effects } = flowIndexOf(symbol.binder.target);
  const parent = places.get(definition)?.parent;
  const isConditional =
    parent !== undefined && parent.kind !== NodeKind.ClassDef && parent.kind !== NodeKind.FunctionDef;
  return isConditional ? (effects.get(symbol.name) ?? []).filter(({ kind }) => kind === NodeKind.Assign) : [];
}

/** Also runs the later statements that mention the variable, which may complete its partial type or widen it. */
export function runToCompletion(symbol: SymbolHandle, definition: Statement): Checker {
  return runSlice(symbol, definition, mentionsOf(flowIndexOf(symbol.binder.target), symbol.name), true);
}

/** `isPartial` says that functions anywhere in the module may complete the type. */
function runSlice(
  symbol: SymbolHandle,
  definition: Statement,
  others: readonly Statement[],
  isPartial = false,
): Checker {
  const { target } = symbol.binder;
  const goals = [definition, ...others.filter(({ start }) => start > definition.start)];
  const slice = sliceOf(target, goals[goals.length - 1], goals);
  const c = createChecker(target.parent ?? target, { slice });
  if (target.kind === ScopeKind.Function) checkFunctionBody(c, target, functionSyntax(target));
  else checkModuleBody(c, slice.size === 1 && !isPartial && symbol.scope === target ? [definition] : rootOf(target));
  return c;
}

function runAlone(symbol: SymbolHandle, definition: Statement): Checker {
  const c = createChecker(symbol.binder, { slice: new Set([definition]) });
  checkModuleBody(c, [definition]);
  return c;
}

/** Whether mypy looks at the function's body. */
export function isCheckedFunction(definition: Scope): boolean {
  const isTyped = optionsOf(definition.module).checkUntypedDefs || hasAnnotations(functionSyntax(definition));
  return isTyped && !functionInfo(definition).isNoTypeCheck;
}

export function isolatedExpressionType(scope: Scope, expression: Expression): Type {
  return checkExpression(createChecker(scope), expression);
}
