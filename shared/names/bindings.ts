// Finds what one scope's code binds. This is a pure function of the syntax and of the version and platform,
// so the bindings of a stub are shared by every program that agrees on those.

import type { Options } from "../project/options";
import { NO_ITEMS } from "../syntax/parser";
import { definitionStart, dottedName } from "../syntax/shapes";
import type {
  Block,
  ClassDef,
  ComprehensionExpr,
  Expression,
  FunctionDef,
  IfStatement,
  ImportedName,
  ImportFromStatement,
  LambdaExpr,
  NameExpr,
  ParameterNode,
  ParsedFile,
  Pattern,
  Statement,
  TypeAliasStatement,
} from "../syntax/tree";
import { NodeKind, ParameterKind } from "../syntax/tree";
import { forEachBlock, forEachChild, isExpression, walk } from "../syntax/walk";
import type { Span } from "../text/span";
import type { Declaration, VariableForm } from "./declaration";
import { DeclarationKind } from "./declaration";
import { forEachLiveBlock, isCheckerOnlyTest, liveTopLevel, staticTruth } from "./static-conditions";

export type DefinitionNode = FunctionDef | ClassDef | TypeAliasStatement;

/** A `def`, `class` or `type` statement within a scope. Its own bindings are found when first needed. */
export interface ChildDefinition {
  readonly node: DefinitionNode;
  readonly key: string;
  /** The one before it with the same name. */
  readonly namesake: ChildDefinition | undefined;
  bindings: Bindings | undefined;
}

export interface BindingSettings {
  readonly options: Options;
  readonly text: string;
}

export class Bindings {
  readonly names: Map<string, Declaration[]> = new Map();
  /** In source order. */
  definitions: readonly ChildDefinition[] = NO_ITEMS;
  /** The last definition of each name. */
  private lastNamed: Map<string, ChildDefinition> | undefined = undefined;
  private byNode: Map<DefinitionNode, ChildDefinition> | undefined = undefined;
  /** The names that a `global` or `nonlocal` statement sends elsewhere. */
  redirected: Map<string, "global" | "nonlocal"> | undefined = undefined;
  /** In a method, what it and the functions inside it assign through `self`. */
  attributes: Map<string, Declaration[]> | undefined = undefined;
  starImports: ImportFromStatement[] | undefined = undefined;

  addChild(node: DefinitionNode): ChildDefinition {
    if (this.lastNamed === undefined) {
      this.lastNamed = new Map();
      this.definitions = [];
    }
    const namesake = this.lastNamed.get(node.name.id);
    const child: ChildDefinition = { node, key: keyAfter(namesake, node), namesake, bindings: undefined };
    this.lastNamed.set(node.name.id, child);
    this.byNode = undefined;
    (this.definitions as ChildDefinition[]).push(child);
    return child;
  }

  childWithKey(name: string, key: string): ChildDefinition | undefined {
    let child = this.lastNamed?.get(name);
    while (child !== undefined && child.key !== key) child = child.namesake;
    return child;
  }

  childAt(node: DefinitionNode): ChildDefinition | undefined {
    const last = this.lastNamed?.get(node.name.id);
    if (last?.namesake === undefined) return last?.node === node ? last : undefined;
    // A name may have hundreds of overloads.
    this.byNode ??= new Map(this.definitions.map((child) => [child.node, child]));
    return this.byNode.get(node);
  }
}

/** The first function of a name is keyed by the name alone. The others are marked by their kind, and numbered. */
function keyAfter(namesake: ChildDefinition | undefined, node: DefinitionNode): string {
  let earlier = namesake;
  while (earlier !== undefined && earlier.node.kind !== node.kind) earlier = earlier.namesake;
  const mark = node.kind === NodeKind.FunctionDef ? "" : node.kind === NodeKind.ClassDef ? ":" : "=";
  if (earlier === undefined) return node.name.id + mark;
  return `${node.name.id}${mark}#${Number(earlier.key.split("#")[1] ?? 0) + 1}`;
}

interface Binder extends BindingSettings {
  readonly bindings: Bindings;
  readonly selfName: string | undefined;
  /** Expressions are searched for bindings only where the text has a `:=`. */
  readonly hasWalrus: boolean;
  /** The decorated function that the next `def` of its name continues. */
  openRun: string | undefined;
  run: number;
  depth: number;
  isCheckerOnly: boolean;
}

