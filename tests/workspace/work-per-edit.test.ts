import { describe, expect, it } from "vitest";
import { observeQueries } from "../../shared/engine/query";
import { openWorkspace, workDoneBy } from "../support/live-workspace";
import { absolutePath } from "../support/memory-project";

const CART = `RATE = 2

class Cart:
    def __init__(self) -> None:
        self.count = 0
        self.label = "cart"

    def total(self) -> int:
        return self.count * RATE

    def title(self) -> str:
        return self.label

def discount(amount: int) -> int:
    return amount - 1
`;
const TILL = `from cart import Cart, discount

def charge(cart: Cart) -> int:
    return discount(cart.total())

def greet(cart: Cart) -> str:
    return cart.title()

def size(cart: Cart) -> int:
    return cart.count
`;

function afterEdit(from, to) {
  const session = openWorkspace({ "cart.py": CART, "till.py": TILL });
  expect(session.errors()).toEqual([]);
  session.workspace.takeStaleFiles();
  let errors = [];
  let stale = [];
  const work = workDoneBy(() => {
    session.type("cart.py", CART.replace(from, to));
    stale = session.workspace.takeStaleFiles();
    errors = session.errors();
  });
  return { ...work, errors, stale };
}

describe("the work that an edit causes", () => {
  it("is one function for an edit in its body", () => {
    expect(afterEdit("amount - 1", '"free"')).toEqual({
      targets: ["cart.discount()"],
      bodies: 1,
      errors: ["cart.py:15:return-value"],
      stale: [absolutePath("cart.py")],
    });
  });

  it("is the same few queries for an edit in a body, however many functions the file has", () => {
    const queriesWith = (count) => {
      const others = Array.from({ length: count }, (_, index) => `def other${index}() -> None: pass\n`).join("");
      const session = openWorkspace({ "cart.py": CART + others });
      session.errors();
      const queries = [];
      observeQueries((query) => queries.push(query));
      session.type("cart.py", CART.replace("amount - 1", "amount - 2") + others);
      session.errors();
      observeQueries(undefined);
      return queries;
    };
    expect(queriesWith(1)).toContain("target");
    expect(queriesWith(200)).toEqual(queriesWith(1));
  });

  it("is nothing for a new line at the top", () => {
    expect(afterEdit("RATE = 2", "# Prices\n\nRATE = 2")).toMatchObject({ targets: [], bodies: 0 });
  });

  it("is the function and its callers for a changed signature", () => {
    expect(afterEdit("amount: int", "amount: str")).toMatchObject({
      targets: ["cart.discount()", "till.charge()"],
      errors: ["cart.py:15:operator", "till.py:4:arg-type"],
    });
  });

  it("stops at a method whose attributes keep their types", () => {
    expect(afterEdit("self.count = 0", "self.count = 10").targets).toEqual(["cart.Cart.__init__()"]);
  });

  it("reaches the readers of an attribute whose type changed, and no others", () => {
    expect(afterEdit('self.label = "cart"', "self.label = 7")).toMatchObject({
      targets: ["cart.Cart.__init__()", "cart.Cart.title()"],
      errors: ["cart.py:12:return-value"],
    });
  });

  it("leaves a class's users alone when it gains a method", () => {
    const { targets } = afterEdit("    def title(", "    def clear(self) -> None:\n        pass\n\n    def title(");
    expect(targets).toEqual(["cart", "cart.Cart.clear()"]);
  });

  it.each([
    ["a class", "class Box:\n    def fill(self) -> None:\n        pass\nBox().size\n"],
    ["a local class", "def f() -> None:\n  class Box:\n    def fill(self) -> None:\n        pass\n  Box().size\n"],
  ])("notices when a method of %s starts and stops assigning an attribute", (_, text) => {
    const session = openWorkspace({ "box.py": text });
    const missing = session.errors();
    expect(missing).toEqual([expect.stringContaining("attr-defined")]);
    session.type("box.py", text.replace("pass", "self.size = 1"));
    expect(session.errors()).toEqual([]);
    session.type("box.py", text);
    expect(session.errors()).toEqual(missing);
  });

  it.each([
    ["a function", "import sys\nif sys.platform == 'none':\n    def f() -> None:\n        pass\n"],
    ["a method", "import sys\nclass Box:\n  if sys.platform == 'none':\n    def f(self) -> None:\n        pass\n"],
  ])("agrees with a cold check on a syntax error in %s of a dead branch", (_, text) => {
    const broken = text.replace("pass", "x = = 1");
    const session = openWorkspace({ "box.py": text });
    expect(session.errors()).toEqual([]);
    session.type("box.py", broken);
    expect(session.errors()).toEqual(openWorkspace({ "box.py": broken }).errors());
    expect(session.errors()).toEqual([expect.stringContaining("syntax")]);
    session.type("box.py", text);
    expect(session.errors()).toEqual([]);
  });

  it("reaches the readers of an inferred global", () => {
    expect(afterEdit("RATE = 2", "RATE = 2.5")).toMatchObject({
      targets: ["cart", "cart.Cart.total()"],
      errors: ["cart.py:9:return-value"],
    });
  });

  it("moves an error with its function, without checking it again", () => {
    const broken = CART.replace("amount - 1", '"free"');
    const session = openWorkspace({ "cart.py": broken });
    expect(session.errors()).toEqual(["cart.py:15:return-value"]);
    const work = workDoneBy(() => {
      session.type("cart.py", `\n\n${broken}`);
      expect(session.errors()).toEqual(["cart.py:17:return-value"]);
    });
    expect(work.targets).toEqual([]);
  });
});
