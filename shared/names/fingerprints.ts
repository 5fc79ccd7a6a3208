// Firewalls between an edit and the queries that read syntax. Each is a hash of just the text that its readers use,
// so it stays equal when that text merely moves.
//
// An edit inside a function's body leaves the module's skeleton unchanged, and then only the fingerprint of
// that function is computed again.

import { defineQuery } from "../engine/query";
import type { Options } from "../project/options";
import { definitionStart } from "../syntax/shapes";
import type { Block, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { forEachBlock } from "../syntax/walk";
import { Fingerprint } from "../text/fingerprint";
import type { Span } from "../text/span";
import { currentDeclarations } from "./current-declarations";
import type { Declaration } from "./declaration";
import { DeclarationKind } from "./declaration";
import { type Module, type Scope, ScopeKind, type SymbolHandle } from "./handles";
import {
  childDefinitionOf,
  functionTargetsIn,
  isEditOfOtherBody,
  type ModuleSyntax,
  moduleSyntax,
} from "./module-syntax";

const FIREWALL = { isFirewall: true };

export const optionsOf = defineQuery("options", (module: Module): Options => moduleSyntax(module).options, {
  isFirewall: true,
  equals: Object.is,
});

/** All of a module but the bodies of its functions. It is long, and copying text is far quicker than hashing it. */
export const skeletonText = defineQuery(
  "skeleton",
  (module: Module): string => {
    const { text, module: tree } = moduleSyntax(module).file;
    const pieces: string[] = [];
    let from = 0;
    const visit = (block: Block): void => {
      for (const statement of block) {
        if (statement.kind === NodeKind.FunctionDef) {
          pieces.push(text.slice(from, statement.body.start));
          from = statement.body.end;
        } else if (statement.kind === NodeKind.ClassDef) visit(statement.body);
        else forEachBlock(statement, visit);
      }
    };
    visit(tree.body);
    pieces.push(text.slice(from));
    return pieces.join("\0");
  },
  { isFirewall: true, ignoresChange: (_, changed) => isEditOfOtherBody(changed) },
);

/**
 * The pieces of text that a target is made of, in order. Its diagnostics are placed relative to these.
 * Of a function that is another target, a module has only the decorators and the name.
 */
export function targetSegments(syntax: ModuleSyntax, target: Scope): Span[] {
  if (target.kind === ScopeKind.Module) return blockSegments(syntax.topLevel, []);
  const node = childDefinitionOf(syntax, target)?.node;
  return node?.kind === NodeKind.FunctionDef ? [{ start: definitionStart(node), end: node.body.end }] : [];
}

function blockSegments(block: Block, segments: Span[]): Span[] {
  for (const statement of block) {
    const start = definitionStart(statement);
    if (statement.kind === NodeKind.FunctionDef) {
      segments.push({ start, end: statement.name.end });
      continue;
    }
    let from = start;
    const addBlock = (inner: Block): void => {
      if (inner.length === 0) return;
      segments.push({ start: from, end: definitionStart(inner[0]) });
      blockSegments(inner, segments);
      from = inner[inner.length - 1].end;
    };
    if (statement.kind === NodeKind.ClassDef) addBlock(statement.body);
    else forEachBlock(statement, addBlock);
    // Also when empty: it marks where the last block ends, which is otherwise told by indentation alone.
    segments.push({ start: from, end: Math.max(from, endWithTypeComment(statement)) });
  }
  return segments;
}

function endWithTypeComment(statement: Statement): number {
  return statement.kind === NodeKind.Assign ? Math.max(statement.end, statement.annotation?.end ?? 0) : statement.end;
}

export const targetFingerprint = defineQuery(
  "target text",
  (target: Scope): number => {
    const syntax = target.kind === ScopeKind.Module ? outlineOf(target) : moduleSyntax(target.module);
    const node = childDefinitionOf(syntax, target)?.node;
    if (node?.kind !== NodeKind.FunctionDef)
      return new Fingerprint().addSpans(syntax.file.text, targetSegments(syntax, target)).value;
    return new Fingerprint()
      .addText(syntax.file.text, definitionStart(node), node.body.start)
      .addHash(node.body.fingerprint()).value;
  },
  { isFirewall: true, ignoresChange: (target, changed) => isEditOfOtherBody(changed, target) },
);

/** The current syntax, for a firewall that reads only what is directly in `scope`, apart from function bodies. */
export function outlineOf(scope: Scope): ModuleSyntax {
  optionsOf(scope.module);
  if (scope.target.kind === ScopeKind.Function) targetFingerprint(scope.target);
  else skeletonText(scope.module);
  return moduleSyntax.peek(scope.module);
}

export const headerFingerprint = defineQuery(
  "header text",
  (scope: Scope): number => {
    const syntax = outlineOf(scope.parent ?? scope);
    const node = childDefinitionOf(syntax, scope)?.node;
    return node === undefined
      ? 0
      : new Fingerprint().addText(syntax.file.text, definitionStart(node), headerEnd(node)).value;
  },
  FIREWALL,
);

export const classBodyFingerprint = defineQuery(
  "class text",
  (scope: Scope): number => {
    const syntax = outlineOf(scope);
    const node = childDefinitionOf(syntax, scope)?.node;
    if (node?.kind !== NodeKind.ClassDef) return 0;
    const fingerprint = new Fingerprint();
    let from = definitionStart(node);
    for (const method of functionTargetsIn(syntax, scope)) {
      fingerprint.addText(syntax.file.text, from, method.node.body.start);
      from = method.node.body.end;
    }
    return fingerprint.addText(syntax.file.text, from, Math.max(from, node.end)).value;
  },
  FIREWALL,
);

function headerEnd(statement: Statement): number {
  if (statement.kind === NodeKind.FunctionDef) return statement.body.start;
  if (statement.kind === NodeKind.ClassDef) return statement.headerEnd;
  if (statement.kind === NodeKind.For || statement.kind === NodeKind.With)
    return statement.body[0]?.start ?? statement.end;
  return statement.end;
}

export const symbolFingerprint = defineQuery(
  "declaration text",
  (symbol: SymbolHandle): number => {
    const syntax = outlineOf(symbol.binder);
    const { text } = syntax.file;
    const fingerprint = new Fingerprint();
    let previousRun = -1;
    for (const declaration of currentDeclarations(syntax, symbol)) {
      fingerprint.add(declaration.kind);
      if (declaration.kind === DeclarationKind.Function) {
        fingerprint
          .add(Number(declaration.run === previousRun))
          .add(Number(declaration.isConditional))
          .add(Number(declaration.isCheckerOnly));
        previousRun = declaration.run;
      }
      if (declaration.kind === DeclarationKind.ImportFrom) fingerprint.add(declaration.statement.level);
      fingerprint.addSpans(text, declaredText(declaration));
    }
    return fingerprint.value;
  },
  FIREWALL,
);

function declaredText(declaration: Declaration): Span[] {
  switch (declaration.kind) {
    case DeclarationKind.Import:
      return [declaration.imported];
    case DeclarationKind.ImportFrom:
      return [declaration.statement.module, declaration.imported];
    case DeclarationKind.Parameter:
    case DeclarationKind.TypeParameter:
      return [declaration.node];
    case DeclarationKind.Implicit:
      return [];
    default: {
      const { statement } = declaration;
      if (statement === undefined) return [];
      const header = { start: definitionStart(statement), end: headerEnd(statement) };
      // A type comment lies past the end of its statement.
      return declaration.kind === DeclarationKind.Variable && declaration.annotation !== undefined
        ? [header, declaration.annotation]
        : [header];
    }
  }
}
