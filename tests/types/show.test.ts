import { expect, test } from "vitest";
import { pythonRepr } from "../../shared/types/printing/literal-text";
import { showType } from "../../shared/types/printing/show";
import { declareTypes } from "./arbitrary-types";

test("a type is shown as it would be written", () => {
  const annotations = [
    "dict[str, list[Cat | None]]",
    "tuple[()]",
    "tuple[int, ...]",
    "tuple[int, *tuple[str, ...]]",
    "Literal[1, 'a', b'b', True, Colour.RED] | None",
    "Callable[[int, str], type[Dog]]",
    "Callable[..., Point]",
    "Callable[Concatenate[int, ...], Named]",
    "Callable[[object], TypeGuard[int]]",
    "list[Tree]",
  ];
  const { cx, types } = declareTypes(annotations);
  expect(types.map((type) => showType(cx, type))).toEqual(annotations);
});

test("a long union is cut short", () => {
  const values = Array.from({ length: 20 }, (_, index) => index);
  const { cx, types } = declareTypes([`Literal[${values.join(", ")}]`]);
  expect(showType(cx, types[0])).toBe(`Literal[${values.slice(0, 12).join(", ")}] | ... 8 more`);
});

test("strings are quoted as Python quotes them", () => {
  expect(pythonRepr("it's")).toBe(`"it's"`);
  expect(pythonRepr(`'"`)).toBe(`'\\'"'`);
  expect(pythonRepr("é \n\u001b\u200b")).toBe("'é \\n\\x1b\\u200b'");
  expect(pythonRepr("é", true)).toBe("'\\xe9'");
});
