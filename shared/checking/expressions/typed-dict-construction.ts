// Building a TypedDict, from a call of its class or from a dict display where one is expected.

import { constructorType } from "../../declarations/classes/constructor";
import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Message } from "../../diagnostics/diagnostic";
import {
  noTypedDictFits,
  openTypedDictUnpacked,
  typedDictCallForm,
  typedDictKeyNotLiteral,
  typedDictKeysMissing,
  typedDictKeysUnknown,
  typedDictUnpackMismatch,
  typedDictValueMismatch,
  unpackedKeysUnknown,
} from "../../diagnostics/messages/typed-dict-use";
import { closestName } from "../../diagnostics/suggest";
import type { CallExpr, DictEntry, DictExpr, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom, functionFallback } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { callableOf, ERROR_ANY, instanceOf, NONE, parameterOf, typedDictOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { isAnonymousTypedDict, typedDictShape } from "../../types/shapes/typed-dicts";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { CallableType, Parameter, ProperType, Type, TypedDictShape, TypedDictType } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { argumentOf, typedArgument } from "../calls/argument";
import { checkCall } from "../calls/call";
import { checkOperand, sharingEvaluations } from "../calls/evaluation";
import type { Checker } from "../checker";
import { capture, replay, silently } from "../checker";
import { relevantItems } from "../members/access";
import { dictCallAsDisplay, keywordEntries } from "./displays";
import { checkExpression, expectSubtype } from "./expression";
import { stringLiteralsOf } from "./literals";
import { partialTypedDict, typedDictItemNamed } from "./typed-dict-items";

/** The values that the entries give one key. There are several where an unpacked dict may or may not override it. */
interface GivenKey {
  values: CallArgument[];
  isCertain: boolean;
}

interface GivenKeys {
  readonly keys: ReadonlyMap<string, GivenKey>;
  /** The `**` entries that may hold keys which their types don't list. */
  readonly openEntries: readonly Expression[];
}

export function checkTypedDictCall(c: Checker, cls: ClassHandle, callee: Type, node: CallExpr, expected?: Type): Type {
  const classObject = properType(c, callee);
  const signature = isFunctionLike(classObject) ? signaturesOf(classObject)[0] : undefined;
  const declared = properType(c, signature?.constructs ?? NONE);
  const target = declared.kind === TypeKind.TypedDict ? declared : typedDictOf(instanceOf(cls));
  const entries = entriesOfCall(c, node);
  if (entries === undefined) {
    for (const argument of node.args) checkExpression(c, argument.value);
    c.report(node, typedDictCallForm(cls.name));
    return ERROR_ANY;
  }
  const given = givenKeys(c, target, entries);
  if (given === undefined) return ERROR_ANY;
  const solved = signature?.variables.length ? solveTypeArguments(c, target, signature, given, node, expected) : target;
  return checkGivenKeys(c, solved, given, node);
}

function entriesOfCall(c: Checker, node: CallExpr): readonly DictEntry[] | undefined {
  const keywords = keywordEntries(node.args);
  if (keywords !== undefined || node.args.length !== 1 || node.args[0].kind !== ArgumentKind.Positional)
    return keywords;
  const { value } = node.args[0];
  if (value.kind === NodeKind.Call) return dictCallAsDisplay(c, value)?.entries;
  return value.kind === NodeKind.Dict ? value.entries : undefined;
}

function solveTypeArguments(
  c: Checker,
  target: TypedDictType,
  signature: CallableType,
  given: GivenKeys,
  at: Span,
  expected: Type | undefined,
): TypedDictType {
  const parameters: Parameter[] = [];
  const args: CallArgument[] = [];
  for (const item of typedDictShape(c, target).items) {
    for (const value of given.keys.get(item.name)?.values ?? []) {
      parameters.push(parameterOf(ParameterKind.PositionalOnly, undefined, item.type));
      args.push(value);
    }
  }
  const builder = callableOf({
    parameters,
    returns: target,
    variables: signature.variables,
    fallback: functionFallback(c),
  });
  const solved = properType(
    c,
    silently(c, () => checkCall(c, builder, args, at, { expected }).returns),
  );
  return solved.kind === TypeKind.TypedDict ? solved : target;
}

/** The TypedDict that a display is, or nothing if it is to be a plain dict. */
export function dictAsTypedDict(c: Checker, node: DictExpr, expected: Type): Type | undefined {
  const items = unionItems(c, expected);
  const targets = items.filter((item) => item.kind === TypeKind.TypedDict);
  if (targets.length === 0) return undefined;
  if (items.length === 1) return buildTypedDict(c, targets[0], node);
  return sharingEvaluations(c, () => firstFittingTypedDict(c, node, targets, items));
}

function firstFittingTypedDict(
  c: Checker,
  node: DictExpr,
  targets: readonly TypedDictType[],
  items: readonly ProperType[],
): Type | undefined {
  const candidates = targets.filter((target) => hasMatchingKeys(c, target, node));
  const mustBeTypedDict = items.length === targets.length;
  if (candidates.length === 1 && mustBeTypedDict) return buildTypedDict(c, candidates[0], node);
  for (const candidate of candidates) {
    const attempt = capture(c, () => buildTypedDict(c, candidate, node));
    if (attempt.failed) continue;
    replay(c, attempt.reports);
    return attempt.value;
  }
  if (candidates.length > 0 && mustBeTypedDict) {
    c.report(node, () => noTypedDictFits(candidates.map((candidate) => showType(c, candidate))));
  }
  return undefined;
}

function hasMatchingKeys(c: Checker, target: TypedDictType, node: DictExpr): boolean {
  const { value: given, reports } = capture(c, () => givenKeys(c, target, node.entries));
  if (given === undefined) {
    if (!c.options.rules.otherKeysMakePlainDict) replay(c, reports);
    return false;
  }
  const shape = typedDictShape(c, target);
  if (shape.items.some((item) => item.isRequired && !given.keys.has(item.name))) return false;
  return [...given.keys.keys()].every((key) => typedDictItemNamed(shape, key) !== undefined);
}

function buildTypedDict(c: Checker, target: TypedDictType, node: DictExpr): Type {
  const given = givenKeys(c, target, node.entries);
  if (given === undefined) return target;
  if ((target.flags & (TypeFlags.HasErased | TypeFlags.HasFreshVariable)) === 0) {
    checkGivenKeys(c, target, given, node);
    return target;
  }
  // The call around the display has yet to solve some type arguments, and the values are what tells it.
  const signature = properType(c, constructorType(target.fallback.cls));
  const generic = signature.kind === TypeKind.Callable ? properType(c, signature.returns) : signature;
  if (signature.kind !== TypeKind.Callable || generic.kind !== TypeKind.TypedDict) return target;
  return checkGivenKeys(c, solveTypeArguments(c, generic, signature, given, node, undefined), given, node);
}

/** Absent after an error. */
function givenKeys(c: Checker, target: TypedDictType, entries: readonly DictEntry[]): GivenKeys | undefined {
  const keys = new Map<string, GivenKey>();
  const openEntries: Expression[] = [];
  for (const { key, value } of entries) {
    if (key === undefined) {
      if (!addUnpackedKeys(c, target, value, keys, openEntries)) return undefined;
      continue;
    }
    const names = key.kind === NodeKind.Str ? [key.value] : stringLiteralsOf(c, checkExpression(c, key));
    if (names?.length !== 1) {
      c.report(key, typedDictKeyNotLiteral());
      return undefined;
    }
    keys.set(names[0], { values: [argumentOf(value)], isCertain: true });
  }
  return { keys, openEntries };
}

function addUnpackedKeys(
  c: Checker,
  target: TypedDictType,
  node: Expression,
  keys: Map<string, GivenKey>,
  openEntries: Expression[],
): boolean {
  const type = checkOperand(c, node, c.options.rules.spreadMayLeaveKeysOut ? partialTypedDict(c, target) : target);
  const shapes: TypedDictShape[] = [];
  for (const item of relevantItems(c, type)) {
    const source = item.kind === TypeKind.TypeVar ? properType(c, item.upperBound) : item;
    if (source.kind === TypeKind.TypedDict) shapes.push(typedDictShape(c, source));
    else if (isUntypedMapping(c, source)) openEntries.push(node);
    else {
      c.report(node, () => typedDictUnpackMismatch(showType(c, type)));
      return false;
    }
  }
  if (shapes.some((shape) => shape.extraItems === undefined)) openEntries.push(node);
  for (const name of new Set(shapes.flatMap((shape) => shape.items.map((item) => item.name)))) {
    const items = shapes.map((shape) => shape.items.find((item) => item.name === name));
    const isCertain = items.every((item) => item?.isRequired);
    const value = typedArgument(
      simplifiedUnion(
        c,
        items.flatMap((item) => item?.type ?? []),
      ),
      node,
    );
    const earlier = keys.get(name);
    if (isCertain || earlier === undefined) keys.set(name, { values: [value], isCertain });
    else earlier.values.push(value);
  }
  return true;
}

function isUntypedMapping(c: Checker, type: ProperType): boolean {
  if (type.kind !== TypeKind.Instance) return type.kind === TypeKind.Any;
  if (classHierarchy(type.cls).hasAnyBase) return true;
  if (!derivesFrom(c, type.cls, "typing.Mapping")) return false;
  return mapToBase(c, type, namedClass(c.program, "typing.Mapping")).args.every(
    (argument) => argument.kind === TypeKind.Any,
  );
}

function checkGivenKeys(c: Checker, target: TypedDictType, given: GivenKeys, at: Span): Type {
  const shape = typedDictShape(c, target);
  const missing = shape.items
    .filter((item) => item.isRequired && !given.keys.get(item.name)?.isCertain)
    .map((item) => item.name);
  const unknown = [...given.keys.keys()].filter((key) => typedDictItemNamed(shape, key) === undefined);
  if (missing.length > 0) c.report(at, () => typedDictKeysMissing(showType(c, target), missing));
  if (unknown.length > 0) c.report(at, () => unknownKeysMessage(c, target, unknown, given));
  for (const entry of given.openEntries) checkOpenEntry(c, shape, given, entry);
  if (
    missing.length > 0 &&
    unknown.length === 0 &&
    [...given.keys.keys()].every((key) => typedDictItemNamed(shape, key)?.isRequired)
  ) {
    if (missing.some((key) => !given.keys.has(key))) return ERROR_ANY;
  }
  for (const [name, { values }] of given.keys) {
    const item = typedDictItemNamed(shape, name);
    for (const value of values) {
      if (item === undefined) {
        if (c.observer !== undefined) silently(c, () => typeOfGivenValue(c, value, undefined));
        continue;
      }
      const mismatch = (actual: string, wanted: string): Message => typedDictValueMismatch(name, actual, wanted);
      expectSubtype(c, typeOfGivenValue(c, value, item.type), item.type, value.at, mismatch);
    }
  }
  return target;
}

export function typeOfGivenValue(c: Checker, value: CallArgument, expected: Type | undefined): Type {
  return value.node === undefined ? (value.type ?? ERROR_ANY) : checkOperand(c, value.node, expected);
}

function checkOpenEntry(c: Checker, shape: TypedDictShape, given: GivenKeys, entry: Expression): void {
  if (!c.options.extraChecks) return;
  if (shape.extraItems !== undefined) c.report(entry, openTypedDictUnpacked());
  const absent = shape.items.filter((item) => !item.isRequired && !given.keys.has(item.name)).map((item) => item.name);
  if (absent.length > 0) c.report(entry, unpackedKeysUnknown(absent));
}

function unknownKeysMessage(c: Checker, target: TypedDictType, unknown: readonly string[], given: GivenKeys): Message {
  const { items } = typedDictShape(c, target);
  const suggestion = closestName(
    unknown[0],
    items.map((item) => item.name),
  );
  const message = typedDictKeysUnknown(showType(c, target), unknown, suggestion);
  if (!isAnonymousTypedDict(target)) return message;
  // For a TypedDict with no name, such as the argument of `update`, mypy uses other codes.
  return {
    ...message,
    code: items.some((item) => item.isRequired || given.keys.has(item.name)) ? "typeddict-item" : "misc",
  };
}
