import { describe, expect, test } from "vitest";
import { annotateModule } from "../../shared/adoption/annotate";
import { openForAdoption } from "../../shared/adoption/sources";
import { Proposals } from "../../shared/ide/edits/signatures/proposals";
import { projectWith } from "../support/memory-project";
import { dedent } from "../support/scratch-folder";

function annotated(main: string, others = {}) {
  const { modules, analysis } = openForAdoption(
    projectWith({ "main.py": main, ...others }, ["--python-version=3.13", "."]),
  );
  const module = modules.find(({ fullName }) => fullName === "main");
  return annotateModule(new Proposals(analysis, true), module).after;
}

/** What stands between « and » is taken out, and must be put back. Nothing else may change. */
function expectMarked(marked: string, others = {}) {
  expect(annotated(marked.replace(/«[^»]*»/g, ""), others)).toBe(marked.replace(/[«»]/g, ""));
}

describe("a return type", () => {
  test("covers every exit, as narrowed there", () =>
    expectMarked(dedent`
      import sys
      def find(table: dict[str, int], key: str | None)« -> int | None»:
          if key is not None:
              return table.get(key)
      def text(value: str | None)« -> str»:
          if value is None:
              return ""
          return value
      def first(names: list[str])« -> str»:
          if names:
              return names[0]
          sys.exit(1)
      def search(names: list[str])« -> str | None»:
          while True:
              if not names:
                  break
              return names.pop()
      def pair(flag: bool)« -> tuple[int, str | None]»:
          if flag:
              return 1, None
          return 2, "b"
      def words(line: str)« -> list[str]»:
          if not line:
              return []
          return line.split()
    `));

  test("is not proposed if one exit is unknown", () =>
    expectMarked(dedent`
      def half_known(thing):
          if thing:
              return thing.size
          return 0
      def empty():
          return []
      def abstract():
          raise NotImplementedError
    `));

  test("comes from a docstring only if no exit contradicts it", () =>
    expectMarked(dedent`
      def size(thing)« -> int»:
          """:rtype: int"""
          return thing.size
      def bounds(thing):
          """:rtype: int"""
          return thing.low, thing.high
    `));

  test("follows calls, recursion, awaits and attributes", () =>
    expectMarked(dedent`
      class Counter:
          def __init__(self)« -> None»:
              self.count = 0
              self.owner = None
          def peek(self)« -> int»:
              return self.count
          def who(self):
              return self.owner
          async def later(self)« -> int»:
              return self.peek()
          async def latest(self)« -> int»:
              return await self.later()
      def depth(n: int)« -> str»:
          if n:
              return depth(n - 1)
          return "done"
    `));

  test("holds for overrides, and is inherited where the body is unknown", () =>
    expectMarked(dedent`
      class Shape:
          def label(self)« -> str | None»:
              return None
          def area(self) -> float: ...
      class Square(Shape):
          def label(self)« -> str»:
              return "square"
          def area(self)« -> float»:
              return measure(self)
    `));

  test("of a generator is an iterator", () =>
    expectMarked(dedent`
      «from collections.abc import Iterator

      »def count(names: list[str])« -> Iterator[str]»:
          yield "all"
          yield from names
    `));

  test("is Self where a subclass would lose by the class's name", () =>
    expectMarked(dedent`
      «from typing import TYPE_CHECKING

      if TYPE_CHECKING:
          from typing import Self

      »class Query:
          def where(self)« -> "Self"»:
              return self
      class Join(Query):
          def on(self)« -> "Join"»:
              return self
    `));
});

describe("a parameter", () => {
  test("covers its default and every call", () =>
    expectMarked(dedent`
      def wait(label«: str | None», seconds«: float» = 0)« -> None»:
          print(label, seconds)
      wait("a")
      wait(None, 0.5)
    `));

  test("takes what a caller passes on, and a display's items", () =>
    expectMarked(dedent`
      def log(lines«: list[str]», level«: int», unknown)« -> None»:
          print(lines, level, unknown)
      def warn(thing, level«: int» = 2)« -> None»:
          log(["careful"], level, thing)
    `));

  test("takes no class from a docstring that the module doesn't know", () =>
    expectMarked('def link(source)« -> None»:\n    """:type source: node label"""\n', {
      "tags.py": "class label: ...\n",
    }));

  test("gets no type that its body contradicts", () =>
    expectMarked(dedent`
      def show(value = 0, width«: int» = 8)« -> None»:
          if isinstance(value, str):
              print(value.center(width))
    `));
});

describe("running the module does what it did", () => {
  const models = { "models.py": "import main\nclass User: ...\ndef load() -> User: ...\n" };

  test("a project's class is imported only for checkers", () =>
    expectMarked(
      dedent`
        """Users."""

        import os«
        from typing import TYPE_CHECKING

        if TYPE_CHECKING:
            from models import User»


        def current()« -> "User"»:
            from models import load
            return load()
      `,
      models,
    ));

  test("an existing guard and alias are used", () =>
    expectMarked(
      dedent`
        from __future__ import annotations
        import typing as t
        if t.TYPE_CHECKING:
            import os«
            from models import User»
        def everyone()« -> t.Iterator[User]»:
            from models import load
            yield load()
      `,
      models,
    ));

  test("what may not be ready or subscriptable is quoted", () =>
    expectMarked(
      dedent`
        import csv, models
        def current()« -> "models.User"»:
            return models.load()
        def rows(lines: list[str])« -> "csv.DictReader[str]"»:
            return csv.DictReader(lines)
      `,
      models,
    ));

  test("a name that the class hides is not used", () =>
    expectMarked(dedent`
      class Store:
          def list(self):
              return ["a"]
    `));

  test("a function whose decorator reads annotations is left alone", () =>
    expectMarked(dedent`
      from fastapi import FastAPI
      app = FastAPI()
      @app.get("/")
      def home(page=1):
          return "hello"
    `));
});

describe("type comments", () => {
  test("become annotations, and other comments stay", () => {
    const before = dedent`
      from typing import List
      names = []  # type: List[str]  # noqa
      class Node:
          def link(self, other, *rest, weight=1):
              # type: (Node, *Node, int) -> List[Node]
              self.seen = {}  # type: dict[str, Node]
      def area(
          width,  # type: int
          height=2,  # type: float
      ):  # type: (...) -> float
          return width * height
    `;
    expect(annotated(before)).toBe(dedent`
      from typing import List
      names: List[str] = []  # noqa
      class Node:
          def link(self, other: "Node", *rest: "Node", weight: int = 1) -> "List[Node]":
              self.seen: dict[str, Node] = {}
      def area(
          width: int,
          height: float = 2,
      ) -> float:
          return width * height
    `);
  });

  test("stay where an annotation would be illegal or would make a field", () =>
    expectMarked(dedent`
      from dataclasses import dataclass
      a, b = 1, 2  # type: int, int
      @dataclass
      class Point:
          count = 0  # type: int
      def reset() -> None:
          global total
          total = 0  # type: int
    `));
});
