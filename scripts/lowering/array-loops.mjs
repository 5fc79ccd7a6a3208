// The loop that each array method stands for. A template gets the callback's result as an expression, and may use
// `$list`, `$index` and `$item`.

const FORWARDS = "for (let $index = 0; $index < $length; $index++)";
const BACKWARDS = "for (let $index = $length - 1; $index >= 0; $index--)";

const search = (order, stopsAt, found, missing) => ({
  order,
  before: "",
  step: (result) => `if (${stopsAt}(${result})) return ${found};`,
  after: `return ${missing};`,
});

const collect = (start, step) => ({ order: FORWARDS, before: `const $all = ${start};`, step, after: "return $all;" });

export const ARRAY_LOOPS = new Map([
  ["some", search(FORWARDS, "", "true", "false")],
  ["every", search(FORWARDS, "!", "false", "true")],
  ["find", search(FORWARDS, "", "$item", "void 0")],
  ["findIndex", search(FORWARDS, "", "$index", "-1")],
  ["findLast", search(BACKWARDS, "", "$item", "void 0")],
  ["findLastIndex", search(BACKWARDS, "", "$index", "-1")],
  // A copy has the right size and no holes.
  ["map", collect("$list.slice()", (result) => `$all[$index] = (${result});`)],
  ["filter", collect("[]", (result) => `if (${result}) $all.push($item);`)],
  ["flatMap", collect("[]", (result) => `$append($all, (${result}));`)],
  [
    "forEach",
    {
      order: FORWARDS,
      before: 'if (!Array.isArray($list)) throw new TypeError("forEach is for arrays: use for...of");',
      step: (result) => `${result};`,
      after: "",
    },
  ],
]);

export const LOOP_HELPERS = `function $append(all, more) {
  if (Array.isArray(more)) for (let index = 0; index < more.length; index++) all.push(more[index]);
  else all.push(more);
}`;
