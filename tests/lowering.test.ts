// The build rewrites the checker's code. Each rewrite must leave a program's behaviour as it was.

import { describe, expect, it } from "vitest";
import { lowerBundle } from "../scripts/lowering/lower.mjs";

function lowered(body) {
  const source = `"use strict";\n// shared/sample.ts\n${body}`;
  const text = lowerBundle(source);
  const run = (code) => new Function(`${code}\nreturn main();`)();
  expect(run(text)).toEqual(run(source));
  return text;
}

describe("array methods", () => {
  it.each(["some", "every", "find", "findIndex", "findLast", "findLastIndex", "map", "filter", "flatMap"])(
    "%s becomes a loop with the same result",
    (method) => {
      const text = lowered(`function main() {
        const least = 2;
        return [[], [1], [1, 2, 3], [3, 0]].map((list) => list.${method}((item, index) => (item >= least ? [item, index] : 0)));
      }`);
      expect(text).not.toContain("=>");
    },
  );

  it("keeps a `return` in a callback to one step, and that of a function inside it to that function", () => {
    lowered(`function main() {
      const seen = [];
      [1, 2, 3].forEach(function (item) { seen.push(-item); });
      [1, 2, 3].forEach((item) => {
        const twice = () => { return item * 2; };
        for (const other of [item]) if (other === 2) return;
        seen.push(twice());
      });
      return seen;
    }`);
  });

  it("leaves a callback that assigns an outer variable, or is in an optional chain", () => {
    lowered(`function main() {
      let sum = 0;
      const none = undefined;
      return [[1, 2].map((item) => (sum += item)), sum, none?.items.some((item) => item)];
    }`);
  });

  it("passes a named function the arguments that it declares, and tells it from a local of its name", () => {
    lowered(`function label(item, index = 9) { return item + index; }
    function other(label) { return [1].map(label); }
    function main() { return [["a", "b"].map(label), other((item) => -item)]; }`);
  });
});

describe("closures", () => {
  it("are made elsewhere when their variables no longer change", () => {
    const text = lowered(`function main() {
      const made = [];
      for (const item of [1, 2]) made.push(() => ({ item }));
      return [made[0](), made[1]()];
    }`);
    expect(text).toContain("main$closure");
  });

  it("see later assignments, later declarations, themselves and `this`", () => {
    lowered(`class Box { size = 3; sizes() { const unit = 2; return [1].map((item) => item * unit * this.size); } }
    function main() {
      let changing = 1;
      const early = () => changing + late;
      const late = 10;
      const count = (left) => (left === 0 ? 0 : 1 + count(left - 1));
      changing = 2;
      return [early(), count(3), new Box().sizes()];
    }`);
  });
});

it("iterates over arrays, maps and absent lists alike", () => {
  lowered(`function main() {
    const seen = [];
    for (const [key, value] of new Map([[1, 2]])) seen.push(key + value);
    for (const item of undefined ?? []) seen.push(item);
    const [first, second] = new Set([7, 8]);
    return [seen, first, second];
  }`);
});

it("leaves libraries as they are", () => {
  const library = "function any(list) { return list.some((item) => item); }";
  expect(lowerBundle(`"use strict";\n// node_modules/library/index.js\n${library}`)).toContain(library);
});
