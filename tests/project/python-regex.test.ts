import { expect, test } from "vitest";
import { compilePythonRegex } from "../../shared/project/python-regex";

// The answers are those of Python's `re.search`.
test.each([
  [String.raw`^\w+/`, "gén/a.py", true],
  [String.raw`^\w+/`, "a-b/c", false],
  [String.raw`(?a)^\w+/`, "gén/a.py", false],
  [String.raw`(?a)^\w+/`, "gen/a", true],
  [String.raw`\bé\b`, "x/é.py", true],
  [String.raw`\bé\b`, "café.py", false],
  [String.raw`^[^\W\d]+$`, "naïve", true],
  [String.raw`^[^\W\d]+$`, "a1", false],
  [String.raw`[\w-]+\-gen\.py`, "ü-x-gen.py", true],
  [String.raw`[\w-]+\-gen\.py`, "_gen.py", false],
  ["(?i:build)/Out", "BUILD/Out", true],
  ["(?i:build)/Out", "build/out", false],
  ["(?i)[a-c]É(?-i:x)", "Béx", true],
  ["(?i)[a-c]É(?-i:x)", "béX", false],
  ["a{b}|x{,2}y{2}", "a{b}", true],
  ["a{b}|x{,2}y{2}", "xy", false],
  ["^(?>a+)a", "aaa", false],
  [String.raw`^\d++5|^z*+y`, "125", false],
  [String.raw`^\d++5|^z*+y`, "zzy", true],
  [String.raw`^.\.py$`, "😀.py", true],
  [String.raw`^.\.py$`, "ab.py", false],
  [String.raw`(\w)(?P<n>-)\1(?P=n)`, "a-a-", true],
  [String.raw`(\w)(?P<n>-)\1(?P=n)`, "a-b-", false],
  [String.raw`[]\]x]\ \#\x41`, "] #A", true],
  [String.raw`[]\]x]\ \#\x41`, "y #A", false],
  [String.raw`(?<!test)_pb2\.py\Z`, "a_pb2.py", true],
  [String.raw`(?<!test)_pb2\.py\Z`, "test_pb2.py", false],
])("%s on %s gives %s", (pattern, path, matches) => {
  expect(compilePythonRegex(pattern).test(path)).toBe(matches);
});

test.each(["(a", "a)", "[a", "[]", "*.py", "a\\", String.raw`\q`, "[z-a]", "(?(1)a|b)"])("%s is refused", (pattern) => {
  expect(() => compilePythonRegex(pattern)).toThrow(SyntaxError);
});
