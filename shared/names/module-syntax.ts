// The current tree of each module, and the way from a handle to its place in that tree. Nothing here records a
// dependency: `syntax-access.ts` pairs each use with the fingerprint that covers it.

import type { Message } from "../diagnostics/diagnostic";
import { unreadableFile } from "../diagnostics/messages/files";
import { defineQuery } from "../engine/query";
import { configuredOptions, moduleOptions } from "../project/module-options";
import type { Options } from "../project/options";
import { parseFile } from "../syntax/parse";
import type { Block, FunctionDef, Node, ParsedFile } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { LineIndex } from "../text/line-index";
import type { BindingSettings, ChildDefinition } from "./bindings";
import { Bindings, bindDefinition, bindModule } from "./bindings";
import { type Module, type Scope, ScopeKind } from "./handles";
import { liveTopLevel } from "./static-conditions";

const EMPTY_BINDINGS = new Bindings();

export class ModuleSyntax {
  readonly settings: BindingSettings;
  readonly bindings: Map<Scope, Bindings> = new Map();
  /** Lambdas and comprehensions have no name to be known by, so their scopes last only as long as the tree. */
  expressionScopes: Map<Node, Scope> | undefined = undefined;
  private liveStatements: Block | undefined = undefined;
  private lineIndex: LineIndex | undefined = undefined;

  constructor(
    readonly file: ParsedFile,
    readonly options: Options,
    readonly isEditable: boolean,
    /** Why the file could not be read, and what is wrong with its `# mypy:` comments. */
    readonly problems: readonly { readonly line: number; readonly message: Message }[],
  ) {
    this.settings = { options, text: file.text };
  }

  setBindings(scope: Scope, bindings: Bindings): void {
    if (this.isEditable) this.bindings.set(scope, bindings);
    else scope.fixedBindings = bindings;
  }

  get topLevel(): Block {
    this.liveStatements ??= liveTopLevel(this.file, this.options);
    return this.liveStatements;
  }

  get lines(): LineIndex {
    this.lineIndex ??= new LineIndex(this.file.text);
    return this.lineIndex;
  }
}

/** The bundled stubs never change, so one process parses and binds each of them once. */
const bundledStubs = new Map<string, { readonly file: ParsedFile; readonly bindings: Map<string, Bindings> }>();
const previousTrees = new WeakMap<Module, ParsedFile>();

export const moduleSyntax = defineQuery(
  "syntax",
  (module: Module): ModuleSyntax => {
    const { project, sources } = module.program;
    const isEditable = sources.isEditable(module);
    if (!isEditable && !module.isNamespace && module.path.startsWith(project.host.typeshed))
      return bundledSyntax(module);
    const read = module.isNamespace ? { text: "" } : sources.read(module);
    const file = parseFile("text" in read ? read.text : "", previousTrees.get(module));
    if (isEditable) previousTrees.set(module, file);
    const { options, problems } = moduleOptions(project, module.fullName, file.text);
    const failure = "text" in read ? [] : [{ line: read.line, message: unreadableFile(read.failure) }];
    return new ModuleSyntax(file, options, isEditable, [...failure, ...problems]);
  },
  { isFirewall: true },
);

/** The current syntax, without depending on it. */
export function currentSyntax(module: Module): ModuleSyntax {
  if (module.fixedSyntax !== undefined) return module.fixedSyntax;
  const syntax = moduleSyntax.peek(module);
  if (!syntax.isEditable) module.fixedSyntax = syntax;
  return syntax;
}

function bundledSyntax(module: Module): ModuleSyntax {
  const { project, sources } = module.program;
  let stub = bundledStubs.get(module.path);
  if (stub === undefined) {
    const read = sources.read(module);
    if (!("text" in read)) throw new Error(`${module.path}: ${read.failure}`);
    stub = { file: parseFile(read.text), bindings: new Map() };
    bundledStubs.set(module.path, stub);
  }
  const options = configuredOptions(project, module.fullName);
  const syntax = new ModuleSyntax(stub.file, options, false, []);
  const conditions = `${options.pythonVersion} ${options.platform} ${options.alwaysTrue} ${options.alwaysFalse}`;
  const bindings = stub.bindings.get(conditions) ?? bindModule(stub.file, syntax.settings);
  stub.bindings.set(conditions, bindings);
  syntax.setBindings(module.scope, bindings);
  return syntax;
}

export function childDefinitionOf(syntax: ModuleSyntax, scope: Scope): ChildDefinition | undefined {
  return scope.parent === undefined ? undefined : bindingsOf(syntax, scope.parent).children?.get(scope.key);
}

/** Empty for a scope that an edit has removed. */
export function bindingsOf(syntax: ModuleSyntax, scope: Scope): Bindings {
  if (scope.fixedBindings !== undefined) return scope.fixedBindings;
  let bindings = syntax.isEditable ? syntax.bindings.get(scope) : undefined;
  if (bindings !== undefined) return bindings;
  if (scope.parent === undefined) {
    bindings = bindModule(syntax.file, syntax.settings);
    bindings.redirected = undefined;
  } else {
    const child = childDefinitionOf(syntax, scope);
    if (child === undefined) return EMPTY_BINDINGS;
    child.bindings ??= bindDefinition(child.node, scope.parent.kind === ScopeKind.Class, syntax.settings);
    bindings = child.bindings;
  }
  syntax.setBindings(scope, bindings);
  return bindings;
}

export function childScope(parent: Scope, { node, key }: ChildDefinition): Scope {
  const kind =
    node.kind === NodeKind.FunctionDef
      ? ScopeKind.Function
      : node.kind === NodeKind.ClassDef
        ? ScopeKind.Class
        : ScopeKind.Alias;
  return parent.child(kind, node.name.id, key);
}

/** The definitions written directly in a scope, in source order. */
export function childDefinitions(syntax: ModuleSyntax, scope: Scope): ChildDefinition[] {
  const children: ChildDefinition[] = [];
  for (const [key, child] of bindingsOf(syntax, scope).children ?? [])
    if (typeof key === "string") children.push(child);
  return children;
}

export interface FunctionTarget {
  readonly scope: Scope;
  readonly node: FunctionDef;
}

/** The functions in a module or class that are targets of their own, in source order. */
export function functionTargetsIn(syntax: ModuleSyntax, scope: Scope, found: FunctionTarget[] = []): FunctionTarget[] {
  for (const child of childDefinitions(syntax, scope)) {
    if (child.node.kind === NodeKind.FunctionDef) found.push({ scope: childScope(scope, child), node: child.node });
    else if (child.node.kind === NodeKind.ClassDef) functionTargetsIn(syntax, childScope(scope, child), found);
  }
  return found;
}

/** Frees the parsed bodies of a module's functions. No pass over the module may be under way. */
export function releaseBodies(module: Module): void {
  const syntax = moduleSyntax.peek(module);
  for (const { scope, node } of functionTargetsIn(syntax, module.scope)) {
    node.body.release();
    scope.forgetSyntax();
    const child = childDefinitionOf(syntax, scope);
    if (child !== undefined) child.bindings = undefined;
  }
  for (const scope of syntax.bindings.keys()) if (scope.target !== module.scope) syntax.bindings.delete(scope);
  syntax.expressionScopes = undefined;
}
