import { afterEach, expect, test } from "vitest";
import { observeQueries } from "../../shared/engine/query";
import { Workspace } from "../../shared/workspace/workspace";
import { projectWith } from "../support/memory-project";

const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const overload = (parameters: string, result: string) => `@overload\ndef pick(${parameters}) -> ${result}: ...\n`;

function check(...parts: string[]) {
  const text = [
    "from typing import Any, Literal, TypeVar, overload\n",
    ...parts,
    "def pick(*args, **kwargs): ...\n",
  ].join("");
  const project = projectWith({ "main.py": text }, ["main.py"]);
  let comparisons = 0;
  observeQueries((query) => {
    if (query === "~relation") comparisons++;
  });
  const [{ diagnostics }] = new Workspace(project, { live: false }).check(project.sources);
  return { codes: diagnostics.map(({ code }) => code), comparisons };
}

afterEach(() => observeQueries(undefined));

const boxes = (count: number) =>
  range(count)
    .map((index) => `class Box${index}(list[int]): ...\n`)
    .join("") +
  range(count)
    .map((index) => overload(`key: Literal[${index}], items: list[Box${index}]`, `Box${index}`))
    .join("");

test("twice the overloads take at most twice the comparisons", () => {
  const classes = (count: number) =>
    range(count)
      .map((index) => `class Box${index}(list[T]): ...\n`)
      .join("") +
    range(count)
      .map((index) => overload(`box: Box${index}[int]`, `Literal[${index}]`))
      .join("");
  const [few, many] = [100, 200].map((count) => check('T = TypeVar("T")\n', classes(count)));
  expect(many.codes).toEqual([]);
  expect(many.comparisons).toBeLessThanOrEqual(2 * few.comparisons);
});

test.each([
  ["key: Literal[7], items: list[Box7]", ["overload-cannot-match"]],
  ["key: int, items: list[Box7]", ["overload-overlap"]],
  ["key: object, items: list[Box7]", ["overload-overlap"]],
  ["key: str, items: list[Box7]", []],
])("a last overload (%s) is compared with those that it may share a call with", (parameters, codes) => {
  expect(check(boxes(40), overload(parameters, "str")).codes).toEqual(codes);
});

test("overloads over restricted variables are not compared for every combination of values", () => {
  const choices = "int, str, bytes, float, list[int], list[str], set[int], set[str], dict[int, int], None";
  const variables = range(4).map((index) => `S${index} = TypeVar("S${index}", ${choices})\n`);
  const items = range(16).map((bits) => {
    const types = range(4).map((index) => (bits & (1 << index) ? `S${index}` : "type[Any]"));
    return overload(types.map((type, index) => `a${index}: ${type}`).join(", "), `tuple[${types.join(", ")}]`);
  });
  const { codes, comparisons } = check(...variables, ...items);
  expect(codes).toEqual([]);
  expect(comparisons).toBeLessThan(200);
});
