// Conditions that are decided before any type is known. As in mypy they are recognised by spelling, not by lookup.

import type { Options } from "../project/options";
import { definitionStart } from "../syntax/shapes";
import type {
  Block,
  CallExpr,
  CompareExpr,
  CompareOperator,
  Expression,
  IgnoreComment,
  ParsedFile,
  Statement,
} from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { forEachBlock } from "../syntax/walk";

export function staticTruth(test: Expression, options: Options): boolean | undefined {
  switch (test.kind) {
    case NodeKind.Name:
      return truthOfName(test.id, options);
    case NodeKind.True:
      return truthOfName("True", options);
    case NodeKind.False:
      return truthOfName("False", options);
    case NodeKind.Attribute:
      return truthOfName(test.name.id, options);
    case NodeKind.Unary: {
      const truth = test.operator === "not" ? staticTruth(test.operand, options) : undefined;
      return truth === undefined ? undefined : !truth;
    }
    case NodeKind.BoolOp: {
      const decisive = test.operator === "or";
      const truths = test.operands.map((operand) => staticTruth(operand, options));
      if (truths.includes(decisive)) return decisive;
      return truths.includes(undefined) ? undefined : !decisive;
    }
    case NodeKind.Compare:
      return test.operators.length === 1 ? truthOfComparison(test, options) : undefined;
    case NodeKind.Call:
      return truthOfPlatformPrefix(test, options);
    default:
      return undefined;
  }
}

/** Whether the condition holds only for a checker, as `TYPE_CHECKING` does. */
export function isCheckerOnlyTest(test: Expression): boolean {
  if (test.kind === NodeKind.BoolOp) return test.operator === "and" && test.operands.some(isCheckerOnlyTest);
  const name = test.kind === NodeKind.Name ? test.id : test.kind === NodeKind.Attribute ? test.name.id : undefined;
  return name === "TYPE_CHECKING" || name === "MYPY";
}

export function forEachLiveBlock(statement: Statement, options: Options, visit: (block: Block) => void): void {
  if (statement.kind === NodeKind.If) {
    for (const { test, body } of statement.branches) {
      const truth = staticTruth(test, options);
      if (truth !== false) visit(body);
      if (truth === true) return;
    }
    visit(statement.orElse);
  } else if (statement.kind === NodeKind.Match) {
    for (const { pattern, guard, body } of statement.cases) {
      const truth = guard === undefined ? true : staticTruth(guard, options);
      if (truth !== false) visit(body);
      if (truth === true && pattern.kind === NodeKind.CapturePattern && pattern.pattern === undefined) return;
    }
  } else {
    forEachBlock(statement, visit);
  }
}

/** The ignore comment before a file's first statement. It makes mypy skip the whole file. */
export function fileIgnoreComment({ module, ignoreComments }: ParsedFile): IgnoreComment | undefined {
  const isFirst =
    ignoreComments.length > 0 && module.body.length > 0 && ignoreComments[0].start < definitionStart(module.body[0]);
  return isFirst ? ignoreComments[0] : undefined;
}

/** A module's statements, up to a top-level assertion that fails for this version or platform. */
export function liveTopLevel(file: ParsedFile, options: Options): Block {
  const { body } = file.module;
  if (fileIgnoreComment(file) !== undefined) return [];
  const last = body.findIndex(
    (statement) => statement.kind === NodeKind.Assert && staticTruth(statement.test, options) === false,
  );
  return last < 0 ? body : body.slice(0, last + 1);
}

function truthOfName(name: string, options: Options): boolean | undefined {
  if (name === "TYPE_CHECKING" || name === "MYPY" || name === "PY3") return true;
  if (name === "PY2") return false;
  if (options.alwaysTrue.includes(name)) return true;
  return options.alwaysFalse.includes(name) ? false : undefined;
}

function isSysAttribute(node: Expression, name: string): boolean {
  return (
    node.kind === NodeKind.Attribute &&
    node.name.id === name &&
    node.value.kind === NodeKind.Name &&
    node.value.id === "sys"
  );
}

function truthOfPlatformPrefix({ callee, args }: CallExpr, options: Options): boolean | undefined {
  if (callee.kind !== NodeKind.Attribute || callee.name.id !== "startswith" || args.length !== 1) return undefined;
  if (!isSysAttribute(callee.value, "platform")) return undefined;
  const prefix = args[0].value;
  return prefix.kind === NodeKind.Str ? options.platform.startsWith(prefix.value) : undefined;
}

function listsPlatform(display: Expression, { platform }: Options): boolean | undefined {
  if (display.kind !== NodeKind.Tuple && display.kind !== NodeKind.List && display.kind !== NodeKind.Set)
    return undefined;
  const names = display.items.flatMap((item) => (item.kind === NodeKind.Str ? item.value : []));
  return names.length === display.items.length ? names.includes(platform) : undefined;
}

function truthOfComparison(
  { operators: [operator], operands: [left, right] }: CompareExpr,
  options: Options,
): boolean | undefined {
  if (isSysAttribute(left, "platform")) {
    if (operator === "in" || operator === "not in") {
      const isListed = options.rules.platformMembership ? listsPlatform(right, options) : undefined;
      return isListed === undefined ? undefined : isListed === (operator === "in");
    }
    if (right.kind !== NodeKind.Str || (operator !== "==" && operator !== "!=")) return undefined;
    return (options.platform === right.value) === (operator === "==");
  }
  const isEquality = operator === "==" || operator === "!=";
  const forward = compareVersion(left, right, isEquality, options);
  if (forward !== undefined) return holdsFor(operator, forward);
  const backward = compareVersion(right, left, isEquality, options);
  return backward === undefined ? undefined : holdsFor(operator, -backward);
}

function holdsFor(operator: CompareOperator, order: number): boolean | undefined {
  switch (operator) {
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
    default:
      return undefined;
  }
}

function smallInteger(node: Expression | undefined): number | undefined {
  return node?.kind === NodeKind.Int && typeof node.value === "number" ? node.value : undefined;
}

/** How a part of `sys.version_info` compares with a constant. Only the major and minor versions are known. */
function compareVersion(
  version: Expression,
  constant: Expression,
  isEquality: boolean,
  options: Options,
): number | undefined {
  let known: readonly number[] = options.pythonVersion;
  if (version.kind === NodeKind.Subscript && isSysAttribute(version.value, "version_info")) {
    const { index } = version;
    if (index.kind !== NodeKind.Slice) {
      const [position, value] = [smallInteger(index), smallInteger(constant)];
      return position === undefined || position > 1 || value === undefined ? undefined : known[position] - value;
    }
    const from = index.lower === undefined ? 0 : smallInteger(index.lower);
    const to = index.upper === undefined ? 2 : smallInteger(index.upper);
    if (from === undefined || to === undefined || from >= to || to > 2) return undefined;
    if (index.step !== undefined && smallInteger(index.step) !== 1) return undefined;
    known = known.slice(from, to);
  } else if (!isSysAttribute(version, "version_info")) {
    return undefined;
  }
  if (constant.kind !== NodeKind.Tuple) return undefined;
  const values = constant.items.flatMap((item) => smallInteger(item) ?? []);
  if (values.length < constant.items.length || values.length > known.length) return undefined;
  if (values.length < known.length && isEquality) return undefined;
  const differing = values.findIndex((value, position) => value !== known[position]);
  return differing >= 0 ? known[differing] - values[differing] : known.length - values.length;
}
