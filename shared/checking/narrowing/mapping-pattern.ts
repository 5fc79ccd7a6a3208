// `case {"key": value, **rest}`.

import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Expression, MappingPattern } from "../../syntax/tree";
import { namedInstance, objectType, strType } from "../../types/builtins";
import { NEVER, SPECIAL_ANY } from "../../types/create";
import { mayBeEqual } from "../../types/relations/overlap";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { capture } from "../checker";
import { checkExpression } from "../expressions/expression";
import { callMethod } from "../members/method-call";
import { stringValuesOf } from "./containment";
import { splitByInstance } from "./isinstance";
import { isNever } from "./outcomes";
import type { CapturedName, PatternResult } from "./pattern";
import { matchPattern, noMatch } from "./pattern";

export function matchMapping(c: Checker, pattern: MappingPattern, type: Type): PatternResult {
  const captures: CapturedName[] = [];
  let canMatch = true;
  for (const entry of pattern.entries) {
    const keyType = checkExpression(c, entry.key);
    const valueType = valueAtKey(c, type, entry.key, keyType);
    const result = matchPattern(c, entry.pattern, valueType);
    canMatch &&= !isNever(result.yes);
    captures.push(...result.captures);
  }
  if (!canMatch) return noMatch(type);
  const mapping = namedInstance(c, "typing.Mapping");
  const isAny = properType(c, type).kind === TypeKind.Any;
  const isOnlyAClassTest = pattern.entries.length === 0 && !isAny && c.options.rules.wholeShapePatterns;
  const split = isOnlyAClassTest
    ? splitByInstance(c, type, [{ type: mapping, isExact: true }], pattern)
    : { yes: type, no: type };
  if (pattern.rest) {
    const args = mappingArguments(c, type) ?? [objectType(c), objectType(c)];
    captures.push({ node: pattern.rest, type: namedInstance(c, "builtins.dict", args) });
  }
  return { ...split, captures };
}

function mappingArguments(c: Checker, type: Type): readonly Type[] | undefined {
  const mapping = namedClass(c.program, "typing.Mapping");
  return type.kind === TypeKind.Instance && classHierarchy(type.cls).ancestors.has(mapping)
    ? mapToBase(c, type, mapping).args
    : undefined;
}

function valueAtKey(c: Checker, given: Type, key: Expression, keyType: Type): Type {
  const type = properType(c, given);
  if (type.kind === TypeKind.TypedDict) {
    if (!mayBeEqual(c, keyType, strType(c))) return NEVER;
    const { items } = typedDictShape(c, type);
    const values = stringValuesOf(c, key)?.map(
      (name) => items.find((item) => item.name === name)?.type ?? objectType(c),
    );
    return values ? simplifiedUnion(c, values) : objectType(c);
  }
  const values = unionItems(c, type).map((item) => {
    const lookup = capture(c, () => callMethod(c, item, "__getitem__", [typedArgument(keyType, key)], key).returns);
    // A pattern may ask a mapping for a key of any type, and may ask what is no mapping at all.
    return lookup.failed ? (mappingArguments(c, item)?.[1] ?? SPECIAL_ANY) : lookup.value;
  });
  return simplifiedUnion(c, values);
}
