// The current tree of each module, and the way from a handle to its place in that tree. Nothing here records a
// dependency: `syntax-access.ts` pairs each use with the fingerprint that covers it.

import type { Message } from "../diagnostics/diagnostic";
import { unreadableFile } from "../diagnostics/messages/files";
import { defineQuery } from "../engine/query";
import { configuredOptions, hasOptionComments, moduleOptions } from "../project/module-options";
import { dialectOf, type Options } from "../project/options";
import { isShippedStub } from "../project/typeshed";
import { parseFile, parseTrustedFile, reparseFile } from "../syntax/parse";
import type { Block, FunctionDef, Node, ParsedFile } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { LineIndex } from "../text/line-index";
import type { Span } from "../text/span";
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
  /** The one target that differs from the module's previous syntax, where nothing else does. */
  editedTarget: Scope | undefined = undefined;
  private liveStatements: Block | undefined = undefined;
  private lineIndex: LineIndex | undefined = undefined;

  constructor(
    readonly file: ParsedFile,
    readonly options: Options,
    readonly isEditable: boolean,
    /** Why the file could not be read, and what is wrong with its `# mypy:` comments. */
    readonly problems: readonly { readonly line: number; readonly message: Message }[],
    readonly hasOptionComments = false,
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

/** One process parses and binds each shipped stub once. */
const shippedStubs = new Map<string, { readonly file: ParsedFile; readonly bindings: Map<string, Bindings> }>();
const previousSyntax = new WeakMap<Module, ModuleSyntax>();

export const moduleSyntax = defineQuery(
  "syntax",
  (module: Module): ModuleSyntax => {
    const { project, sources } = module.program;
    const isEditable = sources.isEditable(module);
    if (!isEditable && !module.isNamespace && isShippedStub(project, module.path)) {
      const shipped = shippedSyntax(module);
      if (shipped !== undefined) return shipped;
    }
    const read = module.isNamespace ? { text: "" } : sources.read(module);
    const text = "text" in read ? read.text : "";
    const previous = previousSyntax.get(module);
    const { file, editedBody } = isEditable
      ? reparseFile(text, previous?.file, dialectOf(project.options))
      : { file: parseFile(text, dialectOf(project.options)), editedBody: undefined };
    const keepsOptions =
      editedBody !== undefined &&
      previous?.hasOptionComments === false &&
      !hasOptionComments(text.slice(editedBody.start, editedBody.end));
    const { options, problems, hasComments } = moduleOptions(project, module.fullName, keepsOptions ? "" : text);
    const failure = "text" in read ? [] : [{ line: read.line, message: unreadableFile(read.failure) }];
    const syntax = new ModuleSyntax(file, options, isEditable, [...failure, ...problems], hasComments);
    if (editedBody !== undefined && options === previous?.options)
      syntax.editedTarget = targetWithBody(syntax, module.scope, editedBody);
    if (isEditable) previousSyntax.set(module, syntax);
    return syntax;
  },
  { isFirewall: true },
);

function targetWithBody(syntax: ModuleSyntax, scope: Scope, body: Span): Scope | undefined {
  const child = childDefinitions(syntax, scope).find(({ node }) => node.start < body.start && body.end <= node.end);
  if (child?.node.kind === NodeKind.ClassDef) return targetWithBody(syntax, childScope(scope, child), body);
  const isIt =
    child?.node.kind === NodeKind.FunctionDef && child.node.body.start === body.start && child.node.end === body.end;
  return isIt ? childScope(scope, child) : undefined;
}

/** For `ignoresChange`: whether this is new syntax that differs from the old only in one function, and that is not `own`. */
export function isEditOfOtherBody(changed: unknown, own?: Scope): boolean {
  return changed instanceof ModuleSyntax && changed.editedTarget !== undefined && changed.editedTarget !== own;
}

/** The current syntax, without depending on it. */
export function currentSyntax(module: Module): ModuleSyntax {
  if (module.fixedSyntax !== undefined) return module.fixedSyntax;
  const syntax = moduleSyntax.peek(module);
  if (!syntax.isEditable) module.fixedSyntax = syntax;
  return syntax;
}

/** Absent where the file can't be read. */
function shippedSyntax(module: Module): ModuleSyntax | undefined {
  const { project, sources } = module.program;
  let stub = shippedStubs.get(module.path);
  // Eider's own stubs never change, but mypy may be upgraded while a server runs.
  if (stub === undefined || !module.path.startsWith(project.host.typeshed)) {
    const read = sources.read(module);
    if (!("text" in read)) return undefined;
    if (stub?.file.text !== read.text) stub = { file: parseTrustedFile(read.text), bindings: new Map() };
    shippedStubs.set(module.path, stub);
  }
  const options = configuredOptions(project, module.fullName);
  const syntax = new ModuleSyntax(stub.file, options, false, []);
  const conditions = `${options.pythonVersion} ${options.platform} ${options.alwaysTrue} ${options.alwaysFalse} ${options.release.name}`;
  const bindings = stub.bindings.get(conditions) ?? bindModule(stub.file, syntax.settings);
  stub.bindings.set(conditions, bindings);
  syntax.setBindings(module.scope, bindings);
  return syntax;
}

export function childDefinitionOf(syntax: ModuleSyntax, scope: Scope): ChildDefinition | undefined {
  return scope.parent === undefined ? undefined : bindingsOf(syntax, scope.parent).childWithKey(scope.name, scope.key);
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
export function childDefinitions(syntax: ModuleSyntax, scope: Scope): readonly ChildDefinition[] {
  return bindingsOf(syntax, scope).definitions;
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

/** Frees the parsed bodies of these function targets. No pass over their modules may be under way. */
export function releaseFunctions(targets: readonly Scope[]): void {
  const modules = new Set<Module>();
  for (const target of targets) {
    const child = childDefinitionOf(currentSyntax(target.module), target);
    if (child?.node.kind !== NodeKind.FunctionDef) continue;
    child.node.body.release();
    child.bindings = undefined;
    target.forgetSyntax();
    modules.add(target.module);
  }
  for (const module of modules) {
    const syntax = currentSyntax(module);
    for (const scope of syntax.bindings.keys()) if (scope.target !== module.scope) syntax.bindings.delete(scope);
    syntax.expressionScopes = undefined;
  }
}

export function releaseBodies(module: Module): void {
  releaseFunctions(functionTargetsIn(currentSyntax(module), module.scope).map(({ scope }) => scope));
}
