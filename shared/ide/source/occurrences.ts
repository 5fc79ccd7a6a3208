// Every place where a name is written, with the scope that it is written in. Hover, navigation, references and
// colouring all start from these. The walk keeps its own stack, since a chain of operators may be very long.

import { leafTargets } from "../../checking/flow/closures";
import { spellsType } from "../../declarations/meaning";
import { definingCallOf } from "../../declarations/special-forms";
import { assignedAttributes } from "../../names/assigned-attributes";
import type { DefinitionNode } from "../../names/bindings";
import type { ImportFromDeclaration } from "../../names/declaration";
import { DeclarationKind } from "../../names/declaration";
import { type Module, type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { absoluteModuleName, withAncestors } from "../../names/imports";
import { lookupName, lookupTarget } from "../../names/lookup";
import { moduleSyntax } from "../../names/module-syntax";
import { ownSymbol } from "../../names/syntax-access";
import { parseForwardReference } from "../../syntax/parse";
import { definitionStart } from "../../syntax/shapes";
import type {
  AssignStatement,
  AttributeExpr,
  AugmentedAssignStatement,
  CallExpr,
  ComprehensionExpr,
  Expression,
  Identifier,
  ImportFromStatement,
  ImportStatement,
  LambdaExpr,
  NameExpr,
  Node,
  ParameterNode,
  SubscriptExpr,
} from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { forEachChild, walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { moduleText, offsetsOfWord } from "./place";
import type { CodeSite } from "./sites";
import { enterDefinition, enterExpressionScope, headerSite, siteOfScope } from "./sites";

export type OccurrenceForm =
  | { readonly role: "name"; readonly node: NameExpr }
  | { readonly role: "attribute"; readonly node: AttributeExpr }
  | { readonly role: "keyword"; readonly callee: Expression }
  /** `x` in `case Point(x=0)`. */
  | { readonly role: "field"; readonly cls: Expression }
  /** The name of a def, class, alias, parameter or import alias. `definition` is the scope that it opens. */
  | { readonly role: "binding"; readonly symbol: SymbolHandle; readonly definition?: Scope }
  /** A name in `global`, `nonlocal`, `__all__` or `__slots__`, or the string in `T = TypeVar("T")`. */
  | { readonly role: "mention"; readonly symbol: SymbolHandle }
  /** One part of a module's dotted name. The last part has the alias of `import a.b as c`. */
  | { readonly role: "module"; readonly moduleName: string; readonly alias: Identifier | undefined }
  /** `x` in `from m import x`, with or without an alias. */
  | { readonly role: "imported"; readonly declaration: ImportFromDeclaration };

export type Occurrence = Identifier &
  OccurrenceForm & {
    readonly site: CodeSite;
    readonly isWrite: boolean;
    /** The call, where this is what is called. */
    readonly call: CallExpr | undefined;
  };

interface OccurrenceWalk {
  readonly module: Module;
  readonly touches: (span: Span) => boolean;
  readonly found: Occurrence[];
  readonly pending: { node: Node; site: CodeSite; isType: boolean }[];
  readonly written: Set<Span>;
  readonly calls: Map<Span, CallExpr>;
}

/** The occurrences that pass the test, in source order. The test also prunes the walk, so it must hold for what is around them. */
export function occurrencesWhere(module: Module, touches: (span: Span) => boolean): Occurrence[] {
  const state: OccurrenceWalk = { module, touches, found: [], pending: [], written: new Set(), calls: new Map() };
  push(state, moduleSyntax(module).file.module, siteOfScope(module.scope));
  for (let next = state.pending.pop(); next !== undefined; next = state.pending.pop())
    visitNode(state, next.node, next.site, next.isType);
  return state.found.sort((a, b) => a.start - b.start);
}

export function occurrencesIn(module: Module, { start, end }: Span): Occurrence[] {
  return occurrencesWhere(module, (span) => span.start <= end && start <= span.end);
}

export function occurrenceAt(module: Module, offset: number): Occurrence | undefined {
  return occurrencesIn(module, { start: offset, end: offset }).at(-1);
}

/** Parses only the bodies whose text has the name. */
export function occurrencesNamed(
  module: Module,
  name: string,
  offsets: readonly number[] = offsetsOfWord(moduleText(module), name),
): Occurrence[] {
  const holdsOne = ({ start, end }: Span): boolean => {
    let [low, high] = [0, offsets.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (offsets[middle] < start) low = middle + 1;
      else high = middle;
    }
    return low < offsets.length && offsets[low] < end;
  };
  return offsets.length === 0 ? [] : occurrencesWhere(module, holdsOne).filter(({ id }) => id === name);
}

function push(state: OccurrenceWalk, node: Node | undefined, site: CodeSite, isType = false): void {
  if (node === undefined) return;
  const isDefinition = node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef;
  // A type comment lies past the end of its statement.
  const end = node.kind === NodeKind.Assign ? Math.max(node.end, node.annotation?.end ?? 0) : node.end;
  if (state.touches({ start: isDefinition ? definitionStart(node) : node.start, end }))
    state.pending.push({ node, site, isType });
}

function emit(state: OccurrenceWalk, name: Identifier, site: CodeSite, form: OccurrenceForm): void {
  if (name.id === "" || !state.touches(name)) return;
  const node = "node" in form ? form.node : name;
  const isWrite = form.role === "binding" || state.written.has(node);
  state.found.push({
    start: name.start,
    end: name.end,
    id: name.id,
    site,
    isWrite,
    call: state.calls.get(node),
    ...form,
  });
}

function markWritten(state: OccurrenceWalk, targets: readonly (Expression | undefined)[]): void {
  for (const target of targets) for (const leaf of target ? leafTargets(target) : []) state.written.add(leaf);
}

function visitNode(state: OccurrenceWalk, node: Node, site: CodeSite, isType: boolean): void {
  markWritten(state, targetsAssignedBy(node));
  switch (node.kind) {
    case NodeKind.Name:
      emit(state, node, site, { role: "name", node });
      return;
    case NodeKind.Str:
      if (isType) push(state, parseForwardReference(node), site, true);
      return;
    case NodeKind.Subscript:
      visitSubscript(state, node, site, isType);
      return;
    case NodeKind.Call:
      visitCall(state, node, site);
      return;
    case NodeKind.Lambda:
    case NodeKind.Comprehension:
      visitExpressionScope(state, node, site);
      return;
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.TypeAlias:
      visitDefinition(state, node, site);
      return;
    case NodeKind.Import:
    case NodeKind.ImportFrom:
      visitImport(state, node, site);
      return;
    case NodeKind.Assign:
    case NodeKind.AugmentedAssign:
      visitAssignment(state, node, site);
      return;
    case NodeKind.Global:
    case NodeKind.Nonlocal:
      for (const name of node.names)
        emit(state, name, site, {
          role: "mention",
          symbol: lookupTarget(site.scope, { kind: NodeKind.Name, ...name }),
        });
      return;
    case NodeKind.Attribute:
      emit(state, node.name, site, { role: "attribute", node });
      break;
    case NodeKind.ClassPattern:
      for (const { name } of node.keywords) emit(state, name, site, { role: "field", cls: node.cls });
      break;
  }
  forEachChild(node, (child) => push(state, child, site, isType));
}

function targetsAssignedBy(node: Node): readonly (Expression | undefined)[] {
  switch (node.kind) {
    case NodeKind.Assign:
      return node.targets;
    case NodeKind.AugmentedAssign:
    case NodeKind.For:
    case NodeKind.Walrus:
      return [node.target];
    case NodeKind.With:
      return node.items.map(({ target }) => target);
    case NodeKind.Try:
      return node.handlers.map(({ name }) => name);
    case NodeKind.Comprehension:
      return node.clauses.map(({ target }) => target);
    case NodeKind.CapturePattern:
    case NodeKind.StarPattern:
      return [node.name];
    default:
      return [];
  }
}

function lastNameOf(node: Expression): string | undefined {
  return node.kind === NodeKind.Attribute ? node.name.id : node.kind === NodeKind.Name ? node.id : undefined;
}

/** Strings are types in the subscript of a generic, wherever it is written, but for `Literal` and `Annotated`'s extras. */
function visitSubscript(state: OccurrenceWalk, { value, index }: SubscriptExpr, site: CodeSite, isType: boolean): void {
  push(state, value, site, isType);
  const head = lastNameOf(value);
  const items = index.kind === NodeKind.Tuple ? index.items : [index];
  const hasString = (): boolean => /["']/.test(moduleText(state.module).slice(index.start, index.end));
  const holdsTypes =
    head !== "Literal" &&
    (isType ||
      (!site.isDead &&
        hasString() &&
        spellsType({ kind: NodeKind.Subscript, start: value.start, end: index.end, value, index }, site.scope)));
  items.forEach((item, position) => {
    push(state, item, site, holdsTypes && (head !== "Annotated" || position === 0));
  });
}

function visitCall(state: OccurrenceWalk, node: CallExpr, site: CodeSite): void {
  const { callee, args } = node;
  state.calls.set(callee, node);
  push(state, callee, site);
  const name = lastNameOf(callee);
  args.forEach((argument, position) => {
    if (argument.name !== undefined)
      emit(state, argument.name, site, {
        role: "keyword",
        callee: name === "partial" && args[0].kind === ArgumentKind.Positional ? args[0].value : callee,
      });
    push(state, argument.value, site, name === "cast" ? position === 0 : name === "TypeVar" && position > 0);
  });
}

function visitParameters(
  state: OccurrenceWalk,
  parameters: readonly ParameterNode[],
  header: CodeSite,
  body: CodeSite,
): void {
  for (const parameter of parameters) {
    emit(state, parameter.name, body, { role: "binding", symbol: body.scope.symbol(parameter.name.id) });
    push(state, parameter.annotation, header, true);
    push(state, parameter.default, header);
  }
}

function visitExpressionScope(state: OccurrenceWalk, node: LambdaExpr | ComprehensionExpr, site: CodeSite): void {
  const inner = enterExpressionScope(site, node);
  if (node.kind === NodeKind.Lambda) {
    visitParameters(state, node.parameters, site, inner);
    push(state, node.body, inner);
  } else forEachChild(node, (child) => push(state, child, child === node.clauses[0]?.iterable ? site : inner));
}

function visitDefinition(state: OccurrenceWalk, node: DefinitionNode, site: CodeSite): void {
  const body = enterDefinition(site, node);
  const header = headerSite(site, body);
  const symbol = site.scope.symbol(node.name.id);
  emit(state, node.name, body.isDead ? { ...site, isDead: true } : site, {
    role: "binding",
    symbol,
    definition: body.isDead ? undefined : body.scope,
  });
  for (const { name, bound, default: fallback } of body.isDead ? [] : node.typeParameters) {
    emit(state, name, header, { role: "binding", symbol: body.scope.symbol(name.id, SymbolRole.TypeParameter) });
    for (const type of [bound, fallback]) push(state, type, header, true);
  }
  if (node.kind === NodeKind.TypeAlias) {
    push(state, node.value, header, true);
    return;
  }
  for (const decorator of node.decorators) push(state, decorator, header);
  if (node.kind === NodeKind.ClassDef) {
    for (const { value } of node.args) push(state, value, header);
    for (const statement of node.body) push(state, statement, body);
    return;
  }
  visitParameters(state, node.parameters, header, body);
  const comment = node.signatureComment;
  for (const type of [node.returns, comment?.returns, ...(comment?.parameters ?? [])]) push(state, type, header, true);
  if (state.touches(node.body)) for (const statement of node.body.statements()) push(state, statement, body);
}

function visitImport(state: OccurrenceWalk, statement: ImportStatement | ImportFromStatement, site: CodeSite): void {
  const emitModule = ({ id, end }: Identifier, level: number, alias?: Identifier): void => {
    for (const name of withAncestors(id)) {
      const part = name.slice(name.lastIndexOf(".") + 1);
      const stop = end - id.length + name.length;
      const moduleName = absoluteModuleName(state.module, level, name);
      if (moduleName !== undefined)
        emit(state, { start: stop - part.length, end: stop, id: part }, site, {
          role: "module",
          moduleName,
          alias: name === id ? alias : undefined,
        });
    }
  };
  if (statement.kind === NodeKind.ImportFrom) emitModule(statement.module, statement.level);
  for (const imported of statement.names) {
    const { name, alias } = imported;
    if (statement.kind === NodeKind.Import) emitModule(name, 0, alias);
    else
      emit(state, name, site, {
        role: "imported",
        declaration: { kind: DeclarationKind.ImportFrom, nameSpan: alias ?? name, statement, imported },
      });
    if (alias !== undefined) emit(state, alias, site, { role: "binding", symbol: site.scope.symbol(alias.id) });
  }
}

const NAME_LISTS: ReadonlySet<string> = new Set(["__all__", "__slots__", "__match_args__"]);

function visitAssignment(
  state: OccurrenceWalk,
  node: AssignStatement | AugmentedAssignStatement,
  site: CodeSite,
): void {
  const annotation = node.kind === NodeKind.Assign ? node.annotation : undefined;
  const isAlias = annotation !== undefined && lastNameOf(annotation) === "TypeAlias";
  forEachChild(node, (child) => push(state, child, site, child === annotation || (isAlias && child === node.value)));
  const target = node.kind === NodeKind.Assign ? node.targets[0] : node.target;
  const { value } = node;
  if (target?.kind !== NodeKind.Name || value === undefined) return;
  const mention = (item: Node): boolean => {
    if (item.kind !== NodeKind.Str) return true;
    const start = item.end - 1 - item.value.length;
    const name = { start, end: item.end - 1, id: item.value };
    if (!moduleText(state.module).startsWith(name.id, start)) return false;
    const symbol =
      site.scope.kind === ScopeKind.Class && !ownSymbol(site.scope, name.id)
        ? assignedAttributes(site.scope).get(name.id)?.[0]
        : lookupName(site.scope, { kind: NodeKind.Name, ...name });
    if (symbol !== undefined) emit(state, name, site, { role: "mention", symbol });
    return false;
  };
  const first = value.kind === NodeKind.Call ? value.args.at(0)?.value : undefined;
  if (NAME_LISTS.has(target.id)) walk(value, mention);
  else if (first?.kind === NodeKind.Str && first.value === target.id && definingCallOf(site.scope, value) !== undefined)
    mention(first);
}
