import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { observeQueries } from "../../shared/engine/query";
import { openWorkspace } from "../support/live-workspace";
import { absolutePath } from "../support/memory-project";

describe("declarations are evaluated on demand", () => {
  it("evaluates only the signature that a call uses", () => {
    const { errors } = openWorkspace({
      "main.py": "from till import Till\n\ndef pay(till: Till) -> int:\n    return till.total()\n",
      "till.pyi": "class Till:\n    def total(self) -> int: ...\n    def open(self, key: str) -> None: ...\n",
    });
    const signatures = [];
    observeQueries((query, key) => query === "signature" && key.startsWith("till.") && signatures.push(key));
    try {
      expect(errors(["main.py"])).toEqual([]);
    } finally {
      observeQueries(undefined);
    }
    expect(signatures).toEqual([expect.stringContaining("total")]);
  });
});

const NAMES = ["A", "B", "C"];
const name = fc.constantFrom(...NAMES);
const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...NAMES, "int", "T"),
    fc.tuple(name, tie("type")).map(([generic, item]) => `${generic}[${item}]`),
    fc.tuple(tie("type"), tie("type")).map(([a, b]) => `Union[${a}, ${b}]`),
    fc.tuple(fc.constantFrom("list", "type", "tuple"), tie("type")).map(([generic, item]) => `${generic}[${item}]`),
    name.map((item) => `tuple[int, *${item}]`),
    name.map((owner) => `${owner}.x`),
  ),
}));
const FORMS = [
  (n, t) => `${n} = ${t}`,
  (n, t) => `type ${n}[T] = ${t}`,
  (n, t) => `class ${n}(${t}): ...`,
  (n, t) => `class ${n}[T]:\n    x: ${t}`,
  (n, t) => `class ${n}(NamedTuple):\n    x: ${t}`,
  (n, t) => `class ${n}(TypedDict):\n    x: ${t}`,
  (n, t) => `${n} = NewType("${n}", ${t})`,
  (n, t) => `${n} = TypeVar("${n}", bound=${t})`,
  (n, t) => `${n}: ${t}`,
];
const definitions = fc
  .array(fc.tuple(fc.nat(FORMS.length - 1), type), { minLength: NAMES.length, maxLength: NAMES.length })
  .map((picks) => picks.map(([form, written], index) => FORMS[form](NAMES[index], written)))
  .map((lines) => `from typing import *\nT = TypeVar("T")\n${lines.join("\n")}\n`);

const USERS = NAMES.map((n) => `use_${n}.py`);
const withUsers = (text) => ({
  "shapes.py": text,
  ...Object.fromEntries(
    NAMES.map((n, index) => [USERS[index], `from shapes import ${n}\nv: ${n}\nreveal_type(v)\nreveal_type(v.x)\n`]),
  ),
});
const verdicts = ({ workspace }, files) =>
  files
    .flatMap((file) =>
      workspace.diagnostics(absolutePath(file)).map((d) => `${file}:${d.line}: ${d.message} [${d.code}]`),
    )
    .sort();

describe("declarations that refer to each other", () => {
  const files = ["shapes.py", ...USERS];

  it("never fail, and mean the same whichever is asked about first and whatever came before an edit", () => {
    const property = fc.property(definitions, definitions, (before, after) => {
      const cold = verdicts(openWorkspace(withUsers(after)), files);
      expect(cold.join("\n")).not.toContain("internal-error");
      const live = openWorkspace(withUsers(before));
      verdicts(live, files);
      live.type("shapes.py", after);
      expect(verdicts(live, files.toReversed())).toEqual(cold);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  }, 120_000);
});
