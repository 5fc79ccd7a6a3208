import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseFile, reparseFile } from "../../shared/syntax/parse";
import { definitionStart } from "../../shared/syntax/shapes";
import { NodeKind } from "../../shared/syntax/tree";
import { forEachChild, walk } from "../../shared/syntax/walk";
import { allProblems, errorsOf, outlineOf } from "./outline";

describe("half-typed code keeps its tree, and gets one error", () => {
  test.each([
    ["x = self.\ny", "Assign(x Attribute:(self)); y"],
    ["if word.is\n  a\nb", "If(Attribute:is(word) a); b"],
    ["self.heat(min\nx = y", "Call(Attribute:heat(self) min); Assign(x y)"],
    ["def f(:\n  return a\ndef g(): pass", "FunctionDef:f(Return(a)); FunctionDef:g(Pass)"],
    ["def f():\n  a(b,\n  c = d\n@e\ndef g(): pass", "FunctionDef:f(Call(a b) Assign(c d)); FunctionDef:g(e Pass)"],
    ["if a(b:\n  c\nd", "If(Call(a b) c); d"],
    ["if a(b\n  return c", "If(Call(a b) Return(c))"],
    ["a = [\nb,\nc d,\n]\ne", "Assign(a List(b c d)); e"],
    ["a = [b. for b in c]", "Assign(a Comprehension(Attribute:(b) b c))"],
    ['a = f"{b."\nc', "Assign(a FString(FormattedValue(Attribute:(b)))); c"],
    ["a = 'open\nb", "Assign(a Str); b"],
    ["a\n  b\n  c\nd", "a; b; c; d"],
    ["iff a:\n  b\nc", "iff; b; c"],
    ["@a.\ndef f(): pass", "FunctionDef:f(Attribute:(a) Pass)"],
    ["class A:\n  def f(self):\n  def g(self): pass", "ClassDef:A(FunctionDef:f FunctionDef:g(Pass))"],
    ["match a.\nb", "Match(Attribute:(a)); b"],
  ])("%j", (source, expected) => {
    expect(outlineOf(source)).toBe(expected);
    expect(errorsOf(source)).toHaveLength(1);
  });
});

describe("errors", () => {
  test.each([
    "print 'a'",
    "exec code",
    "a <> b",
    "a = `b`",
    "a = 0777",
    "a = 1L",
    "a = ur'b'",
    "raise A, 'b'",
    "def f((a, b)): pass",
  ])("%s is called Python 2", (source) => {
    expect(errorsOf(source)).toEqual([expect.stringContaining("Python 2")]);
  });

  test.each([
    "f() = a",
    "a, b += c",
    "del f()",
    "f(a=b, c)",
    "f(**a, *b)",
    "f(a for a in b, c)",
    "def f(a=1, b): pass",
    "def f(*): pass",
    "b'a' 'b'",
    "b'é'",
    "'\\x4'",
    "f'{a!z}'",
    "f'}'",
    "(*a)",
    "a := b",
    "from a import b,",
    "try: pass",
    "else: pass",
    "a = $",
    "if a:\n\tb\n        c",
    "if a:\n    b\n  c",
    "a = 1  # type: two words",
  ])("%j is rejected", (source) => {
    expect(errorsOf(source)).toHaveLength(1);
  });

  test.each(["(", "-", "not ", "lambda: ", "a ** ", "[a for a in ", "a if a else ", "f'{a:"])(
    "endless %j meets a limit, not the end of the stack",
    (opener) => {
      expect(errorsOf(`x = ${opener.repeat(20_000)}`)).toHaveLength(1);
    },
  );

  test("endless blocks meet a limit", () => {
    const source = Array.from({ length: 3000 }, (_, depth) => `${" ".repeat(depth)}if a:\n`).join("");
    expect(errorsOf(source)).toEqual([expect.stringContaining("nested more than")]);
  });

  test("long chains are no error", () => {
    expect(errorsOf(`a${" + a".repeat(50_000)}\nif a: pass\n${"elif a: pass\n".repeat(20_000)}`)).toEqual([]);
  });
});

const SAMPLE = `"""A kettle."""
from . import (power as watts, water)
type Pair[T = int] = tuple[T, T]

@register(name="kettle")
class Kettle(Base, metaclass=Meta):
    limit = 100  # type: int

    def heat(self, degrees: int = 90, /, *rest, fast=False, **more) -> "Kettle":
        label = f"{self.name!r:>{width}} at {degrees:.1f}" 'C'  # type: ignore[misc]
        for step in [n ** 2 for n in range(degrees) if n % 2]:
            yield {"step": step, **more}, rest[1:-1]

    async def pour(self, cup):
        # type: (Cup) -> None
        '''Pours, and says "when".'''
        async with (lock as held, timer()):
            try: await cup.fill(lambda ml=1: ml)
            except* Spill as spill: raise Mess from spill

def describe(thing):
    match thing:
        case Kettle(limit=0 | -1) | [_, *_] as odd if (n := odd): return n
        case {"kind": Kind.POT, **rest}: del rest["a"]
    while not thing: thing += \\
        1
`;
const FRAGMENTS = [
  ..."()[]{}'\"\\#:,.=*@\n\r\t é",
  "",
  '"""',
  "f'{",
  "def ",
  "\n    ",
  "\nclass ",
  "lambda ",
  " if ",
  "# type: ",
  "0x",
  "case ",
];
const edit = fc.tuple(
  fc.nat(SAMPLE.length),
  fc.oneof(fc.nat(4), fc.nat(60), fc.nat(SAMPLE.length)),
  fc.constantFrom(...FRAGMENTS),
);
const applyEdit = (text, [at, removed, inserted]) => text.slice(0, at) + inserted + text.slice(at + removed);
const settings = { seed: 20_314, numRuns: 1500 };

function everythingIn(file) {
  const spans = [];
  walk(file.module, (node) => spans.push([node.kind, node.start, node.end]) > 0);
  return JSON.stringify([spans, allProblems(file), file.ignoreComments]);
}

describe("mutated and truncated sources", () => {
  test("start from a valid sample", () => {
    expect(errorsOf(SAMPLE)).toEqual([]);
  });

  test("give a tree in which every node lies within its parent", () => {
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
        const strays = [];
        walk(parseFile(edits.reduce(applyEdit, SAMPLE)).module, (parent) => {
          forEachChild(parent, (child) => {
            if (child.start < definitionStart(parent) || child.end > parent.end || child.start > child.end) {
              strays.push(`${NodeKind[child.kind]} in ${NodeKind[parent.kind]} at ${child.start}`);
            }
          });
          return true;
        });
        expect(strays).toEqual([]);
      }),
      settings,
    );
  });

  test("parse the same with the previous tree as afresh", () => {
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), fc.boolean(), (edits, isNative) => {
        const dialect = { isNative, hasMypyIgnores: isNative };
        let { file } = reparseFile(SAMPLE, undefined, dialect);
        for (const change of edits) {
          file = reparseFile(applyEdit(file.text, change), file, dialect).file;
          expect(everythingIn(file)).toBe(everythingIn(parseFile(file.text, dialect)));
        }
      }),
      settings,
    );
  });
});
