import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { linkingLate, linkNewCells } from "../../shared/engine/edges";
import { onceInEachRun, settleFirewalls, untracked } from "../../shared/engine/evaluate";
import { defineQuery, Input } from "../../shared/engine/query";

const key = (stableName) => ({ stableName, memos: [] });

describe("queries", () => {
  it("runs again only what read a changed input", () => {
    const inputs = { a: new Input(1), b: new Input(2) };
    const runs = [];
    const doubled = defineQuery("doubled", ({ stableName }) => {
      runs.push(stableName);
      return inputs[stableName].get() * 2;
    });
    const [a, b] = [key("a"), key("b")];
    expect([doubled(a), doubled(b)]).toEqual([2, 4]);
    inputs.a.set(5);
    expect([doubled(a), doubled(b)]).toEqual([10, 4]);
    expect(runs).toEqual(["a", "b", "a"]);
  });

  it("stops the wave at an equal result", () => {
    const input = new Input(1);
    let runs = 0;
    const parity = defineQuery("parity", () => input.get() % 2);
    const word = defineQuery("word", (k) => {
      runs++;
      return parity(k) ? "odd" : "even";
    });
    const k = key("k");
    word(k);
    input.set(3);
    expect([word(k), runs]).toEqual(["odd", 1]);
    input.set(4);
    expect([word(k), runs]).toEqual(["even", 2]);
  });

  it("leaves readers of an unchanged firewall untouched", () => {
    const input = new Input(1);
    const parity = defineQuery("parity", () => input.get() % 2, { isFirewall: true });
    const word = defineQuery("word", (k) => (parity(k) ? "odd" : "even"));
    const k = key("k");
    word(k);
    input.set(3);
    settleFirewalls();
    expect(word.isCurrent(k)).toBe(true);
    input.set(4);
    settleFirewalls();
    expect([word.isCurrent(k), word(k)]).toEqual([false, "even"]);
  });

  it("repeats a read in each run, and after a read that wasn't tracked", () => {
    const input = new Input(1);
    let reads = 0;
    const read = onceInEachRun(() => {
      reads++;
      return input.get();
    });
    const sum = defineQuery("sum", () => untracked(() => read("x")) + read("x") + read("x"));
    const k = key("k");
    expect([sum(k), reads]).toEqual([3, 2]);
    input.set(2);
    expect([sum(k), reads]).toEqual([6, 4]);
  });

  it("retries a reader that caught a failure once the cause changes", () => {
    const input = new Input(0);
    const inverse = defineQuery("inverse", () => {
      if (input.get() === 0) throw new Error("zero");
      return 1 / input.get();
    });
    const safe = defineQuery("safe", (k) => {
      try {
        return inverse(k);
      } catch {
        return "failed";
      }
    });
    const k = key("k");
    expect(safe(k)).toBe("failed");
    input.set(4);
    expect(safe(k)).toBe(0.25);
  });
});

describe("cycles", () => {
  const SIZE = 6;
  const node = fc.integer({ min: 0, max: SIZE - 1 });
  const edges = fc.array(node, { maxLength: 2 });
  const graph = fc.array(edges, { minLength: SIZE, maxLength: SIZE });
  const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: SIZE });

  /** Each node's value spells out all that it reads, with `?` where a cycle was cut. */
  function spell(initial) {
    const inputs = initial.map((targets) => new Input(targets));
    const keys = initial.map((_, index) => ({ ...key(`n${index}`), index }));
    const value = defineQuery(
      "value",
      ({ index }) => `${index}(${inputs[index].get().map((next) => value(keys[next]))})`,
      {
        onCycle: () => "?",
      },
    );
    const ask = (indexes) => {
      for (const index of indexes) value(keys[index]);
      return keys.map(value);
    };
    return { inputs, ask };
  }

  it("gives the same answers whatever is asked first", () => {
    fc.assert(
      fc.property(graph, order, order, (g, first, second) => {
        expect(spell(g).ask(first)).toEqual(spell(g).ask(second));
      }),
      { seed: 7, numRuns: 2000 },
    );
  });

  it("gives the same answers after edits as from scratch", () => {
    fc.assert(
      fc.property(graph, fc.array(fc.tuple(node, edges, order), { maxLength: 5 }), (g, edits) => {
        const live = spell(g);
        const current = [...g];
        for (const [index, targets, asked] of edits) {
          current[index] = targets;
          live.inputs[index].set(targets);
          expect(live.ask(asked)).toEqual(spell(current).ask([]));
        }
      }),
      { seed: 7, numRuns: 2000 },
    );
  });
});

describe("results that lose their readers", () => {
  function setUp() {
    const [wantsPart, source, clock] = [new Input(true), new Input(1), new Input(0)];
    const runs = { part: 0 };
    const part = defineQuery("part", () => runs.part++ * 0 + source.get());
    const whole = defineQuery("whole", (k) => (wantsPart.get() ? part(k) : 0));
    const k = key("k");
    const askAfter = (wanted, rounds) => {
      wantsPart.set(wanted);
      const value = whole(k);
      for (let round = 0; round < rounds; round++) {
        clock.set(round);
        settleFirewalls();
      }
      return value;
    };
    return { askAfter, runs, source };
  }

  it("are kept for a few edits", () => {
    const { askAfter, runs } = setUp();
    expect([askAfter(true, 0), askAfter(false, 10), askAfter(true, 0)]).toEqual([1, 0, 1]);
    expect(runs.part).toBe(1);
  });

  it("are freed after many, and computed again when asked", () => {
    const { askAfter, runs, source } = setUp();
    askAfter(true, 100);
    expect(source.readers).toHaveLength(1);
    askAfter(false, 100);
    expect(source.readers).toBeUndefined();
    expect([askAfter(true, 0), runs.part]).toEqual([1, 2]);
  });
});

describe("edges that are linked late", () => {
  const setUp = () => {
    const source = new Input(1);
    const own = key("own");
    const double = defineQuery("double", () => source.get() * 2);
    const plusOne = defineQuery("plus one", () => double(own) + 1);
    return { source, ask: () => linkingLate(() => plusOne(own)) };
  };

  it("are added in steps", () => {
    const { source, ask } = setUp();
    ask();
    expect(source.readers).toBeUndefined();
    expect([linkNewCells(1), linkNewCells(1), linkNewCells(1)]).toEqual([true, true, false]);
    expect(source.readers).toHaveLength(1);
  });

  it("are all there when an input changes", () => {
    const { source, ask } = setUp();
    expect(ask()).toBe(3);
    source.set(5);
    expect(ask()).toBe(11);
  });
});
