import { expect, test } from "vitest";
import { openForAdoption } from "../../shared/adoption/sources";
import { generateStubs } from "../../shared/adoption/stubs/generate";
import { Proposals } from "../../shared/ide/edits/signatures/proposals";
import { Workspace } from "../../shared/workspace/workspace";
import { projectWith } from "../support/memory-project";
import { dedent } from "../support/scratch-folder";

const ARGS = ["--python-version=3.13", "."];

/** The stubs by module name. They must also pass a check by themselves. */
function stubsOf(files: Record<string, string>, includesPrivate = false) {
  const { modules, analysis } = openForAdoption(projectWith(files, ARGS));
  const stubs = generateStubs(new Proposals(analysis, false), modules, includesPrivate, (_, failure) => {
    throw failure;
  });
  const project = projectWith(Object.fromEntries(stubs.map(({ module, text }) => [`${module.path}i`, text])), ARGS);
  const results = new Workspace(project, { live: false }).check(project.sources);
  expect(results.flatMap(({ diagnostics }) => diagnostics.map(({ message }) => message))).toEqual([]);
  return Object.fromEntries(stubs.map(({ module, text }) => [module.fullName, text]));
}

test("keeps annotations, type comments, overloads and __all__", () => {
  const main = dedent`
    import os
    from typing import List, Literal, overload
    __all__ = ["pick"]
    __all__ += ["join"]
    @overload
    def pick(x: int, /) -> "int": ...
    @overload
    def pick(x: Literal["a b"], /) -> str: ...
    def pick(x): return x
    def join(parts, *, sep=os.sep):
        # type: (List[str], str) -> str
        return sep.join(parts)
    async def ticks[T: int](start: T, *more, **options):
        yield 1
  `;
  expect(stubsOf({ "main.py": main }).main).toBe(dedent`
    from collections.abc import AsyncIterator
    from typing import List, Literal, overload

    __all__ = ["pick", "join"]

    @overload
    def pick(x: int, /) -> int: ...
    @overload
    def pick(x: Literal["a b"], /) -> str: ...
    def join(parts: List[str], *, sep: str = ...) -> str: ...
    def ticks[T: int](start: T, *more, **options) -> AsyncIterator[int]: ...
  `);
});

test("fills in what is sure from returns, defaults and docstrings", () => {
  const main = dedent`
    LIMIT = 10
    cache = {}
    def traced(f): return f
    class Cart:
        kinds = ()
        def __init__(self, owner, size=3):
            """
            :type owner: str
            """
            self.owner = owner
            self._secret = 1
        @property
        def size(self): return len(self.owner)
        @size.setter
        def size(self, value): pass
        @traced
        def add(self, item, note=None): return self
        def _audit(self): pass
    class Basket(Cart):
        kinds = ("wicker",)
    for index in range(3): pass
    if __name__ == "__main__":
        cart = Cart("me")
  `;
  expect(stubsOf({ "main.py": main }).main).toBe(dedent`
    from _typeshed import Incomplete
    from typing import Self

    LIMIT: int
    cache: Incomplete

    def traced(f): ...

    class Cart:
        owner: str
        kinds: tuple[str, ...]
        def __init__(self, owner: str, size: int = 3) -> None: ...
        @property
        def size(self) -> int: ...
        @size.setter
        def size(self, value) -> None: ...
        def add(self, item, note=None) -> Self: ...

    class Basket(Cart):
        kinds: tuple[str, ...]
  `);
  expect(stubsOf({ "main.py": main }, true).main).toContain("def _audit(self) -> None");
});

test("keeps what shapes dataclasses, enums and named tuples", () => {
  const main = dedent`
    import enum
    from collections import namedtuple
    from dataclasses import dataclass, field
    Pair = namedtuple("Pair", ["left", "right"])
    class Colour(enum.Enum):
        RED = 1
        BLUE = enum.auto()
    @dataclass(frozen=True)
    class Order:
        _id: int
        note: str = "none"
        items: list[str] = field(default_factory=lambda: [], kw_only=True, repr=False)
  `;
  expect(stubsOf({ "main.py": main }).main).toBe(dedent`
    import enum
    from _typeshed import Incomplete
    from collections import namedtuple
    from dataclasses import dataclass, field

    Pair = namedtuple("Pair", ["left", "right"])

    class Colour(enum.Enum):
        RED = 1
        BLUE = ...

    @dataclass(frozen=True)
    class Order:
        _id: int
        note: str = "none"
        items: list[str] = field(default_factory=Incomplete, kw_only=True)
  `);
});

test("a stub offers the private names and imports that other stubs use", () => {
  const stubs = stubsOf({
    "shop/__init__.py": "from .cart import Cart, make as new_cart\nimport os\n",
    "shop/base.py": "from decimal import Decimal\nclass _Base: ...\nclass _Unused: ...\n",
    "shop/cart.py": "from .base import _Base, Decimal\nclass Cart(_Base): ...\ndef make(): return Decimal(1)\n",
  });
  expect(stubs["shop.base"]).toBe("from decimal import Decimal as Decimal\n\nclass _Base: ...\n");
  expect(stubs.shop).toBe("from .cart import Cart as Cart, make as _new_cart_\n\nnew_cart = _new_cart_\n");
});

test("a submodule that is reached through its package is imported", () => {
  const stubs = stubsOf({
    "shop/__init__.py": "",
    "shop/base.py": "class Base: ...\n",
    "main.py": "import shop\nfrom shop import base\nclass Cart(shop.base.Base): ...\n",
  });
  expect(stubs.main).toBe("import shop\nimport shop.base\n\nclass Cart(shop.base.Base): ...\n");
});

test("a name that is made at run time is declared for the stub that imports it", () => {
  const stubs = stubsOf({
    "lazy.py": 'globals()["Base"] = object\n',
    "main.py": "from lazy import Base\nclass Cart(Base): ...\n",
  });
  expect(stubs.lazy).toBe("from _typeshed import Incomplete\n\nBase: Incomplete\n");
});

test("what can't be named becomes Incomplete, and a computed __all__ is left out", () => {
  const main = dedent`
    __all__ = ["Odd"] + list("ab")
    def make_base(): return object
    class Odd(make_base()):
        part: Missing
  `;
  const stub = stubsOf({ "main.py": main }).main;
  expect(stub).toContain("class Odd(Incomplete):\n    part: Incomplete\n");
  expect(stub).not.toContain("__all__");
});
