// Moves the checker's closures out of the functions that make them.
//
// V8 allocates the variables that any closure captures on entry to their function, even where the closure is a message
// that is hardly ever built. So an arrow whose captures no longer change is made by a function of its own, which takes
// them as arguments. The callback of an array method needs no closure at all: it becomes the body of a loop.

import { parse } from "acorn";
import { ARRAY_LOOPS, LOOP_HELPERS } from "./array-loops.mjs";
import { analyseCaptures, isConstantDuring, isConstantFor } from "./captures.mjs";

const isNode = (value) => typeof value?.type === "string";
const childrenOf = (node) =>
  Object.values(node)
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start || b.end - a.end);

const NEEDS_ITS_PLACE = new Set(["ThisExpression", "Super", "MetaProperty", "PrivateIdentifier"]);
const isTiedToItsPlace = (node) => NEEDS_ITS_PLACE.has(node.type) || childrenOf(node).some(isTiedToItsPlace);

function isOptionalChain(node) {
  if (node.type === "CallExpression") return node.optional || isOptionalChain(node.callee);
  return node.type === "MemberExpression" && (node.optional || isOptionalChain(node.object));
}

/** `isChecker` tells by its offset whether a top-level statement is the checker's own. Libraries are left as they are. */
export function lowerClosures(source, isChecker) {
  const tree = parse(source, { ecmaVersion: "latest", ranges: true });
  const { captures, localUses } = analyseCaptures(tree);
  const declared = tree.body.filter(({ type }) => type === "FunctionDeclaration");
  const arities = new Map(declared.map(({ id, params }) => [id.name, params.length]));
  const lifted = [];
  let owner = "";

  /** `inLoop` is set in the body of a callback that has become a loop, where `return` only ends one step. */
  function textOf(node, inLoop = false) {
    if (inLoop && node.type === "ReturnStatement")
      return `{ $result = (${node.argument ? textOf(node.argument) : "void 0"}); break $step; }`;
    if (node.type === "CallExpression") return loopFor(node) ?? withChildren(node, false);
    if (node.type === "ArrowFunctionExpression") return makerFor(node) ?? withChildren(node, false);
    return withChildren(node, inLoop && !node.type.includes("Function"));
  }

  function withChildren(node, inLoop) {
    // The key of `{ name = fallback }` lies within its value.
    if (node.shorthand) return textOf(node.value);
    let [text, at] = ["", node.start];
    for (const child of childrenOf(node)) {
      text += source.slice(at, child.start) + textOf(child, inLoop);
      at = child.end;
    }
    return text + source.slice(at, node.end);
  }

  function lift(kind, parameters, body) {
    const name = `${owner}$${kind}${lifted.length}`;
    lifted.push(`function ${name}(${parameters.join(", ")}) {\n${body}\n}`);
    return name;
  }

  function movableCaptures(arrow, isConstant) {
    const variables = captures.get(arrow);
    const isMovable = variables?.every((variable) => isConstant(variable, arrow)) && !isTiedToItsPlace(arrow);
    return isMovable ? variables.map(({ name }) => name) : undefined;
  }

  function makerFor(arrow) {
    const names = movableCaptures(arrow, isConstantFor);
    if (names === undefined || names.length === 0) return undefined;
    return `${lift("closure", names, `return ${withChildren(arrow, false)};`)}(${names.join(", ")})`;
  }

  function loopFor(call) {
    const { callee, arguments: args } = call;
    const loop = callee.type === "MemberExpression" && !callee.computed && ARRAY_LOOPS.get(callee.property.name);
    const step = loop && args.length === 1 && !isOptionalChain(call) && stepOf(args[0]);
    if (!step) return undefined;
    const body = `${loop.before} const $length = $list.length;
${loop.order} { const $item = $list[$index]; ${step.prelude} ${loop.step(step.result)} }
${loop.after}`;
    const name = lift(callee.property.name, ["$list", ...step.names], body);
    return `${name}(${[`(${textOf(callee.object)})`, ...step.names].join(", ")})`;
  }

  function stepOf(callback) {
    const given = ["$item", "$index", "$list"];
    if (callback.type === "Identifier" && arities.has(callback.name) && !localUses.has(callback))
      return { names: [], prelude: "", result: `${callback.name}(${given.slice(0, arities.get(callback.name))})` };
    const isPlain = callback.params?.every(({ type }) => type !== "RestElement" && type !== "AssignmentPattern");
    const names = isPlain && !callback.async && movableCaptures(callback, isConstantDuring);
    if (!names) return undefined;
    const bindings = callback.params.map((pattern, index) => `let ${textOf(pattern)} = ${given[index]};`).join(" ");
    return callback.expression
      ? { names, prelude: bindings, result: `(${textOf(callback.body)})` }
      : { names, prelude: `${bindings} let $result; $step: ${textOf(callback.body, true)}`, result: "$result" };
  }

  let [text, at] = ["", 0];
  for (const statement of tree.body.filter(({ start }) => isChecker(start))) {
    owner = (statement.id ?? statement.declarations?.[0].id)?.name ?? "";
    text += source.slice(at, statement.start) + textOf(statement);
    at = statement.end;
  }
  return [text + source.slice(at), LOOP_HELPERS, ...lifted].join("\n");
}
