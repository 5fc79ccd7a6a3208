// `"..." % values`: the values must match the placeholders in number, or by key, and in type.

import {
  formatNeedsMapping,
  formatNeedsOneCharacter,
  formatValueCount,
  formatValueMismatch,
  formatValueMissing,
  mixedPlaceholders,
  unknownFormatConversion,
} from "../../diagnostics/messages/formatting";
import type { BytesExpr, Expression, StrExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { derivesFrom, isInstanceNamed, namedInstance } from "../../types/builtins";
import { ERROR_ANY, SPECIAL_ANY, unionOf } from "../../types/create";
import { itemsAtLength } from "../../types/shapes/tuples";
import { unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { recordedType } from "../flow/flow";
import { relevantItems } from "../members/access";
import { checkExpression, expectSubtype } from "./expression";
import { checkNotBytes } from "./f-strings";

interface Placeholder {
  readonly key: string | undefined;
  /** How many of its width and precision are `*`, each of which takes an integer from the values. */
  readonly stars: number;
  readonly conversion: string;
}

interface PercentFormat {
  /** Where errors are reported. */
  readonly values: Expression;
  readonly isBytes: boolean;
  readonly placeholders: readonly Placeholder[];
}

const PLACEHOLDER = /%(?:\(([^)]*)\))?[#0\-+ ]*(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/g;

export function checkPercentFormat(c: Checker, template: StrExpr | BytesExpr, values: Expression): void {
  const placeholders = Array.from(template.value.matchAll(PLACEHOLDER), ([, key, width, precision, conversion]) => ({
    key,
    stars: Number(width === "*") + Number(precision === "*"),
    conversion,
  }));
  const format = { values, isBytes: template.kind === NodeKind.Bytes, placeholders };
  const type = checkExpression(c, values);
  if (!placeholders.some(({ key }) => key !== undefined)) checkPositionalValues(c, format, type);
  else if (placeholders.some(({ key, stars, conversion }) => stars > 0 || (key === undefined && conversion !== "%"))) {
    c.report(template, mixedPlaceholders());
  } else checkMappingValues(c, format, type);
}

function checkPositionalValues(c: Checker, format: PercentFormat, type: Type): void {
  const { values, placeholders } = format;
  if (!placeholders.every(({ conversion }) => conversion === "%" || isKnownConversion(c, format, conversion))) return;
  const wanted = placeholders.flatMap(({ stars, conversion }) => [
    ...Array.from({ length: stars }, () => "*"),
    ...(conversion === "%" ? [] : [conversion]),
  ]);
  for (const item of relevantItems(c, type)) {
    const given = givenValues(c, item, wanted.length);
    if (given.length !== wanted.length) {
      c.report(values, formatValueCount(wanted.length, given.length));
      continue;
    }
    const nodes = values.kind === NodeKind.Tuple ? values.items : [values];
    for (const [index, value] of given.entries()) {
      checkValue(c, format, wanted[index], value, nodes.length === given.length ? nodes[index] : undefined);
    }
  }
}

/** A tuple gives its items, and one of unknown length is trusted to have as many as are needed. */
function givenValues(c: Checker, type: ProperType, needed: number): readonly Type[] {
  if (type.kind === TypeKind.Tuple) return itemsAtLength(c, type.items, needed) ?? type.items;
  const isUnknown = type.kind === TypeKind.Any;
  const isIterable = type.kind === TypeKind.Instance && derivesFrom(c, type.cls, "typing.Iterable");
  if (isUnknown || isInstanceNamed(type, "builtins.tuple") || (isIterable && needed > 1)) {
    const item = type.kind === TypeKind.Instance && type.cls.fullName === "builtins.tuple" ? type.args[0] : SPECIAL_ANY;
    return Array.from({ length: needed }, () => item);
  }
  return [type];
}

function checkMappingValues(c: Checker, format: PercentFormat, type: Type): void {
  const { values, placeholders, isBytes } = format;
  const entries = literalEntries(values, isBytes ? NodeKind.Bytes : NodeKind.Str);
  if (entries === undefined) {
    const key = namedInstance(c, isBytes ? "builtins.bytes" : "builtins.str");
    expectSubtype(
      c,
      type,
      namedInstance(c, "_typeshed.SupportsKeysAndGetItem", [key, SPECIAL_ANY]),
      values,
      formatNeedsMapping,
    );
    return;
  }
  for (const { key, conversion } of placeholders) {
    if (key === undefined || conversion === "%") continue;
    const value = entries.get(key);
    if (value === undefined) {
      c.report(values, formatValueMissing(key));
      return;
    }
    if (!isKnownConversion(c, format, conversion)) return;
    checkValue(c, format, conversion, recordedType(c, value) ?? ERROR_ANY, value);
  }
}

/** The entries of a dict display whose keys are all literals of the template's kind. */
function literalEntries(node: Expression, kind: NodeKind.Str | NodeKind.Bytes): Map<string, Expression> | undefined {
  if (node.kind !== NodeKind.Dict) return undefined;
  const values = new Map<string, Expression>();
  for (const { key, value } of node.entries) {
    if ((key?.kind !== NodeKind.Str && key?.kind !== NodeKind.Bytes) || key.kind !== kind) return undefined;
    values.set(key.value, value);
  }
  return values;
}

function isKnownConversion(c: Checker, { values, isBytes }: PercentFormat, conversion: string): boolean {
  const isKnown = /^[diouxXeEfFgGcrsa]$/.test(conversion) || (isBytes && conversion === "b");
  if (!isKnown) c.report(values, unknownFormatConversion(conversion));
  return isKnown;
}

function checkValue(
  c: Checker,
  format: PercentFormat,
  conversion: string,
  type: Type,
  node: Expression | undefined,
): void {
  const { values, isBytes } = format;
  const names = acceptedClasses(conversion, isBytes);
  if (names.length > 0) {
    const accepted = unionOf(names.map((name) => namedInstance(c, name)));
    if (!expectSubtype(c, type, accepted, values, (actual, wanted) => formatValueMismatch(conversion, actual, wanted)))
      return;
  }
  if (conversion === "s" && !isBytes) checkNotBytes(c, type, values);
  if (conversion === "s" && isBytes && unionItems(c, type).some((item) => isInstanceNamed(item, "builtins.str"))) {
    c.report(values, formatValueMismatch(conversion, "str", "bytes"));
  }
  const isText = node?.kind === NodeKind.Str || node?.kind === NodeKind.Bytes;
  if (conversion === "c" && isText && [...node.value].length !== 1) c.report(values, formatNeedsOneCharacter());
}

/** None where anything goes. */
function acceptedClasses(conversion: string, isBytes: boolean): readonly string[] {
  if ("*oxX".includes(conversion)) return ["builtins.int"];
  if ("diu".includes(conversion)) return ["builtins.int", "builtins.float", "typing.SupportsInt"];
  if ("eEfFgG".includes(conversion)) return ["builtins.int", "builtins.float", "typing.SupportsFloat"];
  if (conversion === "c") return ["builtins.int", isBytes ? "builtins.bytes" : "builtins.str"];
  return [];
}
