// The type of a parameter without an annotation. The cheapest evidence that tells anything is taken.

import { hasInferableReturn } from "../../checking/inferred-returns";
import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { ownMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { functionInfo } from "../../declarations/functions/function-info";
import { declaredReturnType, signatureOf } from "../../declarations/functions/signature";
import { variableInfo } from "../../declarations/variables/variable";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { importModule } from "../../names/imports";
import { resolveSymbol } from "../../names/resolve";
import { bodyOf, declarationsOf, enclosingClass, functionSyntax, ownSymbol } from "../../names/syntax-access";
import { foldersUpFrom, isWithin, joinPath, parentFolder } from "../../project/paths";
import { dottedName } from "../../syntax/shapes";
import type { CallExpr, Expression, FunctionDef } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { isInstanceNamed } from "../../types/builtins";
import { copyCallable, NONE } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { isPositional } from "../../types/shapes/signatures";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { WorkspaceIndex } from "../index/workspace-index";
import { functionScopesOf, lineageOf } from "../members";
import type { Occurrence } from "../source/occurrences";
import { occurrencesNamed } from "../source/occurrences";
import { enclosingFunction } from "../source/sites";
import { documentedParameterType } from "./documented-types";
import type { Insight } from "./insight";
import { insightOfExpression } from "./pass";
import { insightOfReturn } from "./returns";
import { reachDotted } from "./untyped-modules";
import { isTelling, uniteKnown } from "./vague-types";

/** The calls of one function that are read for its arguments, and the files that are searched for them. */
const MAX_READ_CALLS = 4;
const MAX_CALLER_FILES = 6;

export function insightOfParameter(insight: Insight, symbol: SymbolHandle, readsCalls: boolean): Type | undefined {
  const [declaration] = declarationsOf(symbol);
  const definition = symbol.scope;
  if (declaration?.kind !== DeclarationKind.Parameter || definition.kind !== ScopeKind.Function) return undefined;
  const { node, index } = declaration;
  const { declared } = variableInfo(symbol);
  if (declared !== undefined && declared.kind !== TypeKind.Any) return declared;
  const fromSurroundings = insight.remember(node, () => {
    const byDefault =
      node.default &&
      (node.default.kind === NodeKind.None
        ? NONE
        : insightOfExpression(insight, definition.parent ?? definition, node.default));
    const isSentinel = byDefault !== undefined && isInstanceNamed(byDefault, "builtins.object");
    const found =
      overriddenParameter(definition, symbol.name, index) ??
      (isTelling(byDefault) && !isSentinel
        ? byDefault
        : (documentedParameterType(insight, definition, symbol.name) ?? fixtureType(insight, definition, symbol.name)));
    return found && uniteKnown(contextOf(symbol.module), [found, byDefault === NONE ? NONE : undefined]);
  });
  if (fromSurroundings !== undefined || !readsCalls) return fromSurroundings;
  return insight.remember(node.name, () => passedArguments(insight, definition, symbol.name));
}

function overriddenParameter({ parent, name }: Scope, parameterName: string, index: number): Type | undefined {
  if (parent?.kind !== ScopeKind.Class) return undefined;
  for (const base of lineageOf(classOfScope(parent)).slice(1)) {
    const symbol = ownMember(base, name)?.symbol;
    const overridden = symbol && functionScopesOf(symbol).at(-1);
    const parameters = overridden === undefined ? [] : signatureOf(overridden).parameters;
    const isConstructor = name === "__init__" || name === "__new__";
    const parameter =
      parameters.find((candidate) => candidate.name === parameterName) ??
      (isConstructor ? undefined : parameters[index]);
    const type =
      parameter && (isPositional(parameter) || parameter.name === parameterName)
        ? eraseVariables(contextOf(parent.module), parameter.type)
        : undefined;
    if (isTelling(type) && !isInstanceNamed(type, "builtins.object")) return type;
  }
  return undefined;
}

const isFixture = ({ decorators }: FunctionDef): boolean =>
  decorators.some((decorator) =>
    /(^|\.)fixture$/.test(dottedName(decorator.kind === NodeKind.Call ? decorator.callee : decorator) ?? ""),
  );

const BUILT_IN_FIXTURES = ["tmpdir", "monkeypatch", "capture", "logging", "recwarn", "cacheprovider", "fixtures"];

/** The fixture that pytest would pass: from the class, the module, a `conftest.py` above it, or pytest itself. */
export function fixtureNamed(index: WorkspaceIndex, definition: Scope, name: string): Scope | undefined {
  const { module, parent } = definition;
  if (!definition.name.startsWith("test") && !isFixture(functionSyntax(definition))) return undefined;
  const { project } = module.program;
  const conftests = [...foldersUpFrom(parentFolder(module.path))]
    .map((folder) => joinPath(folder, "conftest.py"))
    .filter((path) => isWithin(project.cwd, path) && project.host.kindOf(path));
  const modules = [
    module,
    ...conftests.map((path) => index.workspace.moduleAt(path)),
    ...BUILT_IN_FIXTURES.flatMap((part) => importModule(module, `_pytest.${part}`) ?? []),
  ];
  for (const scope of [...(parent?.kind === ScopeKind.Class ? [parent] : []), ...modules.map((each) => each.scope)]) {
    const symbol = ownSymbol(scope, name);
    const referent = symbol && resolveSymbol(symbol);
    const fixture = referent?.kind === ReferentKind.Symbol ? functionScopesOf(referent).at(-1) : undefined;
    if (fixture !== undefined && fixture !== definition && isFixture(functionSyntax(fixture))) return fixture;
  }
  return undefined;
}

function fixtureType(insight: Insight, definition: Scope, name: string): Type | undefined {
  const fixture = fixtureNamed(insight.index, definition, name);
  if (fixture === undefined) return undefined;
  const returned = hasInferableReturn(fixture) ? insightOfReturn(insight, fixture) : declaredReturnType(fixture);
  const type = returned?.kind === TypeKind.Instance && bodyOf(fixture).isGenerator() ? returned.args[0] : returned;
  return isTelling(type) ? type : undefined;
}

/** The expression that a call passes for a parameter of this signature. */
export function argumentPassedTo(
  { parameters }: CallableType,
  { args }: CallExpr,
  name: string,
): Expression | undefined {
  const byKeyword = args.find((argument) => argument.name?.id === name);
  const index = parameters.findIndex((parameter) => parameter.name === name && isPositional(parameter));
  const isPlain =
    index >= 0 && index < args.length && args.slice(0, index + 1).every(({ kind }) => kind === ArgumentKind.Positional);
  return byKeyword?.value ?? (isPlain ? args[index].value : undefined);
}

function passedArguments(insight: Insight, definition: Scope, name: string): Type | undefined {
  const cx = contextOf(definition.module);
  const signature = signatureOf(definition);
  const isBound = definition.parent?.kind === ScopeKind.Class && !functionInfo(definition).isStatic;
  const asCalled = isBound ? copyCallable(signature, { parameters: signature.parameters.slice(1) }) : signature;
  const types: (Type | undefined)[] = [];
  for (const { call, site } of callsOf(insight.index, definition)) {
    const argument = call && argumentPassedTo(asCalled, call, name);
    if (argument === undefined || argument.kind === NodeKind.None) continue;
    types.push(insightOfExpression(insight, site.scope, argument));
    if (types.length >= MAX_READ_CALLS || types.filter(isTelling).length >= 2) break;
  }
  const type = uniteKnown(cx, types);
  return isTelling(type) ? type : undefined;
}

/** Calls that surely, or for a method with a name of its own most likely, go to this function. */
export function* callsOf(index: WorkspaceIndex, definition: Scope): Generator<Occurrence> {
  const { parent, module } = definition;
  if (parent === undefined) return;
  const isConstructor =
    parent.kind === ScopeKind.Class && (definition.name === "__init__" || definition.name === "__new__");
  const called = isConstructor ? parent.parent?.symbol(parent.name) : parent.symbol(definition.name);
  if (called === undefined) return;
  const isMethod = called.scope.kind === ScopeKind.Class;
  const isLocal = called.scope.target.kind === ScopeKind.Function;
  const hasOwnName = index.filesDefining(called.name).length <= 1;
  const goesHere = (occurrence: Occurrence): boolean => {
    if (
      occurrence.call === undefined ||
      occurrence.site.isDead ||
      enclosingFunction(occurrence.site.scope) === definition
    )
      return false;
    const { scope } = occurrence.site;
    if (!isMethod || occurrence.role !== "attribute")
      return "node" in occurrence && reachDotted(scope, occurrence.node) === called;
    const around = enclosingClass(scope);
    const receiver = dottedName(occurrence.node.value);
    if (around === undefined || (receiver !== "self" && receiver !== "cls")) return hasOwnName;
    const [caller, owner] = [classOfScope(around), classOfScope(called.scope)];
    return classHierarchy(caller).ancestors.has(owner) || classHierarchy(owner).ancestors.has(caller);
  };
  yield* occurrencesNamed(module, called.name).filter(goesHere);
  if (isLocal || module.origin !== "user") return;
  const others = index.filesContaining(`${called.name}(`).filter((path) => path !== module.path);
  for (const path of others.slice(0, MAX_CALLER_FILES))
    yield* occurrencesNamed(index.workspace.moduleAt(path), called.name).filter(goesHere);
}
