// What a variable's declaration says, without looking at its value.

import { ignoreReports } from "../../diagnostics/diagnostic";
import { defineQuery } from "../../engine/query";
import type { Declaration } from "../../names/declaration";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { bodyOf, declarationsOf, functionSyntax } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { boolType, namedInstance, plainTuple, strType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { ERROR_ANY, NONE, SPECIAL_ANY, typeOf, unionOf, withKnownValue } from "../../types/create";
import type { Parameter, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { isReservedEnumName } from "../classes/enum";
import { classOfScope } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { findMember } from "../classes/members";
import { sentinelType } from "../classes/sentinel";
import { contextOf, servicesOf } from "../context";
import { functionInfo } from "../functions/function-info";
import { signatureOf, takesReceiver } from "../functions/signature";
import { selfVariableOf } from "../generics/class-parameters";
import { definingAssignment } from "../meaning";
import { definesClass, definingCallOf } from "../special-forms";
import { evaluateType } from "../type-expressions/evaluate";
import { writtenLiteral } from "../type-expressions/literal";
import type { QualifiedAnnotation, Qualifier } from "../type-expressions/qualifiers";
import { peelQualifiers } from "../type-expressions/qualifiers";
import type { TypeSite } from "../type-expressions/site";
import { siteContext } from "../type-expressions/site";
import { variableTuple } from "../type-expressions/special-form";

/** Known from names alone. */
export interface VariableQualifiers {
  readonly isFinal: boolean;
  readonly isClassVar: boolean;
  readonly isInitVar: boolean;
  readonly hasValue: boolean;
  /** False for a bare `Final`, as for no annotation at all. */
  readonly hasDeclaredType: boolean;
}

export interface VariableInfo extends VariableQualifiers {
  /** Absent if it is to be inferred. */
  readonly declared: Type | undefined;
}

const INFERRED: VariableQualifiers = {
  isFinal: false,
  isClassVar: false,
  isInitVar: false,
  hasValue: true,
  hasDeclaredType: false,
};
const UNDECLARED: VariableInfo = { ...INFERRED, declared: undefined };
const DECLARED: VariableQualifiers = { ...INFERRED, hasDeclaredType: true };

export function peelVariableAnnotation(annotation: Expression, site: TypeSite): QualifiedAnnotation {
  const { options } = siteContext(site);
  return peelQualifiers(annotation, site, (qualifier, outer) => {
    if (outer.includes(qualifier) || outer.includes("InitVar")) return false;
    if (qualifier !== "Final")
      return qualifier === "ClassVar" || (qualifier === "InitVar" && site.scope.kind === ScopeKind.Class);
    // From Python 3.13 on, `ClassVar[Final[int]]` is how a dataclass spells a constant that is no field.
    return outer.length === 0 || options.rules.strictClassVar || options.pythonVersion[1] >= 13;
  });
}

/** Most variables are locals without an annotation, and need no query to say so. */
function isInferredLocal(symbol: SymbolHandle): boolean {
  if (symbol.scope.kind === ScopeKind.Module || symbol.scope.kind === ScopeKind.Class) return false;
  const [first] = declarationsOf(symbol);
  return first?.kind === DeclarationKind.Variable && first.annotation === undefined;
}

export function variableQualifiers(symbol: SymbolHandle): VariableQualifiers {
  return isInferredLocal(symbol) ? INFERRED : writtenQualifiers(symbol);
}

const writtenQualifiers = defineQuery(
  "qualifiers",
  (symbol: SymbolHandle): VariableQualifiers => {
    const declaration = typingDeclaration(symbol);
    if (declaration?.kind !== DeclarationKind.Variable)
      return symbol.binder.kind === ScopeKind.Lambda ? INFERRED : DECLARED;
    const { annotation, statement } = declaration;
    const hasValue =
      statement?.kind !== NodeKind.Assign || declaration.form === "walrus" || statement.value !== undefined;
    const isEnumMember = hasValue && isEnumAssignment(symbol);
    if (annotation === undefined)
      return isEnumMember || sentinelType(symbol) !== undefined ? { ...INFERRED, isFinal: true } : INFERRED;
    const { qualifiers, inner } = peelVariableAnnotation(annotation, { scope: symbol.binder, report: ignoreReports });
    const isInitVar = qualifiers.includes("InitVar");
    return {
      isFinal: isEnumMember || declaresFinal(qualifiers, symbol),
      isClassVar: qualifiers.includes("ClassVar") && symbol.binder.kind === ScopeKind.Class,
      isInitVar,
      hasValue,
      hasDeclaredType: inner !== undefined || isInitVar || !hasValue,
    };
  },
  { onCycle: () => INFERRED },
);

/** The first declaration. Where a base has the attribute, `self.x = v` defines nothing, and a later `self.x: T = v` does. */
function typingDeclaration(symbol: SymbolHandle): Declaration | undefined {
  const declarations = declarationsOf(symbol);
  const mayBeLater = symbol.role === SymbolRole.Attribute && declarations.length > 1;
  const annotated = mayBeLater
    ? declarations.find((other) => other.kind === DeclarationKind.Variable && other.annotation)
    : undefined;
  if (annotated === undefined || annotated === declarations[0]) return declarations.at(0);
  const isInherited = classHierarchy(classOfScope(symbol.scope)).parents.some((base) => findMember(base, symbol.name));
  return isInherited ? annotated : declarations[0];
}

function isEnumAssignment({ binder, name }: SymbolHandle): boolean {
  return binder.kind === ScopeKind.Class && !isReservedEnumName(name) && classHierarchy(classOfScope(binder)).isEnum;
}

/** For variables, parameters (as the body sees them) and implicit names. */
export function variableInfo(symbol: SymbolHandle): VariableInfo {
  return isInferredLocal(symbol) ? UNDECLARED : writtenInfo(symbol);
}

const writtenInfo = defineQuery(
  "variable",
  (symbol: SymbolHandle): VariableInfo => {
    const isParameter =
      symbol.binder.kind === ScopeKind.Function && declarationsOf(symbol)[0]?.kind === DeclarationKind.Parameter;
    const { isFinal, isClassVar, isInitVar, hasValue, hasDeclaredType } = isParameter
      ? DECLARED
      : writtenQualifiers(symbol);
    return {
      isFinal,
      isClassVar,
      isInitVar,
      hasValue,
      hasDeclaredType,
      declared: hasDeclaredType ? declaredTypeOf(symbol) : undefined,
    };
  },
  { onCycle: () => UNDECLARED },
);

function declaredTypeOf(symbol: SymbolHandle): Type | undefined {
  const declaration = typingDeclaration(symbol);
  switch (declaration?.kind) {
    case DeclarationKind.Variable: {
      const site = { scope: symbol.binder, report: ignoreReports };
      const inner = declaration.annotation && peelVariableAnnotation(declaration.annotation, site).inner;
      return inner ? evaluateType(inner, site) : ERROR_ANY;
    }
    case DeclarationKind.Parameter:
      return (
        (declaration.index === 0 ? receiverAsSelf(symbol.binder) : undefined) ??
        parameterTypeInBody(contextOf(symbol.module), signatureOf(symbol.binder).parameters[declaration.index])
      );
    case DeclarationKind.Implicit:
      return implicitNameType(symbol);
    default:
      return undefined;
  }
}

/** `*args` is a tuple, and `**kwargs` a dict. */
export function parameterTypeInBody(cx: TypeContext, { kind, type }: Parameter): Type {
  if ((kind !== ParameterKind.Star && kind !== ParameterKind.DoubleStar) || type.kind === TypeKind.ParamSpec)
    return type;
  if (type.kind === TypeKind.Unpack)
    return type.item.kind === TypeKind.TypeVarTuple ? plainTuple(cx, [type]) : type.item;
  return kind === ParameterKind.Star
    ? variableTuple(cx, type)
    : namedInstance(cx, "builtins.dict", [strType(cx), type]);
}

function implicitNameType({ name, module }: SymbolHandle): Type {
  const cx = contextOf(module);
  switch (name) {
    case "__name__":
    case "__doc__":
    case "__file__":
    case "__package__":
    case "__module__":
    case "__qualname__":
      return strType(cx);
    case "__path__":
      return namedInstance(cx, "builtins.list", [strType(cx)]);
    case "__annotations__":
      return namedInstance(cx, "builtins.dict", [strType(cx), SPECIAL_ANY]);
    case "__spec__": {
      const spec = namedInstance(cx, "importlib.machinery.ModuleSpec");
      return module.fullName === "__main__" ? unionOf([spec, NONE]) : spec;
    }
    case "__builtins__":
      return namedInstance(cx, "types.ModuleType");
    case "__debug__":
      return boolType(cx);
    default:
      return SPECIAL_ANY;
  }
}

/** A variable's declared or inferred type. Absent where inferring it depends on itself. */
export function variableTypeOf(symbol: SymbolHandle): Type | undefined {
  return (
    variableInfo(symbol).declared ??
    sentinelType(symbol) ??
    constantType(symbol) ??
    servicesOf(symbol.module.program).inference.variableType(symbol)
  );
}

/** The type of a constant such as `LIMIT = 10`, which is plain enough to need no pass over its module. */
const constantType = defineQuery("constant", (symbol: SymbolHandle): Type | undefined => {
  if (symbol.role === SymbolRole.Attribute) return holdsClassCall(symbol) ? ERROR_ANY : undefined;
  const cx = contextOf(symbol.module);
  const { isFinal } = variableQualifiers(symbol);
  const { kind } = symbol.binder;
  const isFixed = isFinal ? kind !== ScopeKind.Function : kind === ScopeKind.Module && !cx.options.allowRedefinition;
  const value = isFixed ? definingAssignment(symbol)?.value : undefined;
  const literal = value && writtenLiteral(cx, value);
  return literal && (isFinal ? withKnownValue(literal) : literal.fallback);
});

/** mypy takes `ClassVar[Final[int]]` for a plain class variable. */
function declaresFinal(qualifiers: readonly Qualifier[], { module }: SymbolHandle): boolean {
  return qualifiers.includes("Final") && (qualifiers[0] !== "ClassVar" || optionsOf(module).rules.strictClassVar);
}

/** What one annotation says, for a name that has another before it. */
export function annotationInfo(annotation: Expression, scope: Scope): { declared: Type | undefined; isFinal: boolean } {
  const site = { scope, report: ignoreReports };
  const { qualifiers, inner } = peelVariableAnnotation(annotation, site);
  return { declared: inner && evaluateType(inner, site), isFinal: qualifiers.includes("Final") };
}

/** By the specification, an unannotated `self` is `Self`. That shows only in a body that names `Self`. */
function receiverAsSelf(method: Scope): Type | undefined {
  if (
    method.parent?.kind !== ScopeKind.Class ||
    !optionsOf(method.module).rules.implicitSelfType ||
    !bodyNamesSelf(method)
  )
    return undefined;
  const [node, info] = [functionSyntax(method), functionInfo(method)];
  if (!takesReceiver(node, info) || node.parameters[0].annotation !== undefined) return undefined;
  const self = selfVariableOf(classOfScope(method.parent));
  return info.isClassMethod || info.isStatic ? typeOf(self) : self;
}

const bodyNamesSelf = defineQuery("names Self", (method: Scope): boolean => {
  let isFound = false;
  for (const statement of bodyOf(method).statements()) {
    walk(statement, (node) => {
      isFound ||= node.kind === NodeKind.Name && node.id === "Self";
      return !isFound;
    });
  }
  return isFound;
});

/** `self.Row = namedtuple(...)` is an error, and defines no class. */
function holdsClassCall(symbol: SymbolHandle): boolean {
  const declaration = declarationsOf(symbol).at(0);
  const form =
    declaration?.kind === DeclarationKind.Variable ? definingCallOf(symbol.binder, declaration.value) : undefined;
  return definesClass(form) && form !== "NewType";
}
