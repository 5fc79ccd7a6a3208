// `case Point(0, y=y)`: a test of the class, then of attributes. `__match_args__` names the positional ones.

import { aliasDefinition } from "../../declarations/aliases/alias";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember, memberType } from "../../declarations/classes/members";
import { namedTupleFields } from "../../declarations/classes/named-tuple";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import {
  attributeMatchedTwice,
  patternAttributeMissing,
  patternIsNotAClass,
  subscriptedAliasInPattern,
  tooManyPositionalPatterns,
} from "../../diagnostics/messages/narrowing";
import { ReferentKind } from "../../names/handles";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import type { ClassPattern, Expression, Identifier, Pattern } from "../../syntax/tree";
import { derivesFrom, isInstanceNamed } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, SPECIAL_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { literalsOf } from "../../types/shapes/literals";
import { isClassObject } from "../../types/shapes/signatures";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import { recordedType } from "../flow/flow";
import { splitByInstance } from "./isinstance";
import { anyCallable, attributeOf, splitByAttribute } from "./member-tests";
import { isNever } from "./outcomes";
import type { PatternResult } from "./pattern";
import { matchPattern, noMatch } from "./pattern";
import type { TestedClass } from "./tested-classes";
import { classesOfType } from "./tested-classes";

/** The classes whose one positional pattern matches the subject itself. */
const SELF_MATCHING = [
  "bool",
  "bytearray",
  "bytes",
  "dict",
  "float",
  "frozenset",
  "int",
  "list",
  "set",
  "str",
  "tuple",
].map((name) => `builtins.${name}`);

interface AttributePattern {
  /** Absent where `__match_args__` doesn't tell. */
  readonly name: Identifier | undefined;
  readonly pattern: Pattern;
}

export function matchClass(c: Checker, pattern: ClassPattern, type: Type): PatternResult {
  const classes = classesOfPattern(c, pattern);
  if (classes.length === 0) return noMatch(type);
  const split = splitByInstance(c, type, classes, pattern);
  if (isNever(split.yes)) return noMatch(type);
  const cls = fallbackInstance(c, classes[0].type)?.cls;
  if (cls && pattern.positionals.length > 0 && matchesItself(c, cls)) {
    if (pattern.positionals.length > 1) c.report(pattern, tooManyPositionalPatterns(cls.name, 1));
    const inner = matchPattern(c, pattern.positionals[0], split.yes);
    if (isNever(inner.yes)) return noMatch(type);
    const no = isNever(inner.no) || split.no === type ? split.no : simplifiedUnion(c, [split.no, inner.no]);
    return matchAttributes(c, pattern.keywords, type, { ...inner, no });
  }
  const attributes = attributePatterns(c, pattern, cls);
  return attributes ? matchAttributes(c, attributes, type, { ...split, captures: [] }) : noMatch(type);
}

/** The generic classes that a checked pattern tests for, unless it hands the subject on to a pattern inside it. */
export function genericClassesOf(c: Checker, pattern: ClassPattern): Instance[] {
  const classes = classesOfType(c, recordedType(c, pattern.cls) ?? ERROR_ANY) ?? [];
  return classes.flatMap(({ type }) => {
    const isGeneric = type.kind === TypeKind.Instance && type.args.length > 0;
    return isGeneric && (pattern.positionals.length === 0 || !matchesItself(c, type.cls)) ? [type] : [];
  });
}

function classesOfPattern(c: Checker, pattern: ClassPattern): TestedClass[] {
  const classType = checkExpression(c, pattern.cls);
  if (fullNameOf(c.scope, pattern.cls) === "typing.Callable") return [{ type: anyCallable(c), isExact: true }];
  if (isSubscriptedAlias(c, pattern.cls)) {
    c.report(pattern, subscriptedAliasInPattern());
    return [];
  }
  const items = c.options.rules.classVariablesInPatterns ? unionItems(c, classType) : [properType(c, classType)];
  return items.flatMap((item) => {
    const isClass =
      item.kind === TypeKind.Any ||
      (item.kind === TypeKind.TypeOf && c.options.rules.classVariablesInPatterns) ||
      isClassObject(item);
    const classes = isClass ? classesOfType(c, item) : undefined;
    if (!classes) c.report(pattern.cls, () => patternIsNotAClass(showType(c, item)));
    return classes?.map((tested) => ({ ...tested, isExact: tested.isExact && items.length === 1 })) ?? [];
  });
}

function isSubscriptedAlias(c: Checker, node: Expression): boolean {
  const referent = resolveDotted(c.scope, node);
  if (referent?.kind !== ReferentKind.Symbol || meaningOf(referent) !== SymbolMeaning.Alias) return false;
  const target = aliasDefinition(referent).target;
  return (
    target.kind === TypeKind.Instance &&
    target.args.some((argument) => argument.kind !== TypeKind.Any && argument.kind !== TypeKind.TypeVar)
  );
}

function matchesItself(c: Checker, cls: ClassHandle): boolean {
  if (classHierarchy(cls).isNamedTuple || findMember(cls, "__match_args__")) return false;
  return SELF_MATCHING.some((name) => derivesFrom(c, cls, name));
}

/** Absent after an error, which leaves the pattern matching nothing. */
function attributePatterns(
  c: Checker,
  pattern: ClassPattern,
  cls: ClassHandle | undefined,
): AttributePattern[] | undefined {
  const names = cls && pattern.positionals.length > 0 ? positionalNames(c, cls) : undefined;
  if (cls && names && names.length < pattern.positionals.length) {
    c.report(pattern, tooManyPositionalPatterns(cls.name, names.length));
    return undefined;
  }
  const attributes: AttributePattern[] = pattern.positionals.map((positional, index) => {
    const id = names?.[index];
    return {
      name: id === undefined ? undefined : { start: positional.start, end: positional.end, id },
      pattern: positional,
    };
  });
  for (const keyword of pattern.keywords) {
    if (attributes.some(({ name }) => name?.id === keyword.name.id)) {
      c.report(keyword.pattern, attributeMatchedTwice(keyword.name.id));
      return undefined;
    }
    attributes.push(keyword);
  }
  return attributes;
}

/** Absent where not even their number is known. */
function positionalNames(c: Checker, cls: ClassHandle): readonly (string | undefined)[] | undefined {
  const member = findMember(cls, "__match_args__");
  if (!member) return classHierarchy(cls).hasAnyBase ? undefined : (namedTupleFields(cls) ?? []);
  const type = properType(c, memberType(member) ?? SPECIAL_ANY);
  if (type.kind !== TypeKind.Tuple) return undefined;
  return type.items.map((item) => {
    const value = literalsOf(c, item)?.[0].value;
    return typeof value === "string" ? value : undefined;
  });
}

function matchAttributes(
  c: Checker,
  attributes: readonly AttributePattern[],
  subjectType: Type,
  byClass: PatternResult,
): PatternResult {
  let { yes, no } = byClass;
  const captures = [...byClass.captures];
  for (const { name, pattern } of attributes) {
    const attributeType = name && attributeOf(c, yes, name);
    if (name && !attributeType) {
      // `object(name=...)` is how a pattern asks for an attribute of whatever it is given.
      if (isInstanceNamed(yes, "builtins.object")) yes = splitByAttribute(c, yes, name.id).yes;
      else c.report(pattern, () => patternAttributeMissing(showType(c, byClass.yes), name.id));
    }
    const result = matchPattern(c, pattern, attributeType ?? ERROR_ANY);
    if (isNever(result.yes)) return noMatch(subjectType);
    if (!isNever(result.no)) no = subjectType;
    captures.push(...result.captures);
  }
  return { yes, no, captures };
}
