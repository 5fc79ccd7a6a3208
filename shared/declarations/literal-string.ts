// `LiteralString`. mypy reads it as `str`. Under `--typing-spec` it is a subclass of `str` that every string literal belongs to.

import { strType } from "../types/builtins";
import type { TypeContext } from "../types/context";
import { instanceOf } from "../types/create";
import type { Instance, Type } from "../types/type";
import { namedClass, syntheticClass } from "./classes/handles";

export function literalStringType(cx: TypeContext): Instance {
  const str = strType(cx);
  if (!cx.options.rules.literalString) return str;
  return instanceOf(syntheticClass(namedClass(cx.program, "typing.Sequence").module, "LiteralString", [str]));
}

/** An inferred variable or item type is never `LiteralString`, just as it is never a literal. */
export function widenLiteralString(cx: TypeContext, type: Type): Type {
  return cx.options.rules.literalString && type === literalStringType(cx) ? strType(cx) : type;
}
