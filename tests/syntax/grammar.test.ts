import { describe, expect, test } from "vitest";
import { parseCounts, parseFile, parseForwardReference } from "../../shared/syntax/parse";
import { ArgumentKind, NodeKind, ParameterKind } from "../../shared/syntax/tree";
import { pathTo } from "../../shared/syntax/walk";
import { allProblems, errorsOf, outline, outlineOf } from "./outline";

const statementOf = (source) => parseFile(source).module.body[0];
const expressionOf = (source) => statementOf(source).value;

describe("valid code", () => {
  test.each([
    ["a + b * c - d", "-(+(a *(b c)) d)"],
    ["-a ** -b", "-(**(a -(b)))"],
    ["not a in b or c and d", "or(not(Compare(a b)) and(c d))"],
    ["await a.b(c)[d:, *e]", "Await(Subscript(Call(Attribute:b(a) c) Tuple(Slice(d) Starred(e))))"],
    ["a if b else lambda x=c: d", "Conditional(a b Lambda(c d))"],
    ["sum(n for n in a if n)", "Call(sum Comprehension(n n a n))"],
    ["with (a as b, c):\n  pass", "With(a b c Pass)"],
    ["with (a, b) as c:\n  pass", "With(Tuple(a b) c Pass)"],
    ["match(a)\nmatch[a]: b\ntype = c", "Call(match a); Assign(Subscript(match a) b); Assign(type c)"],
    [
      "match (a):\n  case B(c, d=[*_]) if e: pass",
      "Match(a ClassPattern(B CapturePattern(c) SequencePattern(StarPattern)) e Pass)",
    ],
    ['f"{a["k"]!r:>{b}} {{c}}"', "FString(FormattedValue(Subscript(a Str) FormattedValue(b)))"],
    ['f"{a:=5} \\N{DASH} {b = }"', "FString(FormattedValue(a) FormattedValue(b))"],
    ["if a:\r\n\tb\r\n\f\r\nc \\\r\n + d", "If(a b); +(c d)"],
    ["def f():\n  a = [\nb,\n]\n# note\n  '''\nc'''\nd", "FunctionDef:f(Assign(a List(b)) Str); d"],
    ["\ufeffﬁle = 1if a else 2", "Assign(file Conditional(Int a Int))"],
  ])("%j", (source, expected) => {
    expect(errorsOf(source)).toEqual([]);
    expect(outlineOf(source)).toBe(expected);
  });

  test.each([
    ["0x_ff", 255],
    ["12345678901234567890", 12345678901234567890n],
    ["1_0.5e1", 105],
    ["'a\\n' \"\\x41\\u00e9\\101\" r'\\n'", "a\nAéA\\n"],
    ["b'\\xff\\u0041'", "\xff\\u0041"],
    ["'''a\r\nb'''", "a\nb"],
  ])("the value of %s", (source, value) => {
    expect(expressionOf(source).value).toBe(value);
  });

  test("starred arguments are stored before keywords", () => {
    expect(expressionOf("f(a, k=b, *c)").args.map((argument) => argument.kind)).toEqual([
      ArgumentKind.Positional,
      ArgumentKind.Star,
      ArgumentKind.Keyword,
    ]);
  });

  test("parameters have their kinds", () => {
    const kinds = statementOf("def f(a, /, b, *c, d, **e): ...").parameters.map(({ kind }) => ParameterKind[kind]);
    expect(kinds).toEqual(["PositionalOnly", "Ordinary", "Star", "KeywordOnly", "DoubleStar"]);
  });

  test.each([
    ["try: a\nexcept* E: b", 11],
    ["type A[T] = T", 12],
    ["class A[T = int]: ...", 13],
    ["t'{a}'", 14],
    ["try: a\nexcept A, B: b", 14],
  ])("%j needs Python 3.%i", (source, since) => {
    expect(Math.max(...allProblems(parseFile(source)).map((problem) => problem.since))).toBe(since);
  });
});

describe("comments", () => {
  test("a type comment annotates an assignment, a loop, a parameter and a signature", () => {
    expect(outlineOf("a = []  # type: B[c]")).toBe("Assign(a List Subscript(B c))");
    expect(outlineOf("for a in b:  # type: C\n  pass")).toBe("For(a b C Pass)");
    expect(outlineOf("def f(a,  # type: A\n  b  # type: B\n):\n  # type: (...) -> C\n  pass")).toBe(
      "FunctionDef:f(A B C Pass)",
    );
  });

  test("only a method's signature comment may leave out a parameter", () => {
    expect(errorsOf("class A:\n  def f(self, a):  # type: (int) -> None\n    pass")).toEqual([]);
    expect(errorsOf("def f(self, a):  # type: (int) -> None\n  pass")).toEqual([
      expect.stringMatching(/^1: .*gives 1/),
    ]);
  });

  test("ignore comments are found in skipped bodies, and not in strings", () => {
    const source =
      "a = '# type: ignore'\ndef f():\n  b  # type: ignore[x, y]  # why\nc = 1  # type: int  # type: ignore";
    expect(parseFile(source).ignoreComments.map((comment) => comment.codes)).toEqual([["x", "y"], []]);
  });

  test("a malformed ignore comment is an error that doesn't block", () => {
    expect(parseFile("a  # type: ignore[x")).toMatchObject({ ignoreComments: [], problems: [{ isBlocking: false }] });
  });
});

describe("work on demand", () => {
  test("only the body that is asked about is parsed", () => {
    const source = "def f():\n  return a\ndef g():\n  return b\n";
    const before = parseCounts.bodies;
    const { module } = parseFile(source);
    expect(module.body[0].body.isGenerator()).toBe(false);
    expect(parseCounts.bodies).toBe(before);
    expect(outline(pathTo(module, source.indexOf("b")).at(-1))).toBe("b");
    expect(parseCounts.bodies).toBe(before + 1);
  });

  test("a yield in a nested scope makes no generator", () => {
    expect(statementOf("def f():\n  def g(): yield\n  lambda: (yield)").body.isGenerator()).toBe(false);
    expect(statementOf("def f():\n  a = yield").body.isGenerator()).toBe(true);
  });

  test("a type in quotes is parsed in place", () => {
    const source = "'list[Item]'";
    const { index } = parseForwardReference(expressionOf(source));
    expect(source.slice(index.start, index.end)).toBe("Item");
    expect(parseForwardReference(expressionOf("'two words'"))).toBeUndefined();
    expect(parseForwardReference(expressionOf("'''\n  A |\n  B\n'''")).kind).toBe(NodeKind.Binary);
  });
});
