import { parseFile } from "../../shared/syntax/parse";
import { type Node, NodeKind, type ParsedFile, type SyntaxProblem } from "../../shared/syntax/tree";
import { forEachChild, walk } from "../../shared/syntax/walk";
import { LineIndex } from "../../shared/text/line-index";

/** A tree on one line: each node's kind, then its name or operator, then its children in parentheses. */
export function outline(node: Node): string {
  if (node.kind === NodeKind.Name) return node.id;
  const children: string[] = [];
  forEachChild(node, (child) => children.push(outline(child)));
  if (node.kind === NodeKind.ExpressionStatement || node.kind === NodeKind.Module) return children.join("; ");
  const name = "name" in node && node.kind < NodeKind.ValuePattern ? `:${node.name?.id}` : "";
  const label = "operator" in node ? node.operator : NodeKind[node.kind] + name;
  return children.length > 0 ? `${label}(${children.join(" ")})` : label;
}

export function outlineOf(source: string): string {
  return outline(parseFile(source).module);
}

export function allProblems(file: ParsedFile): SyntaxProblem[] {
  const problems = [...file.problems];
  walk(file.module, (node) => {
    if (node.kind === NodeKind.FunctionDef) problems.push(...node.body.problems());
    return true;
  });
  return problems.sort((a, b) => a.start - b.start);
}

/** The errors that hold for every Python version, as `line: message`. */
export function errorsOf(source: string): string[] {
  const lines = new LineIndex(source);
  const errors = allProblems(parseFile(source)).filter((problem) => problem.since === undefined);
  return errors.map((problem) => `${lines.lineOf(problem.start)}: ${problem.message}`);
}