function createBinder(settings: BindingSettings, span: Span | undefined, selfName?: string): Binder {
  const { options, text } = settings;
  // Most of a module's or a class's text is in the bodies of its functions, so it is searched statement by statement.
  const hasWalrus = span === undefined || text.slice(span.start, span.end).includes(":=");
  return {
    options,
    text,
    bindings: new Bindings(),
    selfName,
    hasWalrus,
    openRun: undefined,
    run: 0,
    depth: 0,
    isCheckerOnly: false,
  };
}

export function bindModule(file: ParsedFile, settings: BindingSettings): Bindings {
  const binder = createBinder(settings, undefined);
  bindBlock(binder, liveTopLevel(file, settings.options));

  return binder.bindings;
}

/** `Name = Name` at the top level probes for a name, or exports a builtin. */
export function isSelfAssignment(statement: Statement | undefined): boolean {
  return statement?.kind === NodeKind.Assign && statement.annotation === undefined && assignsOwnName(statement);
}

export function assignsOwnName(statement: Statement | undefined): boolean {
  if (statement?.kind !== NodeKind.Assign || statement.targets.length > 1) return false;
  const {
    targets: [target],
    value,
  } = statement;
  return target.kind === NodeKind.Name && value?.kind === NodeKind.Name && target.id === value.id;
}

export function bindDefinition(node: DefinitionNode, isInClass: boolean, settings: BindingSettings): Bindings {
  if (node.kind === NodeKind.FunctionDef) return bindFunction(node, isInClass ? selfNameOf(node) : undefined, settings);
  const binder = createBinder(settings, undefined);
  if (node.kind === NodeKind.ClassDef) bindBlock(binder, node.body);
  return binder.bindings;
}

export function bindExpressionScope(node: LambdaExpr | ComprehensionExpr, settings: BindingSettings): Bindings {
  const binder = createBinder(settings, node);
  if (node.kind === NodeKind.Lambda) {
    bindParameters(binder, node.parameters);
    if (binder.hasWalrus) bindWalruses(binder, node.body, undefined);
  } else {
    for (const clause of node.clauses)
      bindTarget(binder, clause.target, "comprehension", undefined, undefined, undefined);
  }
  return binder.bindings;
}

/** The parameter through which a method can define attributes. */
export function selfNameOf(method: FunctionDef): string | undefined {
  const [first] = method.parameters;
  if (first === undefined || first.kind > ParameterKind.Ordinary) return undefined;
  // mypy takes the first parameter of `__new__` for an instance here.
  if (["__init_subclass__", "__class_getitem__"].includes(method.name.id)) return undefined;
  const takesNoInstance = (decorator: Expression): boolean =>
    decorator.kind === NodeKind.Name && (decorator.id === "staticmethod" || decorator.id === "classmethod");
  return method.decorators.some(takesNoInstance) ? undefined : first.name.id;
}

function bindFunction(node: FunctionDef, selfName: string | undefined, settings: BindingSettings): Bindings {
  const binder = createBinder(settings, node.body, selfName);
  bindParameters(binder, node.parameters);
  bindBlock(binder, node.body.statements());
  return binder.bindings;
}

function bindParameters(binder: Binder, parameters: readonly ParameterNode[]): void {
  parameters.forEach((node, index) => {
    declare(binder, node.name.id, { kind: DeclarationKind.Parameter, nameSpan: node.name, node, index });
  });
}

function append(table: Map<string, Declaration[]>, name: string, declaration: Declaration): void {
  const earlier = table.get(name);
  if (earlier === undefined) table.set(name, [declaration]);
  else earlier.push(declaration);
}

function declare({ bindings }: Binder, name: string, declaration: Declaration): void {
  if (name !== "" && bindings.redirected?.has(name) !== true) append(bindings.names, name, declaration);
}

function bindBlock(binder: Binder, block: Block): void {
  for (const statement of block) {
    if (
      binder.hasWalrus &&
      statement.kind !== NodeKind.Match &&
      statement.kind !== NodeKind.If &&
      hasOwnWalrus(binder, statement)
    )
      forEachOwnExpression(statement, (node) => bindWalruses(binder, node, statement));
    if (statement.kind === NodeKind.FunctionDef) bindFunctionStatement(binder, statement);
    else if (statement.kind === NodeKind.If) bindIf(binder, statement);
    else {
      binder.openRun = undefined;
      bindStatement(binder, statement);
    }
  }
}

function hasOwnWalrus({ text }: Binder, statement: Statement): boolean {
  const end =
    statement.kind === NodeKind.FunctionDef
      ? statement.body.start
      : statement.kind === NodeKind.ClassDef
        ? statement.headerEnd
        : statement.end;
  return statement.kind !== NodeKind.ImportFrom && text.slice(definitionStart(statement), end).includes(":=");
}

