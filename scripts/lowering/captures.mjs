// Which variables each arrow function in a bundle takes from the functions around it.

import { analyze } from "eslint-scope";

/**
 * For each arrow function inside another function, the variables that it captures, which top-level ones are not.
 * Also the identifiers that refer to such local variables.
 */
export function analyseCaptures(tree) {
  const captures = new Map();
  const localUses = new Set();
  const isLocal = ({ resolved }) => resolved !== null && !isTopLevel(resolved.scope);
  for (const scope of analyze(tree, { ecmaVersion: 2024, sourceType: "commonjs" }).scopes) {
    for (const { identifier } of scope.references.filter(isLocal)) localUses.add(identifier);
    if (scope.block.type === "ArrowFunctionExpression" && !isTopLevel(scope.upper))
      captures.set(scope.block, [...new Set(scope.through.filter(isLocal).map(({ resolved }) => resolved))]);
  }
  return { captures, localUses };
}

const isTopLevel = (scope) => scope.block.type === "Program";

function isInitialisedBefore({ defs }, arrow) {
  if (defs.length !== 1) return false;
  const [{ type, node, parent }] = defs;
  if (type === "Parameter") return node.body.start <= arrow.start;
  if (type === "CatchClause") return true;
  return type === "Variable" && parent.kind !== "var" && node.end <= arrow.start;
}

const assignmentsOf = (variable) => variable.references.filter((reference) => reference.isWrite() && !reference.init);

/** Whether the variable has one value from the making of the arrow on. */
export function isConstantFor(variable, arrow) {
  const isConst = variable.defs[0]?.parent?.kind === "const";
  return isInitialisedBefore(variable, arrow) && (isConst || assignmentsOf(variable).length === 0);
}

/** Whether it keeps its value while the arrow is called at once: no closure assigns it. */
export function isConstantDuring(variable, arrow) {
  const home = variable.scope.variableScope;
  return (
    isInitialisedBefore(variable, arrow) && assignmentsOf(variable).every(({ from }) => from.variableScope === home)
  );
}
