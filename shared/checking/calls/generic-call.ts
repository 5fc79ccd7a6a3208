// Solves the type variables of a generic signature for one call, in up to four steps.
//
// 1. The expected type fixes what it can, so `x: list[float] = wrap(1)` makes a `list[float]`.
// 2. The arguments are evaluated against what is left. Those for a callable parameter are held back.
// 3. The held-back arguments are evaluated against what step 2 found, which gives a lambda's parameters their types.
// 4. If a variable is still open because an argument is itself generic, the result is made generic: `polymorphic.ts`.

import type { Message } from "../../diagnostics/diagnostic";
import {
  conflictingArguments,
  keywordsInDictOfOtherKeys,
  severalVariadicArguments,
  valueNotAmongRestrictions,
  valueOutsideBound,
} from "../../diagnostics/messages/calls";
import { definePairQuery } from "../../engine/query";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { strType } from "../../types/builtins";
import { AMBIGUOUS_NEVER, anyType, ERASED, ERROR_ANY, NEVER } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { showType } from "../../types/printing/show";
import { callSignatureOf } from "../../types/relations/protocols";
import { Relation } from "../../types/relations/relation";
import { questionAbout } from "../../types/relations/remember";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { classOfClassObject, paramSpecOfCallable, plainSignature } from "../../types/shapes/signatures";
import { removeNone, unionItems } from "../../types/shapes/unions";
import { applyTypeArguments } from "../../types/solving/apply";
import type { Constraint } from "../../types/solving/constraint";
import { Direction } from "../../types/solving/constraint";
import { inferConstraints } from "../../types/solving/infer-constraints";
import { mentionsAny, solveConstraints } from "../../types/solving/solve";
import { freshen } from "../../types/substitute";
import type { RelationQuestion } from "../../types/table";
import { includesVariable, someType } from "../../types/traverse";
import type { CallableType, Type, TypeVariable } from "../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { argumentConstraints } from "./argument-constraints";
import type { Attempt } from "./attempt";
import { addProblem } from "./attempt";
import type { Binding } from "./binding";
import { bindPieces } from "./binding";
import type { CallSite, Piece } from "./call-site";
import { expectsLiteral, pieceType, variadicElement } from "./call-site";
import { calleeLabel } from "./labels";
import { generalizeSolution } from "./polymorphic";

type Solutions = readonly (Type | undefined)[];

/** Solving such a variable changes how many parameters there are. */
export function hasVariadicVariable(signature: CallableType): boolean {
  return signature.variables.some((variable) => variable.kind !== TypeKind.TypeVar);
}

export function isFreshVariable(variable: TypeVariable): boolean {
  return variable.freshness > 0;
}

export function eraseFreshVariables(c: Checker, type: Type): Type {
  return type.flags & TypeFlags.HasFreshVariable ? eraseVariables(c, type, isFreshVariable, ERASED) : type;
}

const freshened = definePairQuery(
  "~freshened",
  ({ cx, left }: RelationQuestion, depth: number): CallableType => freshen(cx, left as CallableType, depth),
);