/** Visits the expressions of a statement itself, not those of the blocks in it. */
export function forEachOwnExpression(statement: Statement, visit: (node: Expression) => void): void {
  if (statement.kind === NodeKind.FunctionDef) {
    for (const decorator of statement.decorators) visit(decorator);
    for (const parameter of statement.parameters) if (parameter.default !== undefined) visit(parameter.default);
    return;
  }
  forEachChild(statement, (child) => {
    if (isExpression(child)) visit(child);
  });
}

function bindWalruses(binder: Binder, root: Expression, statement: Statement | undefined): void {
  walk(root, (node) => {
    if (node.kind === NodeKind.Walrus) bindTarget(binder, node.target, "walrus", statement, undefined, node.value);
    return node.kind !== NodeKind.Lambda;
  });
}

function bindFunctionStatement(binder: Binder, statement: FunctionDef): void {
  const name = statement.name.id;
  if (binder.openRun !== name) {
    binder.run++;
    // Functions named `_`, as for `singledispatch`, have nothing to do with each other.
    binder.openRun = statement.decorators.length > 0 && name !== "_" ? name : undefined;
  }
  const { run, depth, isCheckerOnly, selfName, bindings } = binder;
  declare(binder, name, {
    kind: DeclarationKind.Function,
    nameSpan: statement.name,
    statement,
    run,
    isConditional: depth > 0,
    isCheckerOnly,
  });
  const child = bindings.addChild(statement);
  if (selfName === undefined || statement.parameters.some((parameter) => parameter.name.id === selfName)) return;
  child.bindings = bindFunction(statement, selfName, binder);
  for (const [attribute, declarations] of child.bindings.attributes ?? []) {
    bindings.attributes ??= new Map();
    for (const declaration of declarations) append(bindings.attributes, attribute, declaration);
  }
}

/** A run of overloads goes on through an `if` that is decided statically. */
function bindIf(binder: Binder, statement: IfStatement): void {
  const wasCheckerOnly = binder.isCheckerOnly;
  let isDecided = true;
  let rest = statement.orElse;
  const bindBranch = (body: Block): void => {
    if (!isDecided) binder.openRun = undefined;
    bindNested(binder, body);
    if (!isDecided) binder.openRun = undefined;
  };
  for (const { test, body } of statement.branches) {
    if (binder.hasWalrus) bindWalruses(binder, test, statement);
    const truth = staticTruth(test, binder.options);
    if (truth === false) continue;
    if (truth === true) {
      binder.isCheckerOnly ||= isCheckerOnlyTest(test);
      rest = body;
      break;
    }
    isDecided = false;
    bindBranch(body);
  }
  bindBranch(rest);
  binder.isCheckerOnly = wasCheckerOnly;
}

function bindNested(binder: Binder, block: Block): void {
  binder.depth++;
  bindBlock(binder, block);
  binder.depth--;
}

function bindSeparately(binder: Binder, block: Block): void {
  bindNested(binder, block);
  binder.openRun = undefined;
}

function bindStatement(binder: Binder, statement: Statement): void {
  const { bindings } = binder;
  switch (statement.kind) {
    case NodeKind.Assign:
      for (const target of statement.targets)
        bindTarget(binder, target, "assignment", statement, statement.annotation, statement.value);
      break;
    case NodeKind.ClassDef:
      declare(binder, statement.name.id, { kind: DeclarationKind.Class, nameSpan: statement.name, statement });
      bindings.addChild(statement);
      break;
    case NodeKind.TypeAlias:
      declare(binder, statement.name.id, { kind: DeclarationKind.TypeAlias, nameSpan: statement.name, statement });
      bindings.addChild(statement);
      break;
    case NodeKind.Import:
      for (const imported of statement.names) {
        declare(binder, nameBoundBy(imported), {
          kind: DeclarationKind.Import,
          nameSpan: imported.alias ?? imported.name,
          statement,
          imported,
        });
      }
      break;
    case NodeKind.ImportFrom:
      if (statement.isStar) bindings.starImports = [...(bindings.starImports ?? []), statement];
      for (const imported of statement.names) {
        declare(binder, nameBoundBy(imported), {
          kind: DeclarationKind.ImportFrom,
          nameSpan: imported.alias ?? imported.name,
          statement,
          imported,
        });
      }
      break;
    case NodeKind.Global:
    case NodeKind.Nonlocal:
      for (const { id } of statement.names) {
        // At the top level these have no effect, and after a binding they are an error.
        if (bindings.names.has(id)) continue;
        bindings.redirected ??= new Map();
        bindings.redirected.set(id, statement.kind === NodeKind.Global ? "global" : "nonlocal");
      }
      break;
    default:
      bindCompound(binder, statement);
  }
}

