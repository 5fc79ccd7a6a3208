import type { Span } from "../text/span";
import { definitionStart } from "./shapes";
import {
  type Argument,
  type Block,
  type Expression,
  type FunctionDef,
  type Node,
  NodeKind,
  type ParameterNode,
  type Statement,
  type TypeParameterNode,
} from "./tree";

type Visit = (child: Node) => void;

/** Visits the direct children in source order. Enters function bodies, which parses them. */
export function forEachChild(node: Node, visit: Visit): void {
  switch (node.kind) {
    case NodeKind.FString:
      visitAll(node.fields, visit);
      break;
    case NodeKind.FormattedValue:
      visit(node.value);
      visitAll(node.specFields, visit);
      break;
    case NodeKind.Attribute:
    case NodeKind.Starred:
    case NodeKind.Await:
    case NodeKind.YieldFrom:
    case NodeKind.ExpressionStatement:
    case NodeKind.ValuePattern:
      visit(node.value);
      break;
    case NodeKind.Yield:
    case NodeKind.Return:
      if (node.value) visit(node.value);
      break;
    case NodeKind.Subscript:
      visit(node.value);
      visit(node.index);
      break;
    case NodeKind.Slice:
      if (node.lower) visit(node.lower);
      if (node.upper) visit(node.upper);
      if (node.step) visit(node.step);
      break;
    case NodeKind.Call:
      visit(node.callee);
      visitArguments(node.args, visit);
      break;
    case NodeKind.Unary:
      visit(node.operand);
      break;
    case NodeKind.Binary:
      visit(node.left);
      visit(node.right);
      break;
    case NodeKind.BoolOp:
    case NodeKind.Compare:
      visitAll(node.operands, visit);
      break;
    case NodeKind.Conditional:
      visit(node.whenTrue);
      visit(node.test);
      visit(node.whenFalse);
      break;
    case NodeKind.Lambda:
      visitParameters(node.parameters, visit);
      visit(node.body);
      break;
    case NodeKind.Walrus:
    case NodeKind.AugmentedAssign:
      visit(node.target);
      visit(node.value);
      break;
    case NodeKind.Tuple:
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.SequencePattern:
      visitAll(node.items, visit);
      break;
    case NodeKind.Dict:
      for (const entry of node.entries) {
        if (entry.key) visit(entry.key);
        visit(entry.value);
      }
      break;
    case NodeKind.Comprehension:
      if (node.key) visit(node.key);
      visit(node.element);
      for (const clause of node.clauses) {
        visit(clause.target);
        visit(clause.iterable);
        visitAll(clause.conditions, visit);
      }
      break;
    case NodeKind.Assign:
      visitAll(node.targets, visit);
      if (node.annotation && !node.annotationIsComment) visit(node.annotation);
      if (node.value) visit(node.value);
      if (node.annotation && node.annotationIsComment) visit(node.annotation);
      break;
    case NodeKind.TypeAlias:
      visitTypeParameters(node.typeParameters, visit);
      visit(node.value);
      break;
    case NodeKind.Raise:
      if (node.exception) visit(node.exception);
      if (node.cause) visit(node.cause);
      break;
    case NodeKind.Assert:
      visit(node.test);
      if (node.message) visit(node.message);
      break;
    case NodeKind.Delete:
      visitAll(node.targets, visit);
      break;
    case NodeKind.If:
      for (const branch of node.branches) {
        visit(branch.test);
        visitAll(branch.body, visit);
      }
      visitAll(node.orElse, visit);
      break;
    case NodeKind.While:
      visit(node.test);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      break;
    case NodeKind.For:
      visit(node.target);
      visit(node.iterable);
      if (node.typeComment) visit(node.typeComment);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      break;
    case NodeKind.Try:
      visitAll(node.body, visit);
      for (const handler of node.handlers) {
        if (handler.type) visit(handler.type);
        if (handler.name) visit(handler.name);
        visitAll(handler.body, visit);
      }
      visitAll(node.orElse, visit);
      visitAll(node.finalBody, visit);
      break;
    case NodeKind.With:
      for (const item of node.items) {
        visit(item.manager);
        if (item.target) visit(item.target);
      }
      if (node.typeComment) visit(node.typeComment);
      visitAll(node.body, visit);
      break;
    case NodeKind.Match:
      visit(node.subject);
      for (const matchCase of node.cases) {
        visit(matchCase.pattern);
        if (matchCase.guard) visit(matchCase.guard);
        visitAll(matchCase.body, visit);
      }
      break;
    case NodeKind.FunctionDef:
      forEachHeaderChild(node, visit);
      visitAll(node.body.statements(), visit);
      break;
    case NodeKind.ClassDef:
      visitAll(node.decorators, visit);
      visitTypeParameters(node.typeParameters, visit);
      visitArguments(node.args, visit);
      visitAll(node.body, visit);
      break;
    case NodeKind.CapturePattern:
      if (node.pattern) visit(node.pattern);
      if (node.name) visit(node.name);
      break;
    case NodeKind.StarPattern:
      if (node.name) visit(node.name);
      break;
    case NodeKind.MappingPattern:
      for (const entry of node.entries) {
        visit(entry.key);
        visit(entry.pattern);
      }
      if (node.rest) visit(node.rest);
      break;
    case NodeKind.ClassPattern:
      visit(node.cls);
      visitAll(node.positionals, visit);
      for (const keyword of node.keywords) visit(keyword.pattern);
      break;
    case NodeKind.OrPattern:
      visitAll(node.alternatives, visit);
      break;
    case NodeKind.Module:
      visitAll(node.body, visit);
      break;
  }
}

