import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { eraseKnownValues } from "../../shared/types/erase";
import { joinTypes } from "../../shared/types/lattice/join";
import { meetTypes } from "../../shared/types/lattice/meet";
import { printType } from "../../shared/types/printing/reveal";
import { mayBeEqual } from "../../shared/types/relations/overlap";
import { isEquivalent, isProperSubtype, isSameType, isSubtype } from "../../shared/types/relations/subtype";
import { falseOnly, trueOnly } from "../../shared/types/shapes/truthiness";
import { simplifiedUnion } from "../../shared/types/shapes/unions";
import { mapType } from "../../shared/types/traverse";
import { type Type, TypeKind } from "../../shared/types/type";
import { cx, declareTypes, gradualTypes, staticTypes } from "./arbitrary-types";

const SEED = Number(process.env.EIDER_SEED ?? 20_260_101);

/** Checks a law on random types, and prints a counterexample as Python types. */
function holds(arbitrary: fc.Arbitrary<Type>, count: number, law: (...types: Type[]) => boolean): void {
  const cases = fc.array(arbitrary, { minLength: count, maxLength: count });
  const result = fc.check(
    fc.property(cases, (types) => law(...types)),
    { seed: SEED, numRuns: 3000 },
  );
  if (result.errorInstance instanceof RangeError) throw result.errorInstance;
  expect(result.counterexample?.[0].map((type) => printType(cx, type))).toBeUndefined();
}

const below = (a: Type, b: Type) => isSubtype(cx, a, b);

describe("subtyping", () => {
  test("is reflexive, also between two spellings of a type", () => {
    const respelled = (type: Type): Type =>
      mapType(cx, type, (part) =>
        part.kind === TypeKind.Union ? simplifiedUnion(cx, part.items.toReversed()) : undefined,
      );
    holds(gradualTypes, 1, (a) => below(a, a) && isEquivalent(cx, a, respelled(a)));
  });

  test("is transitive on fully static types", () => {
    // Random triples are seldom chains, so each is also tried as the chain that its joins make.
    const isTransitive = (a: Type, b: Type, c: Type) => !below(a, b) || !below(b, c) || below(a, c);
    holds(staticTypes, 3, (a, b, c) => {
      const middle = joinTypes(cx, a, b);
      return isTransitive(a, b, c) && isTransitive(a, middle, joinTypes(cx, middle, c));
    });
  });

  test("is implied by proper subtyping", () => {
    holds(gradualTypes, 2, (a, b) => !isProperSubtype(cx, a, b) || below(a, b));
  });
});

describe("the lattice", () => {
  test("a join is above both sides", () => {
    holds(gradualTypes, 2, (a, b) => [a, b].every((side) => below(side, joinTypes(cx, a, b))));
  });

  test("a meet is below both sides", () => {
    holds(staticTypes, 2, (a, b) => [a, b].every((side) => below(meetTypes(cx, a, b), side)));
  });

  test("overlap is symmetric, and follows from subtyping", () => {
    holds(gradualTypes, 2, (a, b) => mayBeEqual(cx, a, b) === mayBeEqual(cx, b, a));
    holds(staticTypes, 2, (a, b) => a.kind === TypeKind.Never || !below(a, b) || mayBeEqual(cx, a, b));
  });
});

describe("unions", () => {
  test("do not depend on the order of their items", () => {
    holds(gradualTypes, 3, (a, b, c) => isSameType(cx, simplifiedUnion(cx, [a, b, c]), simplifiedUnion(cx, [c, a, b])));
  });

  test("are above each item", () => {
    holds(gradualTypes, 3, (...items) => items.every((item) => below(item, simplifiedUnion(cx, items))));
  });

  test("the true and the false part of a type are below it", () => {
    holds(staticTypes, 1, (a) =>
      [trueOnly(cx, a), falseOnly(cx, a)].every((part) => below(eraseKnownValues(cx, part), a)),
    );
  });
});

describe("interning", () => {
  test("equal types are one object, and each program has its own", () => {
    const annotation = "dict[str, Callable[[int], tuple[Cat, ...] | None]]";
    const [first, second] = declareTypes([annotation, annotation]).types;
    const [elsewhere] = declareTypes([annotation]).types;
    expect(first === second).toBe(true);
    expect(first.table === elsewhere.table).toBe(false);
  });
});