export function solveSignature(attempt: Attempt, declared: CallableType, firstBinding: Binding): CallableType {
  const { site } = attempt;
  const { c } = site;
  const rebind = (signature: CallableType): Binding =>
    hasVariadicVariable(declared) ? bindPieces(site.pieces, signature.parameters) : firstBinding;

  let signature = applyExpectedType(
    c,
    freshened(questionAbout(c, declared, declared, Relation.Operation), c.calls.depth),
    site.settings.expected,
  );
  if (signature.variables.length === 0) return signature;
  const early = signature;
  const earlyBinding = rebind(early);
  if (hasSeveralVariadics(early, earlyBinding)) {
    addProblem(attempt, site.at, severalVariadicArguments);
    return applySolutions(
      attempt,
      early,
      early.variables.map(() => ERROR_ANY),
    );
  }

  const late = lateArguments(site, early, earlyBinding);
  const earlyContext = (piece: Piece, index: number): Type =>
    pieceType(site, piece, contextOfParameter(c, early, index));
  let binding = earlyBinding;
  let constraints = argumentConstraints(site, signature, binding, earlyContext, late);
  let solutions = solveFrom(site, signature, constraints);
  if (late !== undefined) {
    signature = applySolutions(
      attempt,
      signature,
      solutions.map((type) => (isSettled(c, type) ? type : undefined)),
    );
    if (signature.variables.length === 0) return signature;
    const partlySolved = signature;
    const lateContext = (piece: Piece, index: number): Type =>
      pieceType(site, piece, contextOfParameter(c, partlySolved, index));
    binding = rebind(signature);
    constraints = argumentConstraints(site, signature, binding, lateContext);
    solutions = solveFrom(site, signature, constraints);
  }

  const open = signature.variables;
  if (open.length === 2 && isDictWithKeywords(site, signature)) {
    const [key = NEVER, value] = solutions;
    if (key.kind === TypeKind.Never || key.kind === TypeKind.None) solutions = [strType(c), value];
    else if (!isSubtype(c, strType(c), key))
      addProblem(attempt, site.at, () => keywordsInDictOfOtherKeys(showType(c, key)));
  }
  if (solutions.some((type) => type === undefined || type.kind === TypeKind.Never || mentionsAny(type, open))) {
    const firstType = (piece: Piece): Type => {
      const index = earlyBinding.received.findIndex((pieces) => pieces.includes(piece));
      return index < 0 ? pieceType(site, piece, undefined) : earlyContext(piece, index);
    };
    const all = late === undefined ? constraints : argumentConstraints(site, signature, binding, firstType);
    const hasGenericArgument = all.some(
      ({ extraVariables, target }) => extraVariables?.length || mentionsAny(target, open),
    );
    // With no such argument a conflict is final, but a variable that nothing constrains can still stay generic.
    if (hasGenericArgument || (all.length > 0 && !solutions.includes(undefined))) {
      const together = solveConstraints(c, open, all, { strict: c.frame?.isChecked ?? true, polymorphic: true });
      const generic = generalizeSolution(attempt, signature, together);
      if (generic !== undefined) return generic;
      const isFree = (variable: TypeVariable): boolean => includesVariable(together.free, variable);
      solutions = together.solutions.map((type) => type && eraseVariables(c, type, isFree, AMBIGUOUS_NEVER));
    }
  }
  if (c.options.rules.openClassParametersAreAny) solutions = withUnsolvedAsAny(c, signature, solutions);

  const unsolved = open.filter((_, index) => ((solutions[index] ?? ERASED).flags & TypeFlags.HasErased) !== 0);
  if (unsolved.length === 0) return applySolutions(attempt, signature, solutions);
  addProblem(attempt, site.at, () => conflictingArguments(calleeLabel(declared), unsolved[0].name));
  return applySolutions(
    attempt,
    signature,
    open.map(() => ERROR_ANY),
  );
}

/** By the specification, a class's type parameter that its constructor call leaves open is `Any`. */
function withUnsolvedAsAny(c: Checker, signature: CallableType, solutions: Solutions): Solutions {
  const cls = classOfClassObject(c, signature);
  // An empty `set()` or `dict()` stays open, for later statements to complete.
  if (cls === undefined || cls.module.origin === "typeshed") return solutions;
  return solutions.map((type, index) =>
    type === AMBIGUOUS_NEVER && signature.variables[index].default === undefined
      ? anyType(AnyReason.OmittedArguments)
      : type,
  );
}

/** The keywords of `dict(..., name=value)` become keys, so the key type must take a `str`. */
function isDictWithKeywords({ args }: CallSite, { constructs, definition }: CallableType): boolean {
  if (constructs === undefined || definition?.parent?.fullName !== "builtins.dict") return false;
  return args.some(({ kind }) => kind === ArgumentKind.Keyword || kind === ArgumentKind.DoubleStar);
}

function solveFrom({ c }: CallSite, signature: CallableType, constraints: readonly Constraint[]): Solutions {
  const settings = { strict: c.frame?.isChecked ?? true, inferUnions: c.calls.prefersUnions };
  return solveConstraints(c, signature.variables, constraints, settings).solutions;
}

export function applySolutions(attempt: Attempt, signature: CallableType, solutions: Solutions): CallableType {
  const { c, at } = attempt.site;
  const applied = applyTypeArguments(c, signature, solutions, (variable, value) => {
    addProblem(attempt, at, () => violationMessage(c, signature, variable, value));
  });
  return plainSignature(c, applied);
}

function violationMessage(c: Checker, signature: CallableType, variable: TypeVariable, value: Type): Message {
  const values = variable.kind === TypeKind.TypeVar ? variable.values : [];
  const allowed = (values.length > 0 ? values : [variable.upperBound]).map((type) => showType(c, type));
  const build = values.length > 0 ? valueNotAmongRestrictions : valueOutsideBound;
  return build(calleeLabel(signature), variable.name, showType(c, value), allowed);
}