/** Visits a function's decorators, annotations and defaults, and leaves its body unparsed. */
export function forEachHeaderChild(definition: FunctionDef, visit: Visit): void {
  visitAll(definition.decorators, visit);
  visitTypeParameters(definition.typeParameters, visit);
  visitParameters(definition.parameters, visit);
  if (definition.returns) visit(definition.returns);
  const comment = definition.signatureComment;
  if (comment?.parameters) visitAll(comment.parameters, visit);
  if (comment) visit(comment.returns);
}

function visitAll(nodes: readonly Node[], visit: Visit): void {
  for (let index = 0; index < nodes.length; index++) visit(nodes[index]);
}

function visitArguments(args: readonly Argument[], visit: Visit): void {
  // A starred argument may be written after a keyword, though it is stored before.
  const isInOrder =
    args.length < 2 || args.every((argument, index) => index === 0 || args[index - 1].start <= argument.start);
  for (const argument of isInOrder ? args : args.toSorted((a, b) => a.start - b.start)) visit(argument.value);
}

function visitParameters(parameters: readonly ParameterNode[], visit: Visit): void {
  for (const parameter of parameters) {
    if (parameter.annotation) visit(parameter.annotation);
    if (parameter.default) visit(parameter.default);
  }
}

function visitTypeParameters(parameters: readonly TypeParameterNode[], visit: Visit): void {
  for (const parameter of parameters) {
    if (parameter.bound) visit(parameter.bound);
    if (parameter.default) visit(parameter.default);
  }
}

/** Visits `root` and all below it in pre-order, without recursion. Where `enter` returns false, the children are skipped. */
export function walk(root: Node, enter: (node: Node) => boolean): void {
  const pending: Node[] = [root];
  const push = (child: Node): void => {
    pending.push(child);
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!enter(node) || node.kind <= NodeKind.Bytes) continue;
    let low = pending.length;
    forEachChild(node, push);
    for (let high = pending.length - 1; low < high; low++, high--) {
      const first = pending[low];
      pending[low] = pending[high];
      pending[high] = first;
    }
  }
}

/** Visits the blocks that run in the statement's own scope: not those of `def` or `class`. */
export function forEachBlock(statement: Statement, visit: (block: Block) => void): void {
  switch (statement.kind) {
    case NodeKind.If:
      for (const branch of statement.branches) visit(branch.body);
      visit(statement.orElse);
      break;
    case NodeKind.While:
    case NodeKind.For:
      visit(statement.body);
      visit(statement.orElse);
      break;
    case NodeKind.Try:
      visit(statement.body);
      for (const handler of statement.handlers) visit(handler.body);
      visit(statement.orElse);
      visit(statement.finalBody);
      break;
    case NodeKind.With:
      visit(statement.body);
      break;
    case NodeKind.Match:
      for (const matchCase of statement.cases) visit(matchCase.body);
      break;
  }
}

export function isExpression(node: Span): node is Expression {
  const kind = (node as Partial<Node>).kind;
  return kind !== undefined && kind >= NodeKind.Name && kind <= NodeKind.Invalid && kind !== NodeKind.FormattedValue;
}

/** The nodes that hold the offset, outermost first. Both ends of a node count; where two touch, the later one wins. */
export function pathTo(root: Node, offset: number): Node[] {
  const path: Node[] = [];
  for (let node: Node | undefined = root; node; node = childAt(node, offset)) path.push(node);
  return path;
}

function childAt(parent: Node, offset: number): Node | undefined {
  let found: Node | undefined;
  const consider = (child: Node): void => {
    const isDefinition = child.kind === NodeKind.FunctionDef || child.kind === NodeKind.ClassDef;
    if ((isDefinition ? definitionStart(child) : child.start) <= offset && offset <= child.end) found = child;
  };
  if (parent.kind === NodeKind.FunctionDef && offset <= parent.body.start) forEachHeaderChild(parent, consider);
  else forEachChild(parent, consider);
  return found;
}
