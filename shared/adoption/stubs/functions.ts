// A function in a stub.

import { hasInferableReturn } from "../../checking/inferred-returns";
import { classOfSymbol } from "../../declarations/classes/handles";
import { functionInfo } from "../../declarations/functions/function-info";
import { annotationsOfFunction } from "../../declarations/functions/signature";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { proposedParameters } from "../../ide/edits/signatures/proposed-parameters";
import { proposedReturn } from "../../ide/edits/signatures/proposed-returns";
import { functionScopesOf } from "../../ide/members";
import { isPropertyLike } from "../../ide/referents";
import { moduleText } from "../../ide/source/place";
import { DeclarationKind } from "../../names/declaration";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { resolveDotted } from "../../names/resolve";
import { declarationsOf, functionSyntax, scopeOf } from "../../names/syntax-access";
import { decoratorArguments } from "../../plugins/records/arguments";
import { dottedName } from "../../syntax/shapes";
import type { Expression, TypeParameterNode } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { StubModule } from "./stub-module";

/** A longer default says nothing that `...` doesn't. */
const MAX_STUB_VALUE_LENGTH = 50;

/** The lines for a name that `def` defines: its overloads, a property's accessors, or its first definition. */
export function functionStub(stub: StubModule, symbol: SymbolHandle): string[] {
  const declarations = declarationsOf(symbol).filter((declaration) => declaration.kind === DeclarationKind.Function);
  const all = declarations.map(({ statement }) => scopeOf(symbol.scope, statement));
  const overloads = all.filter((definition) => functionInfo(definition).isOverload);
  const setters = all.filter((definition) => functionInfo(definition).isSetter || functionInfo(definition).isDeleter);
  const isProperty = isPropertyLike(functionSyntax(all[0])) && symbol.scope.kind === ScopeKind.Class;
  const kept = overloads.length > 1 ? overloads : [all[overloads.length > 0 ? all.length - 1 : 0]];
  return [...kept, ...(isProperty ? setters.filter((setter) => setter !== all[0]) : [])].flatMap((definition) => [
    ...decoratorLines(stub, definition),
    signatureLine(stub, definition),
  ]);
}

/** Those that bear on the function's type. An untyped decorator would only turn it into `Any`. */
function decoratorLines(stub: StubModule, definition: Scope): string[] {
  const { parent = definition } = definition;
  const { appliedDecorators } = functionInfo(definition);
  return functionSyntax(definition).decorators.flatMap((decorator, index) => {
    if (
      /\.(setter|deleter)$/.test(dottedName(decorator) ?? "") &&
      dottedName(decorator)?.startsWith(`${definition.name}.`)
    )
      return [`@${dottedName(decorator)}`];
    const isApplied = appliedDecorators.includes(index);
    if (isApplied && !isTypedDecorator(parent, decorator))
      return parent.kind === ScopeKind.Class && /property$|reify$/i.test(dottedName(decorator) ?? "")
        ? ["@property"]
        : [];
    const text = stub.copy(decorator, parent);
    return text === undefined ? [] : [`@${text}`];
  });
}

export function isTypedDecorator(scope: Scope, decorator: Expression): boolean {
  const called = decorator.kind === NodeKind.Call ? decorator.callee : decorator;
  const referent = resolveDotted(scope, called);
  if (referent?.kind !== ReferentKind.Symbol || referent.fullName === "functools.wraps") return false;
  const hasPlainArguments = decoratorArguments(decorator).every(
    ({ value }) => value.kind === NodeKind.Str || dottedName(value) !== undefined || isSimpleValue(value),
  );
  const definition = functionScopesOf(referent).at(0);
  const cls = classOfSymbol(referent);
  const isTyped =
    referent.module.isStub ||
    (definition ? !hasInferableReturn(definition) : cls !== undefined && classTypeParameters(cls).length > 0);
  return isTyped && hasPlainArguments;
}

function signatureLine(stub: StubModule, definition: Scope): string {
  const { parent = definition } = definition;
  const { proposals } = stub.settings;
  const node = functionSyntax(definition);
  const written = annotationsOfFunction(definition, node, ignoreReports);
  const parts: string[] = [];
  for (const [index, { kind, name, default: value }] of node.parameters.entries()) {
    const previous = node.parameters[index - 1]?.kind;
    if (kind === ParameterKind.KeywordOnly && previous !== kind && previous !== ParameterKind.Star) parts.push("*");
    const annotation = written.parameters[index];
    const type = annotation
      ? stub.annotation(annotation, parent, definition)
      : stub.write(proposedParameters(proposals, definition).get(name.id), parent);
    const stars = kind === ParameterKind.Star ? "*" : kind === ParameterKind.DoubleStar ? "**" : "";
    const fallback = value === undefined ? "" : `${type ? " = " : "="}${stubValue(stub.module, value)}`;
    parts.push(`${stars}${name.id}${type ? `: ${type}` : ""}${fallback}`);
    if (kind === ParameterKind.PositionalOnly && node.parameters[index + 1]?.kind !== kind) parts.push("/");
  }
  const returns = written.returns
    ? stub.annotation(written.returns, parent, definition)
    : stub.write(stub.module.isStub ? undefined : proposedReturn(proposals, definition), parent);
  // Without its `yield`, an `async def` would read as a coroutine that returns the generator.
  const keyword = node.isAsync && !node.body.isGenerator() ? "async def" : "def";
  const head = `${keyword} ${node.name.id}${typeParameterList(stub, definition, node.typeParameters)}`;
  return `${head}(${parts.join(", ")})${returns ? ` -> ${returns}` : ""}: ...`;
}

export function typeParameterList(stub: StubModule, header: Scope, nodes: readonly TypeParameterNode[]): string {
  const copy = (node: Expression): string => stub.annotation(node, header.parent ?? header, header);
  const parameters = nodes.map(({ form, name, bound, default: fallback }) => {
    const stars = { TypeVar: "", TypeVarTuple: "*", ParamSpec: "**" }[form];
    return `${stars}${name.id}${bound ? `: ${copy(bound)}` : ""}${fallback ? ` = ${copy(fallback)}` : ""}`;
  });
  return nodes.length === 0 ? "" : `[${parameters.join(", ")}]`;
}

export function isSimpleValue(node: Expression): boolean {
  switch (node.kind) {
    case NodeKind.Unary:
      return node.operator === "-" && (node.operand.kind === NodeKind.Int || node.operand.kind === NodeKind.Float);
    case NodeKind.Int:
    case NodeKind.Float:
    case NodeKind.Str:
    case NodeKind.Bytes:
    case NodeKind.True:
    case NodeKind.False:
    case NodeKind.None:
      return true;
    default:
      return false;
  }
}

/** A short literal as it is, and `...` for anything else. */
export function stubValue(module: Module, node: Expression): string {
  const source = moduleText(module).slice(node.start, node.end);
  return isSimpleValue(node) && source.length <= MAX_STUB_VALUE_LENGTH && !/[\r\n]/.test(source) ? source : "...";
}
