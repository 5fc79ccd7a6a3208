// `element in container`: the element is equal to one of the container's, and a TypedDict has that key.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { strType } from "../../types/builtins";
import { NEVER, NONE, SPECIAL_ANY, unionOf } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { properType } from "../../types/shapes/aliases";
import { literalsOf } from "../../types/shapes/literals";
import { tupleFallback, unpackIndex } from "../../types/shapes/tuples";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type, TypedDictType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { NarrowingMap } from "../flow/flow";
import { recordedType } from "../flow/flow";
import { resistsComparison } from "./comparison";
import { isLiteralTest, splitByEquality } from "./equality";
import type { Outcomes, Split, Subject } from "./outcomes";
import { isNever, outcomesOf, splitAlternatives, subjectOf, UNINFORMATIVE } from "./outcomes";
import { partFoundAmong } from "./single-values";
import { isEnumInstance } from "./values";

/** The containers whose `in` is known to compare with their first type argument. */
const PLAIN_CONTAINERS = new Set([
  "builtins.list",
  "builtins.tuple",
  "builtins.set",
  "builtins.frozenset",
  "builtins.dict",
  "typing.KeysView",
  "_collections_abc.dict_keys",
]);

interface Elements {
  readonly types: readonly Type[];
  /** Whether each of the types stands for an element that is certainly there. */
  readonly arePresent: boolean;
}

export function narrowElement(c: Checker, element: Expression, container: Expression, known: NarrowingMap): Outcomes {
  const subject = subjectOf(c, element, known);
  if (subject && !c.options.rules.membershipTriesEachElement) return narrowByElementType(c, subject, container);
  const elements = subject && !resistsComparison(c, subject) ? elementsOf(c, container) : undefined;
  if (!subject || !elements || elements.types.length === 0) return UNINFORMATIVE;
  const matches = new Set<Type>();
  let no = subject.type;
  for (const type of elements.types) {
    matches.add(splitByEquality(c, subject.type, type).yes);
    const isMerelyWritten = type.kind === TypeKind.Instance && !isEnumInstance(type);
    const rulesOut = elements.arePresent && (!isMerelyWritten || c.options.rules.writtenElementsRuleOut);
    if (rulesOut && !isNever(no)) no = splitByEquality(c, no, type).no;
  }
  return outcomesOf(subject, { yes: simplifiedUnion(c, [...matches]), no });
}

/** Compares the subject with the one type that the container has for all its elements. */
function narrowByElementType(c: Checker, subject: Subject, container: Expression): Outcomes {
  const { comparisonsNarrowToOverlap, membershipNarrowsOptionals } = c.options.rules;
  const element = commonElementType(c, recordedType(c, container) ?? SPECIAL_ANY);
  if (element === undefined || element.kind === TypeKind.Any) return UNINFORMATIVE;
  const { type } = subject;
  const compares = comparisonsNarrowToOverlap && !isNever(element) && !resistsComparison(c, subject);
  // Several values that are merely written there count as such only against literals or an enum.
  const isWidened = element.kind === TypeKind.Union && !isLiteralTest(c, type, NEVER);
  const other = isWidened
    ? simplifiedUnion(
        c,
        element.items.map((item) => eraseKnownValues(c, item)),
      )
    : element;
  const { yes, no } = compares ? splitByEquality(c, type, other) : { yes: type, no: type };
  if (membershipNarrowsOptionals) return outcomesOf(subject, { yes, no: element === NONE ? no : type });
  const present = partFoundAmong(c, type, element);
  return outcomesOf(subject, { yes: present === type ? yes : present, no });
}

function elementsOf(c: Checker, container: Expression): Elements | undefined {
  const written = writtenElements(container)?.map((node) =>
    node && node.kind !== NodeKind.Starred ? recordedType(c, node) : undefined,
  );
  if (written?.every((type) => type !== undefined)) return { types: written, arePresent: true };
  const type = properType(c, recordedType(c, container) ?? SPECIAL_ANY);
  if (type.kind === TypeKind.Tuple && unpackIndex(type.items) < 0) return { types: type.items, arePresent: true };
  const element = commonElementType(c, type);
  return element && !isNever(element) && element.kind !== TypeKind.Any
    ? { types: [element], arePresent: false }
    : undefined;
}

function commonElementType(c: Checker, container: Type): Type | undefined {
  const type = properType(c, container);
  if (type.kind === TypeKind.TypedDict) return strType(c);
  if (type.kind === TypeKind.Tuple && unpackIndex(type.items) < 0) return unionOf(type.items);
  const instance = type.kind === TypeKind.Tuple ? tupleFallback(c, type) : type;
  return instance.kind === TypeKind.Instance && PLAIN_CONTAINERS.has(instance.cls.fullName)
    ? instance.args[0]
    : undefined;
}

function writtenElements(container: Expression): readonly (Expression | undefined)[] | undefined {
  if (container.kind === NodeKind.Dict) return container.entries.map((entry) => entry.key);
  return container.kind === NodeKind.List || container.kind === NodeKind.Set ? container.items : undefined;
}

export function narrowContainer(c: Checker, element: Expression, container: Expression, known: NarrowingMap): Outcomes {
  const subject = subjectOf(c, container, known);
  const keys = subject && stringValuesOf(c, element);
  if (!subject || !keys) return UNINFORMATIVE;
  const splitItem = (item: ProperType): Split => {
    if (item.kind !== TypeKind.TypedDict) return { yes: item, no: item };
    const presences = keys.map((key) => presenceOf(c, item, key));
    return {
      yes: presences.every((presence) => presence === "never") ? NEVER : item,
      no: presences.every((presence) => presence === "always") ? NEVER : item,
    };
  };
  const mayNarrow = unionItems(c, subject.type).some(
    (item) => item.kind === TypeKind.TypedDict || item.kind === TypeKind.TypeVar,
  );
  return mayNarrow || container.kind === NodeKind.Walrus
    ? outcomesOf(subject, splitAlternatives(c, subject.type, splitItem))
    : UNINFORMATIVE;
}

function presenceOf(c: Checker, type: TypedDictType, key: string): "always" | "maybe" | "never" {
  const shape = typedDictShape(c, type);
  const item = shape.items.find(({ name }) => name === key);
  if (item?.isRequired) return "always";
  const valueType = (item ?? shape.extraItems)?.type;
  const isRuledOut = valueType ? valueType.kind === TypeKind.Never : classHierarchy(type.fallback.cls).isFinal;
  return isRuledOut ? "never" : "maybe";
}

/** The strings that a checked expression can be, if they are all known. */
export function stringValuesOf(c: Checker, node: Expression): readonly string[] | undefined {
  if (node.kind === NodeKind.Str) return [node.value];
  const type = recordedType(c, node);
  const literals = type && literalsOf(c, type);
  return literals?.every((literal) => literal.fallback.cls.fullName === "builtins.str")
    ? literals.map((literal) => String(literal.value))
    : undefined;
}