/** `None` and `Never` are left open, since a later argument may well widen them. */
function isSettled(c: Checker, solution: Type | undefined): boolean {
  if (solution === undefined || solution.flags & TypeFlags.HasErased) return false;
  const { kind } = properType(c, solution);
  return kind !== TypeKind.None && kind !== TypeKind.Never;
}

function applyExpectedType(c: Checker, signature: CallableType, expected: Type | undefined): CallableType {
  if (expected === undefined || !(signature.returns.flags & TypeFlags.HasFreshVariable)) return signature;
  let returns = signature.returns;
  let target = eraseFreshVariables(c, expected);
  if (mayBeNone(c, returns) && mayBeNone(c, expected)) {
    returns = removeNone(c, returns);
    target = removeNone(c, target);
  }
  // For a bare `-> T` or `-> T | U` the arguments give a more exact answer, unless invariance or a literal is at stake.
  const isBare =
    returns.kind === TypeKind.TypeVar ||
    (returns.kind === TypeKind.Union && returns.items.every((item) => item.kind === TypeKind.TypeVar));
  if (isBare && !isGenericInstance(c, expected) && !expectsLiteral(c, expected)) return signature;
  const constraints = inferConstraints(c, returns, target, Direction.SubtypeOf);
  if (constraints.length === 0) return signature;
  const { solutions } = solveConstraints(c, signature.variables, constraints, { strict: true, skipUnsatisfied: true });
  const isComplete = (type: Type): boolean => !(type.flags & (TypeFlags.HasAmbiguousNever | TypeFlags.HasErased));
  const complete = solutions.map((type) => (type !== undefined && isComplete(type) ? type : undefined));
  return plainSignature(c, applyTypeArguments(c, signature, complete, undefined, true));
}

function mayBeNone(c: Checker, type: Type): boolean {
  return unionItems(c, type).some((item) => item.kind === TypeKind.None);
}

function isGenericInstance(c: Checker, type: Type): boolean {
  const proper = properType(c, type);
  return proper.kind === TypeKind.Instance && proper.args.length > 0;
}

function contextOfParameter(c: Checker, signature: CallableType, index: number): Type | undefined {
  const { type } = signature.parameters[index];
  if (type.kind !== TypeKind.Unpack) return type.kind === TypeKind.ParamSpec ? undefined : type;
  return properType(c, type.item).kind === TypeKind.Instance ? variadicElement(c, type) : undefined;
}

function hasSeveralVariadics(signature: CallableType, binding: Binding): boolean {
  return signature.parameters.some(
    ({ type }, index) =>
      type.kind === TypeKind.Unpack &&
      binding.received[index].filter((piece) => piece.variadic !== undefined).length > 1,
  );
}

/** The arguments for parameters that are, or hold, a callable with type variables. */
function lateArguments(site: CallSite, signature: CallableType, binding: Binding): ReadonlySet<number> | undefined {
  let late: Set<number> | undefined;
  signature.parameters.forEach(({ type }, index) => {
    const pieces = binding.received[index];
    if (pieces.length === 0 || !(type.flags & TypeFlags.HasTypeVariable) || !someType(type, isCallableWithVariables))
      return;
    const takesParamSpec = type.kind === TypeKind.Callable && paramSpecOfCallable(type) !== undefined;
    if (takesParamSpec && pieces.some((piece) => isPlainFunction(site, piece, type))) return;
    late ??= new Set();
    for (const piece of pieces) late.add(piece.source);
  });
  return late;
}

function isCallableWithVariables(type: Type): boolean {
  return type.kind === TypeKind.Callable && (type.flags & TypeFlags.HasTypeVariable) !== 0;
}

/** Such a function settles a ParamSpec at once, and so gives the arguments that are passed on to it their contexts. */
function isPlainFunction(site: CallSite, piece: Piece, context: Type): boolean {
  if (site.args[piece.source].node?.kind === NodeKind.Lambda) return false;
  const { c } = site;
  const type = properType(c, pieceType(site, piece, context));
  const callee = type.kind === TypeKind.Instance ? callSignatureOf(c, type) : type;
  return callee?.kind === TypeKind.Callable && callee.variables.length === 0;
}
