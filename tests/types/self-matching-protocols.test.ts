import { expect, test } from "vitest";
import { openWorkspace } from "../support/live-workspace";

/** Reading `size` matches the box with the protocol, and matching it reads `size`. */
const BOX = `
from typing import Protocol
class HasSize[N](Protocol):
    @property
    def size(self) -> N: ...
    def unit(self) -> N: ...
class Measured:
    def __get__[N](self, owner: HasSize[N], cls: object) -> N:
        return owner.unit()
class Box:
    size = Measured()
    def unit(self) -> int:
        return 1
def size_of[N](thing: HasSize[N]) -> N:
    return thing.size
`;
const USES = {
  "read.py": "from box import *\na: int = Box().size\nb: str = Box().size\n",
  "call.py": "from box import *\na: int = size_of(Box())\nb: bool = size_of(Box()) + 1\n",
  "assign.py": "from box import *\na: HasSize[int] = Box()\nb: HasSize[str] = Box()\n",
};
const NAMES = Object.keys(USES);

test.each(NAMES)(
  "a descriptor that takes its owner as a protocol gives the same answers when %s comes first",
  (first) => {
    const { errors, type } = openWorkspace({ "box.py": BOX, ...USES });
    const wrongLines = () => errors().map((error) => error.slice(0, error.lastIndexOf(":")));
    errors([first]);
    expect(new Set(wrongLines())).toEqual(new Set(NAMES.map((name) => `${name}:3`)));
    const edited = BOX.replace("int:\n        return 1", "str:\n        return ''");
    type("box.py", edited);
    expect(errors([first])).toEqual(openWorkspace({ "box.py": edited, ...USES }).errors([first]));
  },
);

/** Each step of `following` grows one argument and rotates the rest, so the `str` surfaces only after some steps. */
const GROWING = `
from typing import Protocol
class Chain[Depth, A, B, C](Protocol):
    def head(self) -> A: ...
    def depth(self) -> Depth: ...
    def following(self) -> Chain[tuple[Depth], B, C, A]: ...
class Links[Depth, A, B, C]:
    def head(self) -> A: ...
    def depth(self) -> Depth: ...
    def following(self) -> Links[tuple[Depth], B, C, A]: ...
`;
const QUESTIONS = {
  "chain.pyi": GROWING,
  "small.py": "from chain import *\ndef f(x: Links[int, int, int, str]) -> Chain[int, int, int, int]: return x\n",
  "large.py":
    "from chain import *\ndef f(x: Links[tuple[int], int, str, int]) -> Chain[tuple[int], int, int, int]: return x\n",
};

test("a protocol that poses ever larger questions gives the same answers in either order", () => {
  const [smallFirst, largeFirst] = ["small.py", "large.py"].map((first) => {
    const { errors } = openWorkspace(QUESTIONS);
    errors([first]);
    return errors();
  });
  expect(smallFirst).toEqual(largeFirst);
  expect(smallFirst.some((error) => error.startsWith("large.py:2"))).toBe(true);
});

/** Two protocols lead to each other, so a question about one is met inside a question about the other. */
const step = (name: string, next: string, base = "") =>
  `class ${name}[Depth, A, B, C, D, E]${base}:\n    def head(self) -> A: ...\n    def depth(self) -> Depth: ...\n` +
  `    def following(self) -> ${next}[tuple[Depth], B, C, D, E, A]: ...\n`;
const HOLDERS = "class Gives[T](Protocol):\n    def get(self) -> T: ...\nclass Has[T]:\n    def get(self) -> T: ...\n";
const MUTUAL = `from typing import Protocol\n${HOLDERS}${step("Even", "Odd", "(Protocol)")}${step("Odd", "Even", "(Protocol)")}${step("Left", "Right")}${step("Right", "Left")}`;

/** What is asked after this many steps from the first question, whose `str` is last. */
function questionAfter(steps: number): string {
  const depth = `${"tuple[".repeat(steps)}int${"]".repeat(steps)}`;
  const args = [0, 1, 2, 3, 4].map((index) => (index === 4 - steps ? "str" : "int"));
  const [value, protocol] = steps % 2 === 0 ? ["Left", "Even"] : ["Right", "Odd"];
  // Asked of a method's result, it is the very question that the step before it leads to.
  return `from mutual import *\ndef f(x: Has[${value}[${depth}, ${args}]]) -> Gives[${protocol}[${depth}, int, int, int, int, int]]: return x\n`;
}

test("two such protocols give the same answers whichever question comes first", () => {
  const files = Object.fromEntries([0, 1, 2, 3].map((steps) => [`after${steps}.py`, questionAfter(steps)]));
  const verdicts = Object.keys(files).map((first) => {
    const { errors } = openWorkspace({ "mutual.pyi": MUTUAL, ...files });
    errors([first]);
    return errors();
  });
  for (const verdict of verdicts) expect(verdict).toEqual(verdicts[0]);
  expect(verdicts[0].some((error) => error.startsWith("after3.py:2"))).toBe(true);
});

test("a growing protocol that is also the type of `self` in its own method is still cut off", () => {
  const text = `from typing import Protocol
class Stream[T](Protocol):
    def chunks(self: Stream[T]) -> Stream[list[T]]: ...
class Source[T]:
    def chunks(self: Stream[T]) -> Source[list[T]]: ...
def use(source: Source[int]) -> Stream[int]: return source
`;
  expect(openWorkspace({ "stream.pyi": text }).errors()).toEqual([]);
});
