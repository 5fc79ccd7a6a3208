import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ERROR_CODES } from "../shared/diagnostics/codes";
import { readFixture } from "./support/fixture-file";
import { runFixture } from "./support/run-fixture";

const PATH = "docs/error-codes.md";
/** No short piece of Python makes Eider report these. */
const WITHOUT_EXAMPLE = ["internal-error", "maybe-unrecognized-str-typeform", "performance-limit", "plugin-error"];
/** As much of pydantic as the examples use. */
const PYDANTIC = {
  "pydantic/__init__.pyi": ["from .main import BaseModel as BaseModel", "from .fields import Field as Field"],
  "pydantic/fields.pyi": ["from typing import Any", "def Field(*, alias: str) -> Any: ..."],
  "pydantic/main.pyi": [
    "class BaseModel:",
    "    def __init_subclass__(cls, **config: object) -> None: ...",
    "    @classmethod",
    "    def from_orm(cls, source: object) -> object: ...",
  ],
};

const examples = readFixture(PATH);

test("every code has a section, in order", () => {
  expect(readFileSync(PATH, "utf8").match(/(?<=^## ).*/gm)).toEqual(ERROR_CODES.toSorted());
});

test.each(ERROR_CODES.filter((code) => !WITHOUT_EXAMPLE.includes(code)))("the example of %s shows it", (code) => {
  const example = examples.find(({ title }) => title === code);
  expect(example?.files.get("main.py").some(({ text }) => text.includes(`[${code}]`))).toBe(true);
  if (code.startsWith("pydantic-")) {
    for (const [name, lines] of Object.entries(PYDANTIC))
      example.files.set(
        name,
        lines.map((text) => ({ text, line: example.line })),
      );
  }
  expect(runFixture(example)).toEqual([]);
});
