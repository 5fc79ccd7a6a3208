// A small world of classes, and random types made from them.

import fc from "fast-check";
import { contextOf } from "../../shared/declarations/context";
import { valueTypeOf } from "../../shared/declarations/values";
import { ownSymbol } from "../../shared/names/syntax-access";
import { ParameterKind } from "../../shared/syntax/tree";
import { functionFallback, homogeneousTuple, namedInstance } from "../../shared/types/builtins";
import {
  callableOf,
  copyInstance,
  EXPLICIT_ANY,
  NEVER,
  parameterOf,
  unionOf,
  unpackOf,
} from "../../shared/types/create";
import { normalTuple } from "../../shared/types/shapes/tuples";
import type { Instance, Type } from "../../shared/types/type";
import { Workspace } from "../../shared/workspace/workspace";
import { absolutePath, projectWith } from "../support/memory-project";

const DEFINITIONS = `
from enum import Enum
from typing import *

class Animal: ...
class Cat(Animal):
    def purr(self) -> int: ...
class Kitten(Cat): ...
class Dog(Animal): ...
class Purrs(Protocol):
    def purr(self) -> int: ...
class Colour(Enum):
    RED = 1
    BLUE = 2
class Point(NamedTuple):
    x: int
    y: int
class Named(TypedDict):
    name: str
class Aged(Named):
    age: int
class Labelled(TypedDict):
    name: ReadOnly[object]
type Tree = int | Sequence[Tree]
type Forest = int | str | Sequence[Forest]

T_co = TypeVar("T_co", covariant=True)
T_contra = TypeVar("T_contra", contravariant=True)
class Source(Generic[T_co]): ...
class Sink(Generic[T_contra]): ...
`;

const LEAVES = [
  ...["object", "None", "int", "bool", "float", "str", "Animal", "Cat", "Kitten", "Dog", "Purrs", "Colour", "Point"],
  ...["Literal[1]", "Literal[True]", "Literal[False]", "Literal['a']", "Literal[Colour.RED]", "Literal[Colour.BLUE]"],
  ...["Named", "Aged", "Labelled", "Tree", "Forest", "type[Animal]", "type[Cat]"],
];
const GENERICS = ["Source[int]", "Sink[int]", "list[int]", "Sequence[int]"];

/** The types that these annotations spell, in a program of their own. */
export function declareTypes(annotations: readonly string[]) {
  const source = DEFINITIONS + annotations.map((annotation, index) => `v${index}: ${annotation}\n`).join("");
  const module = new Workspace(projectWith({ "main.py": source }), { live: false }).moduleAt(absolutePath("main.py"));
  const types = annotations.map((annotation, index) => {
    const symbol = ownSymbol(module.scope, `v${index}`);
    const type = symbol && valueTypeOf(symbol);
    if (type === undefined) throw new Error(`${annotation} has no type`);
    return type;
  });
  return { cx: contextOf(module), types };
}

const world = declareTypes([...GENERICS, ...LEAVES]);
export const { cx } = world;
const generics = world.types.slice(0, GENERICS.length) as Instance[];
const leaves = [NEVER, ...world.types.slice(GENERICS.length)];

function typesOver(atoms: readonly Type[], depth: number): fc.Arbitrary<Type> {
  const atom = fc.constantFrom(...atoms);
  if (depth === 0) return atom;
  const inner = typesOver(atoms, depth - 1);
  const few = fc.array(inner, { maxLength: 2 });
  const positional = (type: Type) => parameterOf(ParameterKind.PositionalOnly, undefined, type);
  return fc.oneof(
    { weight: 5, arbitrary: atom },
    fc.tuple(fc.constantFrom(...generics), inner).map(([generic, arg]) => copyInstance(generic, { args: [arg] })),
    fc.tuple(inner, inner).map(([key, value]) => namedInstance(cx, "typing.Mapping", [key, value])),
    fc.array(inner, { minLength: 2, maxLength: 3 }).map(unionOf),
    few.map((items) => normalTuple(cx, items)),
    fc
      .tuple(few, inner, few)
      .map(([before, item, after]) => normalTuple(cx, [...before, unpackOf(homogeneousTuple(cx, item)), ...after])),
    fc
      .tuple(few, inner)
      .map(([takes, returns]) =>
        callableOf({ parameters: takes.map(positional), returns, fallback: functionFallback(cx) }),
      ),
  );
}

/** Types without `Any` anywhere in them. */
export const staticTypes = typesOver(leaves, 2);
export const gradualTypes = typesOver([...leaves, EXPLICIT_ANY], 2);
