// What kind of thing a name is. This is decided from syntax and other names alone, before any type is evaluated.

import { defineQuery } from "../engine/query";
import type { VariableDeclaration } from "../names/declaration";
import { DeclarationKind } from "../names/declaration";
import { optionsOf } from "../names/fingerprints";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../names/handles";
import { isDefiningTarget, lookupTarget } from "../names/lookup";
import { fullNameOf, resolveDotted } from "../names/resolve";
import { declarationsOf } from "../names/syntax-access";
import type { AssignStatement, CallExpr, Expression } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { isFunctionLike } from "../types/shapes/signatures";
import { aliasCallValue, aliasSyntaxOf, isDeclaredAlias } from "./aliases/alias";
import { classOfSymbol } from "./classes/handles";
import { classHierarchy } from "./classes/hierarchy";
import { sentinelType } from "./classes/sentinel";
import { unboundVariableSymbols } from "./generics/scoping";
import type { DefiningCall, SpecialForm } from "./special-forms";
import { aliasedCollectionName, definesClass, definingCallOf, specialFormOf } from "./special-forms";
import { headOf, isReference, isTypeShaped, unionOperands, unquoted } from "./syntax-shapes";
import { resolveTypeName } from "./type-names";
import { aliasValueType } from "./values";

export enum SymbolMeaning {
  Variable,
  Function,
  Class,
  Alias,
  TypeVariable,
  SpecialForm,
  UnresolvedImport,
}

export function meaningOf(symbol: SymbolHandle): SymbolMeaning {
  const isLocal = symbol.scope.kind !== ScopeKind.Module && symbol.scope.kind !== ScopeKind.Class;
  const declaration = isLocal ? declarationsOf(symbol)[0] : undefined;
  // Most locals need no query: only a plain assignment can define an alias or a class.
  const isPlain =
    declaration?.kind === DeclarationKind.Parameter ||
    (declaration?.kind === DeclarationKind.Variable && !mayDefineType(declaration));
  return isPlain ? SymbolMeaning.Variable : declaredMeaning(symbol);
}

function mayDefineType({ form, annotation, value }: VariableDeclaration): boolean {
  if (form !== "assignment" || value === undefined) return false;
  if (annotation !== undefined || value.kind === NodeKind.Call || value.kind === NodeKind.Subscript) return true;
  return value.kind === NodeKind.Binary && value.operator === "|";
}

const declaredMeaning = defineQuery(
  "meaning",
  (symbol: SymbolHandle): SymbolMeaning => {
    const declaration = declarationsOf(symbol).at(0);
    switch (declaration?.kind) {
      case DeclarationKind.Import:
      case DeclarationKind.ImportFrom:
        return SymbolMeaning.UnresolvedImport;
      case DeclarationKind.Function:
        return SymbolMeaning.Function;
      case DeclarationKind.Class:
        return specialFormOf(symbol) === undefined ? SymbolMeaning.Class : SymbolMeaning.SpecialForm;
      case DeclarationKind.TypeAlias:
        return SymbolMeaning.Alias;
      case DeclarationKind.TypeParameter:
        return SymbolMeaning.TypeVariable;
      case DeclarationKind.Variable:
        return meaningOfAssignment(symbol, declaration);
      default:
        return SymbolMeaning.Variable;
    }
  },
  { onCycle: () => SymbolMeaning.Variable },
);

/** The statement `name = value` or `name: T = value`, if that is what defines the symbol. */
export function definingAssignment(symbol: SymbolHandle): AssignStatement | undefined {
  const declaration = declarationsOf(symbol).at(0);
  return declaration?.kind === DeclarationKind.Variable ? plainAssignment(declaration) : undefined;
}

/** The call in `name = call(...)`, if that is what defines the symbol. */
export function definingCallSyntax(symbol: SymbolHandle): CallExpr | undefined {
  const value = definingAssignment(symbol)?.value;
  return value?.kind === NodeKind.Call ? value : undefined;
}

function plainAssignment({ form, statement, target }: VariableDeclaration): AssignStatement | undefined {
  const isPlain = form === "assignment" && target.kind === NodeKind.Name && statement?.kind === NodeKind.Assign;
  return isPlain && statement.targets.length === 1 ? statement : undefined;
}

function meaningOfAssignment(symbol: SymbolHandle, declaration: VariableDeclaration): SymbolMeaning {
  if (specialFormOf(symbol) !== undefined) return SymbolMeaning.SpecialForm;
  if (aliasedCollectionName(symbol) !== undefined) return SymbolMeaning.Alias;
  const statement = plainAssignment(declaration);
  if (statement?.value === undefined) return SymbolMeaning.Variable;
  const { annotation, value } = statement;
  const scope = symbol.binder;
  if (annotation !== undefined && isAliasAnnotation(annotation, scope)) return SymbolMeaning.Alias;
  const call = definingCallOf(scope, value);
  if (call !== undefined && value.kind === NodeKind.Call) return meaningOfCall(symbol, call, value, annotation);
  // Inside a class or a function, `A = B` is a variable that holds a class.
  if (annotation !== undefined || (scope.kind !== ScopeKind.Module && isReference(value)))
    return SymbolMeaning.Variable;
  const isAlias = spellsType(value, scope) && (value.kind === NodeKind.Call || isTypeShaped(value, scope));
  return isAlias ? SymbolMeaning.Alias : SymbolMeaning.Variable;
}

