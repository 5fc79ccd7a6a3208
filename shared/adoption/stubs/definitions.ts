// Classes, variables and aliases in a stub.

import { transformersOf } from "../../declarations/class-hooks";
import { enumMembers } from "../../declarations/classes/enum";
import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { declaredMember, findMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { valueTypeOf } from "../../declarations/values";
import { variableQualifiers } from "../../declarations/variables/variable";
import { sureUnion } from "../../ide/edits/signatures/proposals";
import { sureField, sureVariable } from "../../ide/edits/signatures/sure-pass";
import { isTelling } from "../../ide/insight/vague-types";
import { lineageOf } from "../../ide/members";
import { moduleText } from "../../ide/source/place";
import { assignedAttributes } from "../../names/assigned-attributes";
import type { Declaration, VariableDeclaration } from "../../names/declaration";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import { boundNames, classSyntax, declarationsOf, ownSymbol, scopeOf } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Argument, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { ClassHandle } from "../../types/class-handle";
import { freeVariables } from "../../types/traverse";
import type { Type } from "../../types/type";
import { functionStub, isSimpleValue, isTypedDecorator, stubValue, typeParameterList } from "./functions";
import type { StubModule } from "./stub-module";

const INDENT = "    ";
/** Names that a checker knows already, or that say nothing of a type. */
const NEEDLESS_NAMES: ReadonlySet<string> = new Set(
  "all doc path slots module qualname metaclass dict weakref annotations".split(" ").map((name) => `__${name}__`),
);
/** The arguments of a field's call whose values don't bear on the constructor, only their presence. */
const DEFAULT_ARGUMENTS: ReadonlySet<string> = new Set(["default", "default_factory", "factory"]);
const CONSTRUCTOR_ARGUMENTS: ReadonlySet<string> = new Set(["init", "kw_only", "alias"]);

export function isPublicInStub({ settings }: StubModule, name: string): boolean {
  return !NEEDLESS_NAMES.has(name) && (settings.includesPrivate || !name.startsWith("_") || /^__.+__$/.test(name));
}

/** The lines for any name but an import at the top level. Its first declaration decides. */
export function definitionStub(stub: StubModule, symbol: SymbolHandle): string[] {
  const [declaration] = declarationsOf(symbol);
  switch (declaration?.kind) {
    case DeclarationKind.Function:
      return functionStub(stub, symbol);
    case DeclarationKind.Class:
      return classStub(stub, scopeOf(symbol.scope, declaration.statement));
    case DeclarationKind.TypeAlias: {
      const { typeParameters, value } = declaration.statement;
      const header = scopeOf(symbol.scope, declaration.statement);
      const parameters = typeParameterList(stub, header, typeParameters);
      return [`type ${symbol.name}${parameters} = ${stub.annotation(value, symbol.scope, header)}`];
    }
    case DeclarationKind.Variable:
      return [variableStub(stub, symbol, declaration)];
    case DeclarationKind.Implicit:
      return [];
    default:
      return [`${symbol.name}: ${stub.incomplete()}`];
  }
}

function classStub(stub: StubModule, scope: Scope): string[] {
  const { parent = scope } = scope;
  const node = classSyntax(scope);
  const decorators = node.decorators.flatMap((decorator) => {
    const text = isTypedDecorator(parent, decorator) ? stub.copy(decorator, parent) : undefined;
    return text === undefined ? [] : [`@${text}`];
  });
  const bases = new Set(node.args.flatMap((argument) => baseStub(stub, scope, argument) ?? []));
  const parameters = typeParameterList(stub, scope, node.typeParameters);
  const header = `class ${node.name.id}${parameters}${bases.size > 0 ? `(${[...bases].join(", ")})` : ""}:`;
  const body = classBodyStub(stub, scope);
  return [...decorators, ...(body.length === 0 ? [`${header} ...`] : [header, ...body.map((line) => INDENT + line)])];
}

function baseStub(stub: StubModule, scope: Scope, { kind, name, value }: Argument): string | undefined {
  const { parent = scope } = scope;
  const isNamed = dottedName(value.kind === NodeKind.Subscript ? value.value : value) !== undefined;
  if (name !== undefined) {
    const text = isNamed ? stub.copy(value, parent, scope) : stubValue(stub.module, value);
    return text && `${name.id}=${text}`;
  }
  if (kind === ArgumentKind.DoubleStar || fullNameOf(parent, value) === "builtins.object") return undefined;
  const callee = value.kind === NodeKind.Call ? fullNameOf(parent, value.callee) : undefined;
  const isCopied = kind === ArgumentKind.Positional && (isNamed || /\.named_?tuple$/i.test(callee ?? ""));
  return (isCopied ? stub.copy(value, parent, scope) : undefined) ?? stub.incomplete();
}

/** Whether annotated names in the body are fields, which shape a constructor or a set of keys. */
function hasFields(cls: ClassHandle): boolean {
  const { isNamedTuple, isTypedDict, isProtocol } = classHierarchy(cls);
  return isNamedTuple || isTypedDict || isProtocol || transformersOf(cls).some(({ name }) => name !== "total_ordering");
}

function classBodyStub(stub: StubModule, scope: Scope): string[] {
  const cls = classOfScope(scope);
  const isRecord = hasFields(cls);
  const own = boundNames(scope).flatMap((name) => ownSymbol(scope, name) ?? []);
  for (const symbol of own) {
    const [declaration] = declarationsOf(symbol);
    const isField = isRecord && declaration.kind === DeclarationKind.Variable && !NEEDLESS_NAMES.has(symbol.name);
    // Other code reaches a nested class through an attribute, which is not followed.
    const isNeeded =
      isField || declaration.kind === DeclarationKind.Class || declaredMember(cls, symbol.name)?.isAbstract;
    const overridesAbstract = lineageOf(cls).some((base) => declaredMember(base, symbol.name)?.isAbstract);
    if (isNeeded || overridesAbstract || (isPublicInStub(stub, symbol.name) && !isScratchVariable(declaration)))
      stub.want(symbol);
  }
  const lines = new Map<SymbolHandle, string[]>();
  const next = (): SymbolHandle | undefined => own.find((symbol) => stub.wanted.has(symbol) && !lines.has(symbol));
  for (let symbol = next(); symbol !== undefined; symbol = next()) lines.set(symbol, definitionStub(stub, symbol));
  // In a record, one more annotated name would be one more field.
  const attributes = (isRecord ? [] : [...assignedAttributes(scope).values()])
    .map(([symbol]) => symbol)
    .filter((symbol) => isPublicInStub(stub, symbol.name) && findMember(cls, symbol.name)?.symbol?.scope === scope)
    .filter((symbol) => ownSymbol(scope, symbol.name) === undefined)
    .flatMap((symbol) => definitionStub(stub, symbol));
  return [...attributes, ...own.flatMap((symbol) => lines.get(symbol) ?? [])];
}

/** The target of a loop or the like, which is no part of an interface. */
export function isScratchVariable(declaration: Declaration): boolean {
  return declaration.kind === DeclarationKind.Variable && !/^(assignment|unpacking)$/.test(declaration.form);
}

function variableStub(stub: StubModule, symbol: SymbolHandle, declaration: VariableDeclaration): string {
  const { name, scope, binder } = symbol;
  const { annotation, value } = declaration;
  const cls = scope.kind === ScopeKind.Class && binder === scope ? classOfScope(scope) : undefined;
  if (cls !== undefined && classHierarchy(cls).isEnum && enumMembers(cls).includes(name))
    return `${name} = ${value ? stubValue(stub.module, value) : "..."}`;
  const isSoleValue = value !== undefined && binder === scope && declarationsOf(symbol).length === 1;
  const isDefinition = meaningOf(symbol) !== SymbolMeaning.Variable || (isSoleValue && namesDefinition(symbol, value));
  const defined = value && isDefinition ? stub.copy(value, scope) : undefined;
  if (defined !== undefined)
    return `${name}${annotation ? `: ${stub.annotation(annotation, scope)}` : ""} = ${defined}`;
  const field = cls !== undefined && value !== undefined && hasFields(cls) ? fieldValue(stub, scope, value) : undefined;
  const { isFinal, hasDeclaredType } = variableQualifiers(symbol);
  if (annotation !== undefined && hasDeclaredType && !isDefinition) {
    const constant = isFinal && value !== undefined && binder === scope ? stubValue(stub.module, value) : undefined;
    const shown = field ?? constant;
    return `${name}: ${stub.annotation(annotation, scope)}${shown === undefined ? "" : ` = ${shown}`}`;
  }
  if (annotation !== undefined && isFinal && value !== undefined && stubValue(stub.module, value) !== "...")
    return `${name}: ${stub.annotation(annotation, scope)} = ${stubValue(stub.module, value)}`;
  // `x = attr.ib()` is a field as it stands. In a dataclass, an annotation would make one of a plain variable.
  if (field !== undefined && value !== undefined && annotation === undefined)
    return `${name} = ${field === "..." ? stubValue(stub.module, value) : field}`;
  const type = stub.write(inferredVariable(stub, symbol), scope) ?? stub.incomplete();
  return annotation === undefined || isDefinition
    ? `${name}: ${type}`
    : `${name}: ${stub.annotation(annotation, scope)}[${type}]`;
}

/** `alias = function`, or `alias = module`. */
function namesDefinition({ scope, name }: SymbolHandle, value: Expression): boolean {
  const referent = dottedName(value)?.split(".")[0] === name ? undefined : resolveDotted(scope, value);
  if (referent === undefined || referent.kind === ReferentKind.Module) return referent !== undefined;
  const isInView = referent.scope.kind !== ScopeKind.Class || value.kind === NodeKind.Name;
  return isInView && meaningOf(referent) === SymbolMeaning.Function;
}

function inferredVariable({ settings: { proposals } }: StubModule, symbol: SymbolHandle): Type | undefined {
  const { scope, name, module } = symbol;
  // A function that rebinds a global may give it any type.
  if (scope.kind === ScopeKind.Module && new RegExp(`\\bglobal\\b.*\\b${name}\\b`).test(moduleText(module))) {
    const declared = valueTypeOf(symbol);
    return isTelling(declared) ? sureUnion(contextOf(module), [declared]) : undefined;
  }
  const type = proposals.sure.ask(() =>
    scope.kind === ScopeKind.Class
      ? sureField(proposals, classOfScope(scope), name)
      : sureVariable(proposals, [symbol]),
  );
  const isFree = type !== undefined && freeVariables(type).some(({ owner }) => !(owner instanceof ClassHandle));
  return isFree ? undefined : type;
}

/** A field's default. Of `field(...)`, only what shapes the constructor is kept. */
function fieldValue(stub: StubModule, scope: Scope, value: Expression): string {
  if (value.kind !== NodeKind.Call) return stubValue(stub.module, value);
  const isSpecifier = /(^|\.)(field|Field|ib|attrib|PrivateAttr|mapped_column)$/.test(dottedName(value.callee) ?? "");
  const callee = isSpecifier ? stub.copy(value.callee, scope) : undefined;
  if (callee === undefined) return "...";
  const args = value.args.flatMap(({ name, value: given }, index) => {
    if (name === undefined)
      return index > 0 ? [] : [given.kind === NodeKind.Ellipsis ? "..." : `${stub.incomplete()}()`];
    if (name.id === "default" && isSimpleValue(given)) return [`default=${stubValue(stub.module, given)}`];
    if (DEFAULT_ARGUMENTS.has(name.id)) return [`${name.id}=${stub.incomplete()}${name.id === "default" ? "()" : ""}`];
    return CONSTRUCTOR_ARGUMENTS.has(name.id) && isSimpleValue(given)
      ? [`${name.id}=${stubValue(stub.module, given)}`]
      : [];
  });
  return `${callee}(${args.join(", ")})`;
}
