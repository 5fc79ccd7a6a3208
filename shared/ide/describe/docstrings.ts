// Finding a definition's docstring, also where a stub has none and its source does.

import { classBodySymbol, classOfScope } from "../../declarations/classes/handles";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { ReferentKind, type Scope, ScopeKind } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { bodyOf, classBodyOf, declarationsOf } from "../../names/syntax-access";
import { documentedStubPath } from "../../project/typeshed";
import { docstringOf } from "../../syntax/shapes";
import type { Block, ParsedFile } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { lineageOf } from "../members";
import { documentedParameter } from "./docstring-fields";
import type { TwinStatement } from "./twins";
import { namePathOf, parsedTwin, sourcePathOfStub, statementsAtPath } from "./twins";

/** Without the indentation that the code around it gave it. */
export function cleanDocstring(raw: string): string {
  const [first, ...rest] = raw.replaceAll("\t", "    ").split(/\r\n|\r|\n/);
  const indent = rest.reduce(
    (least, line) => (line.trim() === "" ? least : Math.min(least, line.search(/\S/))),
    Number.POSITIVE_INFINITY,
  );
  return [first.trim(), ...rest.map((line) => line.slice(indent).trimEnd())].join("\n").trim();
}

function cleanedDocstringOf(block: Block): string | undefined {
  const raw = docstringOf(block);
  return (raw && cleanDocstring(raw)) || undefined;
}

/** The one written in this very module, class or function. */
export function docstringOfScope(scope: Scope): string | undefined {
  if (scope.kind === ScopeKind.Module) return cleanedDocstringOf(moduleSyntax(scope.module).file.module.body);
  if (scope.kind === ScopeKind.Class) return cleanedDocstringOf(classBodyOf(scope));
  return scope.kind === ScopeKind.Function ? cleanedDocstringOf(bodyOf(scope).statements()) : undefined;
}

/** A definition's own, or the string that follows a variable's assignment. */
function docstringOfStatement({ statement, next }: TwinStatement): string | undefined {
  if (statement.kind === NodeKind.FunctionDef) return cleanedDocstringOf(statement.body.statements());
  return cleanedDocstringOf(statement.kind === NodeKind.ClassDef ? statement.body : next ? [next] : []);
}

function ownDocstring(referent: Referent): string | undefined {
  const module = referent.kind === ReferentKind.Module ? referent : referent.module;
  const path = namePathOf(referent);
  const inFile = (file: ParsedFile | undefined): string | undefined =>
    file &&
    (path.length === 0
      ? cleanedDocstringOf(file.module.body)
      : statementsAtPath(file, path).map(docstringOfStatement).find(Boolean));
  if (!module.isStub) return inFile(moduleSyntax(module).file);
  return (
    inFile(moduleSyntax(module).file) ??
    inFile(parsedTwin(module, documentedStubPath(module.program.project, module.path))) ??
    inFile(parsedTwin(module, sourcePathOfStub(module)))
  );
}

/** A method without one takes that of the method which it overrides, and a parameter its part of the function's. */
export function docstringOfReferent(referent: Referent): string | undefined {
  if (referent.kind === ReferentKind.Module) return ownDocstring(referent);
  const { scope, name } = referent;
  if (declarationsOf(referent)[0]?.kind === DeclarationKind.Parameter) {
    const whole = scope.kind === ScopeKind.Function ? docstringOfDefinition(scope) : undefined;
    return whole && documentedParameter(whole, name)?.description;
  }
  if (scope.kind !== ScopeKind.Class) return ownDocstring(referent);
  const inherited = lineageOf(classOfScope(scope))
    .slice(1, -1)
    .flatMap((base) => classBodySymbol(base, name) ?? []);
  for (const symbol of [referent, ...inherited]) {
    const docstring = ownDocstring(symbol);
    if (docstring !== undefined) return docstring;
  }
  return undefined;
}

/** A constructor without one takes its class's. */
export function docstringOfDefinition(definition: Scope): string | undefined {
  const { parent, name } = definition;
  if (parent === undefined) return undefined;
  const isConstructor = parent.parent !== undefined && (name === "__init__" || name === "__new__");
  const own = docstringOfScope(definition);
  if (own !== undefined) return own;
  return (
    (isConstructor ? ownDocstring(parent.parent.symbol(parent.name)) : undefined) ??
    docstringOfReferent(parent.symbol(name))
  );
}
