// One call's arguments, ready to be tried against any number of signatures.
//
// `*x` and `**x` are evaluated first and taken apart: a tuple gives one piece for each item, a TypedDict one for each
// key, and anything else a single piece that stands for any number of values. From then on, all work is on pieces.

import { namedClass } from "../../declarations/classes/handles";
import type { LazyMessage } from "../../diagnostics/diagnostic";
import {
  starArgumentKeysNotStr,
  starArgumentNotIterable,
  starArgumentNotMapping,
} from "../../diagnostics/messages/calls";
import { ArgumentKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom, namedInstance, objectType, strType } from "../../types/builtins";
import { derivedAny, ERROR_ANY, NEVER, SPECIAL_ANY, unpackOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { unionItems } from "../../types/shapes/unions";
import type { ProperType, Type, UnpackType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CapturedReport, Checker } from "../checker";
import type { CallArgument, CallSettings } from "./argument";
import type { Evaluation } from "./evaluation";
import { evaluateInContext, isAtom } from "./evaluation";

export interface Piece {
  /** The index of the argument that it comes from. */
  readonly source: number;
  /** `Star` and `DoubleStar` are left only where the number of values is unknown. */
  readonly kind: ArgumentKind;
  readonly name: string | undefined;
  /** Absent where the argument is yet to be evaluated, in its parameter's context. */
  readonly type: Type | undefined;
  /** What it adds to a variadic tuple, where it stands for any number of items. */
  readonly variadic: UnpackType | undefined;
}

export interface CallSite {
  readonly c: Checker;
  readonly args: readonly CallArgument[];
  readonly at: Span;
  readonly settings: CallSettings;
  readonly pieces: readonly Piece[];
  /** The latest evaluation of each argument. */
  readonly latest: (Evaluation | undefined)[];
  /** What is wrong with starred arguments, whatever the signature. */
  readonly problems: readonly LazyMessage[];
}

export function isSpread(argument: { readonly kind: ArgumentKind }): boolean {
  return argument.kind === ArgumentKind.Star || argument.kind === ArgumentKind.DoubleStar;
}

export function createCallSite(c: Checker, args: readonly CallArgument[], at: Span, settings: CallSettings): CallSite {
  const pieces: Piece[] = [];
  const problems: LazyMessage[] = [];
  const site: CallSite = { c, args, at, settings, pieces, latest: args.map(() => undefined), problems };
  args.forEach((argument, source) => {
    if (!isSpread(argument)) {
      pieces.push({ source, kind: argument.kind, name: argument.name, type: argument.type, variadic: undefined });
      return;
    }
    const type = properType(c, evaluateArgument(site, source, undefined).type);
    const isSequence = argument.kind === ArgumentKind.Star;
    for (const piece of isSequence ? sequencePieces(c, source, type) : mappingPieces(c, source, type))
      pieces.push(piece);
    const problem = isSequence ? sequenceProblem(c, type) : mappingProblem(c, type);
    if (problem !== undefined) problems.push(problem);
  });
  return site;
}

/** The same call, with each argument taken to have the given type in every context. */
export function withArgumentTypes(site: CallSite, types: readonly Type[]): CallSite {
  const args = site.args.map((argument, index) => ({ ...argument, node: undefined, type: types[index] }));
  return createCallSite(site.c, args, site.at, site.settings);
}

const NO_REPORTS: readonly CapturedReport[] = [];

export function evaluateArgument(site: CallSite, index: number, context: Type | undefined): Evaluation {
  const { node, type } = site.args[index];
  const latest = site.latest[index];
  if (latest !== undefined) {
    if (node === undefined || latest.context === context) return latest;
    if (isAtom(node) && !affectsAtoms(site.c, context) && !affectsAtoms(site.c, latest.context)) return latest;
  }
  const evaluation =
    node === undefined
      ? { context: undefined, type: type ?? ERROR_ANY, reports: NO_REPORTS }
      : evaluateInContext(site.c, node, context);
  site.latest[index] = evaluation;
  return evaluation;
}

/** A name or a constant has the same type everywhere, except where a literal or a `TypeForm` is expected. */
function affectsAtoms(c: Checker, context: Type | undefined): boolean {
  if (context === undefined) return false;
  const type = properType(c, context);
  if (type.kind === TypeKind.TypeOf) return type.isTypeForm;
  if (type.kind === TypeKind.Union) return type.items.some((item) => affectsAtoms(c, item));
  return expectsLiteral(c, type);
}

export function expectsLiteral(c: Checker, context: Type): boolean {
  const type = properType(c, context);
  switch (type.kind) {
    case TypeKind.Literal:
      return true;
    case TypeKind.Union:
      return type.items.some((item) => expectsLiteral(c, item));
    case TypeKind.TypeVar:
      return expectsLiteral(c, type.upperBound) || type.values.some((value) => expectsLiteral(c, value));
    default:
      return false;
  }
}

export function pieceType(site: CallSite, piece: Piece, context: Type | undefined): Type {
  return piece.type ?? evaluateArgument(site, piece.source, context).type;
}

function sequencePieces(c: Checker, source: number, type: ProperType): Piece[] {
  if (type.kind === TypeKind.Tuple) {
    return type.items.map((item) => {
      const variadic = item.kind === TypeKind.Unpack ? item : undefined;
      const element = variadic === undefined ? item : variadicElement(c, variadic);
      return { source, kind: ArgumentKind.Positional, name: undefined, type: element, variadic };
    });
  }
  const element = type.kind === TypeKind.ParamSpec ? type : spreadElement(c, type);
  const variadic = unpackOf(namedInstance(c, "builtins.tuple", [element]));
  return [{ source, kind: ArgumentKind.Star, name: undefined, type: element, variadic }];
}

function spreadElement(c: Checker, type: ProperType): Type {
  // mypy takes the items of a class without type arguments, such as `str`, to be `Any`.
  const isPlainClass = type.kind === TypeKind.Instance && type.args.length === 0;
  return isPlainClass && !c.options.rules.starredItemsOfAnyIterable
    ? ERROR_ANY
    : nominalArgument(c, type, "typing.Iterable", 0);
}

/** The type of each item of `*tuple[X, ...]` or `*Ts`. */
export function variadicElement(c: Checker, variadic: UnpackType): Type {
  const item = properType(c, variadic.item);
  return item.kind === TypeKind.Instance ? (item.args[0] ?? ERROR_ANY) : objectType(c);
}

function mappingPieces(c: Checker, source: number, type: ProperType): Piece[] {
  if (type.kind === TypeKind.TypedDict) {
    const { items } = typedDictShape(c, type);
    return items.map(({ name, type }) => ({ source, kind: ArgumentKind.Keyword, name, type, variadic: undefined }));
  }
  const value = type.kind === TypeKind.ParamSpec ? type : nominalArgument(c, type, "typing.Mapping", 1);
  return [{ source, kind: ArgumentKind.DoubleStar, name: undefined, type: value, variadic: undefined }];
}

/** mypy looks inside a starred value only if it is an instance that inherits from the abstract base. */
function nominalArgument(c: Checker, type: ProperType, baseName: string, index: number): Type {
  if (type.kind === TypeKind.Any) return derivedAny(type);
  if (type.kind !== TypeKind.Instance || !derivesFrom(c, type.cls, baseName)) return ERROR_ANY;
  return mapToBase(c, type, namedClass(c.program, baseName)).args[index] ?? ERROR_ANY;
}

function sequenceProblem(c: Checker, type: ProperType): LazyMessage | undefined {
  if (type.kind === TypeKind.Tuple || type.kind === TypeKind.Any || type.kind === TypeKind.ParamSpec) return undefined;
  if (isSubtype(c, type, namedInstance(c, "typing.Iterable"))) return undefined;
  return () => starArgumentNotIterable(showType(c, type));
}

function isKeywordMapping(c: Checker, type: Type, key: Type): boolean {
  return unionItems(c, type).every(
    (item) =>
      item.kind === TypeKind.ParamSpec ||
      item.kind === TypeKind.TypedDict ||
      (item.kind === TypeKind.Instance &&
        item.cls.fullName === "builtins.dict" &&
        c.options.rules.literalKeywordKeys &&
        isSubtype(c, item.args[0] ?? ERROR_ANY, key)) ||
      isSubtype(c, item, namedInstance(c, "_typeshed.SupportsKeysAndGetItem", [key, SPECIAL_ANY])) ||
      isSubtype(c, item, namedInstance(c, "_typeshed.SupportsKeysAndGetItem", [NEVER, NEVER])),
  );
}

function mappingProblem(c: Checker, type: ProperType): LazyMessage | undefined {
  if (isKeywordMapping(c, type, strType(c))) return undefined;
  const isMapping = isKeywordMapping(c, type, SPECIAL_ANY);
  if (!isMapping) return () => starArgumentNotMapping(showType(c, type));
  return () => starArgumentKeysNotStr(showType(c, type), c.options.rules.literalKeywordKeys ? "arg-type" : "misc");
}