export function nameBoundBy({ name, alias }: ImportedName): string {
  if (alias !== undefined) return alias.id;
  const dot = name.id.indexOf(".");
  return dot < 0 ? name.id : name.id.slice(0, dot);
}

function bindCompound(binder: Binder, statement: Statement): void {
  switch (statement.kind) {
    case NodeKind.For:
      bindTarget(binder, statement.target, "for", statement, statement.typeComment, undefined);
      break;
    case NodeKind.With: {
      const targets = statement.items.flatMap((item) => item.target ?? []);
      const annotations =
        targets.length === 1 ? [statement.typeComment] : partsOf(statement.typeComment, targets.length);
      targets.forEach((target, index) => {
        bindTarget(binder, target, "with", statement, annotations?.[index], undefined);
      });
      break;
    }
    case NodeKind.Try:
      bindSeparately(binder, statement.body);
      for (const handler of statement.handlers) {
        if (handler.name !== undefined) bindTarget(binder, handler.name, "except", statement, undefined, undefined);
        bindSeparately(binder, handler.body);
      }
      bindSeparately(binder, statement.orElse);
      bindSeparately(binder, statement.finalBody);
      return;
    case NodeKind.Match: {
      const live = new Set<Block>();
      forEachLiveBlock(statement, binder.options, (block) => live.add(block));
      if (binder.hasWalrus) bindWalruses(binder, statement.subject, statement);
      for (const { pattern, guard, body } of statement.cases) {
        forEachCapture(pattern, (name) => bindTarget(binder, name, "capture", statement, undefined, undefined));
        if (binder.hasWalrus && guard !== undefined) bindWalruses(binder, guard, statement);
        if (live.has(body)) bindSeparately(binder, body);
      }
      return;
    }
    case NodeKind.While:
      break;
    default:
      return;
  }
  forEachBlock(statement, (block) => bindSeparately(binder, block));
}

export function forEachCapture(pattern: Pattern, visit: (name: NameExpr) => void): void {
  walk(pattern, (node) => {
    if ((node.kind === NodeKind.CapturePattern || node.kind === NodeKind.StarPattern) && node.name !== undefined)
      visit(node.name);
    if (node.kind === NodeKind.MappingPattern && node.rest !== undefined) visit(node.rest);
    return !isExpression(node);
  });
}

function partsOf(annotation: Expression | undefined, count: number): readonly Expression[] | undefined {
  const isTupleType =
    annotation?.kind === NodeKind.Subscript && /(^|\.)[Tt]uple$/.test(dottedName(annotation.value) ?? "");
  const list = isTupleType ? annotation.index : annotation;
  if (list?.kind !== NodeKind.Tuple || list.items.length !== count) return undefined;
  return isTupleType && list.items[1]?.kind === NodeKind.Ellipsis ? undefined : list.items;
}

function bindTarget(
  binder: Binder,
  target: Expression,
  form: VariableForm,
  statement: Statement | undefined,
  annotation: Expression | undefined,
  value: Expression | undefined,
): void {
  const kind = DeclarationKind.Variable;
  switch (target.kind) {
    case NodeKind.Name:
      declare(binder, target.id, { kind, nameSpan: target, form, target, statement, annotation, value });
      break;
    case NodeKind.Attribute:
      if (target.value.kind !== NodeKind.Name || target.value.id !== binder.selfName || target.name.id === "") break;
      binder.bindings.attributes ??= new Map();
      append(binder.bindings.attributes, target.name.id, {
        kind,
        nameSpan: target.name,
        form,
        target,
        statement,
        annotation,
        value,
      });
      break;
    case NodeKind.Tuple:
    case NodeKind.List: {
      const annotations = partsOf(annotation, target.items.length);
      target.items.forEach((item, index) => {
        bindTarget(
          binder,
          item,
          form === "assignment" ? "unpacking" : form,
          statement,
          annotations?.[index],
          undefined,
        );
      });
      break;
    }
    case NodeKind.Starred:
      bindTarget(
        binder,
        target.value,
        form,
        statement,
        annotation?.kind === NodeKind.Starred ? annotation.value : annotation,
        undefined,
      );
      break;
  }
}
