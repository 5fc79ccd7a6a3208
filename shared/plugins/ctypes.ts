// `ctypes.Array` converts its elements: an array of `c_int` takes an `int` or a `c_int`, and gives an `int`.

import type { CallResult } from "../checking/calls/argument";
import { createCallSite, pieceType } from "../checking/calls/call-site";
import type { Checker } from "../checking/checker";
import type { DefaultCall, Plugin, PluginAttribute, PluginCall } from "../checking/plugin-hooks";
import { classBases } from "../declarations/classes/bases";
import { namedClass } from "../declarations/classes/handles";
import { inconvertibleElement, notACharacterArray } from "../diagnostics/messages/library-calls";
import { ArgumentKind } from "../syntax/tree";
import { derivesFrom, intType, isInstanceNamed, namedInstance } from "../types/builtins";
import { copyCallable, ERROR_ANY, NONE, overloadedOf, parameterOf } from "../types/create";
import { showPair, showType } from "../types/printing/show";
import { isSubtype } from "../types/relations/subtype";
import { properType } from "../types/shapes/aliases";
import { mapToBase } from "../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../types/shapes/signatures";
import { simplifiedUnion, unionItems } from "../types/shapes/unions";
import type { ProperType, Type } from "../types/type";
import { TypeKind } from "../types/type";

const ARRAY = "_ctypes.Array";
const SIMPLE = "_ctypes._SimpleCData";

export const ctypesPlugin: Plugin = {
  name: "ctypes",
  calls: {
    [ARRAY]: constructArray,
    [`${ARRAY}.__getitem__`]: readElements,
    [`${ARRAY}.__iter__`]: iterateElements,
    [`${ARRAY}.__setitem__`]: writeElements,
  },
  attributes: { [`${ARRAY}.value`]: textOfArray, [`${ARRAY}.raw`]: bytesOfArray },
};

function elementOf(c: Checker, array: Type | undefined): Type | undefined {
  const type = array && properType(c, array);
  return type?.kind === TypeKind.Instance && type.cls.fullName === ARRAY ? type.args[0] : undefined;
}

/** The `int` of `c_int`, or of a subclass. */
function pythonTypeOf(c: Checker, element: ProperType): Type | undefined {
  if (element.kind !== TypeKind.Instance || !derivesFrom(c, element.cls, SIMPLE)) return undefined;
  return mapToBase(c, element, namedClass(c.program, SIMPLE)).args[0];
}

function writableType(c: Checker, element: Type): Type {
  const accepted = unionItems(c, element).flatMap((item) => {
    const plain = pythonTypeOf(c, item);
    if (plain === undefined) return [item];
    const isPointer = item.kind === TypeKind.Instance && derivesFrom(c, item.cls, "_ctypes._PointerLike");
    return isPointer ? [item, plain, intType(c), NONE] : [item, plain];
  });
  return simplifiedUnion(c, accepted);
}

/** Only the fundamental types are converted on the way out, not their subclasses. */
function readType(c: Checker, element: Type): Type {
  const isFundamental = (item: ProperType): boolean =>
    item.kind === TypeKind.Instance && classBases(item.cls).some((base) => base.cls.fullName === SIMPLE);
  return simplifiedUnion(
    c,
    unionItems(c, element).map((item) => (isFundamental(item) && pythonTypeOf(c, item)) || item),
  );
}

function constructArray(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const result = byDefault();
  const element = elementOf(c, result.returns);
  if (element === undefined) return result;
  const accepted = writableType(c, element);
  const site = createCallSite(c, call.args, call.at, {});
  for (const piece of site.pieces) {
    if (piece.kind !== ArgumentKind.Positional && piece.kind !== ArgumentKind.Star) continue;
    const actual = pieceType(site, piece, undefined);
    if (!isSubtype(c, actual, accepted)) c.report(call.at, inconvertibleElement(...showPair(c, actual, element)));
  }
  return result;
}

function readElements(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const result = byDefault();
  const element = elementOf(c, call.receiver);
  if (element === undefined || result.callee.kind !== TypeKind.Callable) return result;
  const read = readType(c, element);
  const isSlice = isInstanceNamed(result.returns, "builtins.list");
  return { returns: isSlice ? namedInstance(c, "builtins.list", [read]) : read, callee: result.callee };
}

function iterateElements(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const result = byDefault();
  const element = elementOf(c, call.receiver);
  return element === undefined
    ? result
    : { returns: namedInstance(c, "typing.Iterator", [readType(c, element)]), callee: result.callee };
}

function writeElements(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const element = elementOf(c, call.receiver);
  if (element === undefined || !isFunctionLike(call.callee)) return byDefault();
  const accepted = writableType(c, element);
  const items = signaturesOf(call.callee).map((signature) => {
    const [index, value] = signature.parameters;
    const type = isInstanceNamed(index.type, "builtins.slice")
      ? namedInstance(c, "builtins.list", [accepted])
      : accepted;
    return copyCallable(signature, { parameters: [index, parameterOf(value.kind, value.name, type)] });
  });
  return byDefault(overloadedOf(items));
}

const TEXT_TYPES: Readonly<Record<string, string>> = {
  "ctypes.c_char": "builtins.bytes",
  "ctypes.c_wchar": "builtins.str",
};

function textOfArray(c: Checker, { receiver, type, at }: PluginAttribute): Type {
  const element = elementOf(c, receiver);
  if (element === undefined) return type;
  const texts = unionItems(c, element).map((item) => {
    const text = item.kind === TypeKind.Instance ? TEXT_TYPES[item.cls.fullName] : undefined;
    if (text !== undefined) return namedInstance(c, text);
    if (item.kind !== TypeKind.Any)
      c.report(at, notACharacterArray("value", '"c_char" or "c_wchar"', showType(c, element)));
    return ERROR_ANY;
  });
  return simplifiedUnion(c, texts);
}

function bytesOfArray(c: Checker, { receiver, type, at }: PluginAttribute): Type {
  const element = elementOf(c, receiver);
  const isBytes = (item: ProperType): boolean => item.kind === TypeKind.Any || isInstanceNamed(item, "ctypes.c_char");
  if (element !== undefined && !unionItems(c, element).every(isBytes))
    c.report(at, notACharacterArray("raw", '"c_char"', showType(c, element)));
  return type;
}