function meaningOfCall(
  symbol: SymbolHandle,
  form: DefiningCall,
  call: CallExpr,
  annotation: Expression | undefined,
): SymbolMeaning {
  const name = call.args.at(0)?.value;
  const isNamedRight = name?.kind === NodeKind.Str && name.value === symbol.name;
  switch (form) {
    case "TypeVar":
    case "ParamSpec":
    case "TypeVarTuple":
      return isNamedRight && annotation === undefined ? SymbolMeaning.TypeVariable : SymbolMeaning.Variable;
    case "TypeAliasType": {
      const value = aliasCallValue(call);
      const isAlias = isNamedRight && value !== undefined && isTypeShaped(value, symbol.binder);
      return isAlias ? SymbolMeaning.Alias : SymbolMeaning.Variable;
    }
    default:
      return SymbolMeaning.Class;
  }
}

export function isAliasAnnotation(annotation: Expression, scope: Scope): boolean {
  const node = unquoted(annotation);
  return isReference(node) && specialFormOf(resolveDotted(scope, node)) === "TypeAlias";
}

const BARE_FORMS: ReadonlySet<SpecialForm> = new Set(["Any", "Tuple", "Callable", "Never", "LiteralString"]);
const SUBSCRIPTED_FORMS: ReadonlySet<SpecialForm> = new Set([
  "Callable",
  "Optional",
  "Tuple",
  "Type",
  "Union",
  "Literal",
  "Annotated",
  "TypeForm",
]);

/** Whether the right side of an unannotated assignment makes it an alias. */
export function spellsType(value: Expression, scope: Scope): boolean {
  if (value.kind === NodeKind.Call) return isTypeOfNoneCall(value, scope);
  if (value.kind === NodeKind.Binary) {
    if (value.operator !== "|") return false;
    if (scope.module.isStub) return true;
    return unionOperands(value).every(
      (operand) => operand.kind === NodeKind.None || spellsType(operand, scope) || isVariableOperand(operand, scope),
    );
  }
  const head = headOf(value);
  const referent = isReference(head) ? resolveTypeName(scope, head) : undefined;
  if (referent?.kind !== ReferentKind.Symbol) return false;
  const isBare = head === value;
  const form = specialFormOf(referent);
  if (form !== undefined) return (isBare ? BARE_FORMS : SUBSCRIPTED_FORMS).has(form);
  const meaning = meaningOf(referent);
  if (meaning !== SymbolMeaning.Class) return meaning === SymbolMeaning.Alias;
  // `Color["RED"]` is a member.
  const cls = isBare ? undefined : classOfSymbol(referent);
  return cls === undefined || !classHierarchy(cls).isEnum;
}

/** Only the specification lets `A = T | None` be an alias. */
function isVariableOperand(node: Expression, scope: Scope): boolean {
  const symbol =
    isReference(node) && optionsOf(scope.module).rules.variableUnionsAreAliases
      ? resolveTypeName(scope, node)
      : undefined;
  return symbol?.kind === ReferentKind.Symbol && meaningOf(symbol) === SymbolMeaning.TypeVariable;
}

export function isTypeOfNoneCall(node: Expression, scope: Scope): boolean {
  return (
    node.kind === NodeKind.Call &&
    node.args.length === 1 &&
    node.args[0].value.kind === NodeKind.None &&
    fullNameOf(scope, node.callee) === "builtins.type"
  );
}

/** The symbol that `name = value` defines. Absent if the name was bound earlier. */
export function symbolDefinedBy(statement: AssignStatement, scope: Scope): SymbolHandle | undefined {
  const [target] = statement.targets;
  if (statement.targets.length !== 1 || target.kind !== NodeKind.Name) return undefined;
  const symbol = lookupTarget(scope, target);
  return isDefiningTarget(symbol, target) ? symbol : undefined;
}

/** Whether it defines an alias, a type variable or a class, and so is not checked as an assignment. */
export function isSpecialAssignment(statement: AssignStatement, scope: Scope): boolean {
  const { targets, value } = statement;
  if (value === undefined || targets.length !== 1) return false;
  if (targets[0].kind !== NodeKind.Name)
    return targets[0].kind === NodeKind.Attribute && definingCallOf(scope, value) === "TypedDict";
  const symbol = symbolDefinedBy(statement, scope);
  if (symbol !== undefined) return meaningOf(symbol) !== SymbolMeaning.Variable || sentinelType(symbol) !== undefined;
  if (definesClass(definingCallOf(scope, value))) return true;
  // A second definition of an alias or a type variable has been reported as such. Only a class is compared as well.
  const earlier = lookupTarget(scope, targets[0]);
  const meaning = earlier.scope === scope ? meaningOf(earlier) : undefined;
  if (meaning !== SymbolMeaning.Alias) return meaning === SymbolMeaning.TypeVariable;
  if (isDeclaredAlias(aliasSyntaxOf(earlier))) return false;
  return (
    !isFunctionLike(aliasValueType(earlier)) || unboundVariableSymbols([value], { scope }, "enter-callables").length > 0
  );
}
