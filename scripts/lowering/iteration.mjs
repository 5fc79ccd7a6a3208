// Rewrites `for...of` and array patterns in a bundle to index arrays directly.
//
// A check is over before V8 has optimised most of it, and until then each of those allocates an iterator and a
// result for every step. Other iterables still go through their iterator, which is not closed on an early exit:
// so no generator in the checker may rely on `finally`.

import { parse } from "acorn";
import { simple } from "acorn-walk";
import MagicString from "magic-string";

const HELPERS =
  "var $isArray = Array.isArray; var $none = []; function $toArray(items) { return $isArray(items) ? items : [...items]; }";

const isSimpleArrayPattern = (node) =>
  node.type === "ArrayPattern" && node.elements.every((element) => element === null || element.type === "Identifier");

const asObjectPattern = (node) =>
  `{ ${node.elements.flatMap((element, index) => (element ? `${index}: ${element.name}` : []))} }`;

export function lowerIteration(source) {
  const text = new MagicString(source);
  let count = 0;
  const tree = parse(source, { ecmaVersion: "latest" });
  simple(tree, {
    ForOfStatement({ start, left, right, body, await: isAsync }) {
      if (isAsync || left.type !== "VariableDeclaration") return;
      const [{ id }] = left.declarations;
      const [list, iterator, index, step] = ["list", "iterator", "index", "step"].map((name) => `$${name}${count}`);
      const item = `${iterator} === void 0 ? ${list}[${index}++] : ${step}.value`;
      const binding = isSimpleArrayPattern(id)
        ? `${asObjectPattern(id)} = $toArray(${item})`
        : `${source.slice(id.start, id.end)} = ${item}`;
      const hasMore = `${iterator} === void 0 ? ${index} < ${list}.length : !(${step} = ${iterator}.next()).done`;
      count++;
      if (right.operator === "??" && right.right.elements?.length === 0)
        text.update(right.right.start, right.right.end, "$none");
      text.update(start, right.start, `for (var ${list} = (`);
      text.update(
        right.end,
        body.start,
        `), ${iterator} = $isArray(${list}) ? void 0 : ${list}[Symbol.iterator](), ${index} = 0, ${step}; ${hasMore}; ) { ${left.kind} ${binding}; `,
      );
      text.appendLeft(body.end, " }");
    },
    VariableDeclarator({ id, init }) {
      if (init === null || !isSimpleArrayPattern(id)) return;
      text.update(id.start, id.end, asObjectPattern(id));
      text.prependRight(init.start, "$toArray(").appendLeft(init.end, ")");
    },
  });
  return text.appendRight(tree.body[0].end, HELPERS).toString();
}
