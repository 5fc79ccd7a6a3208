import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { HashedSet } from "../../shared/types/hashed-set";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test("a loosened value stays while something holds it, and goes when nothing does", async () => {
  const set = new HashedSet();
  const find = (id) => set.find(id % 97, id, (value, wanted) => value.id === wanted);
  const held = [];
  const fill = (from, to) => {
    for (let id = from; id < to; id++) {
      const value = { id };
      set.add(id % 97, value);
      if (id % 10 === 0) held.push(value);
    }
  };
  fill(0, 500);
  set.loosen(500);
  await setImmediate();
  collectGarbage();
  // The second round notes what has gone, and growing then leaves it out.
  set.loosen(500);
  fill(500, 2000);
  expect(held.every((value) => find(value.id) === value)).toBe(true);
  expect([find(1), find(499), find(501)]).toEqual([undefined, undefined, { id: 501 }]);
});
