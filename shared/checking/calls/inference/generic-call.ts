// Gives the type variables of a generic signature their values for one call. docs/inference.md has the rules.
//
//     def map_all(items: list[A], change: Callable[[A], B]) -> list[B]
//     sizes: list[float] = map_all(names, lambda name: len(name))
//
// There are three sources of evidence, and what one settles is a fixed type for the next: the expected type makes `B`
// `float`, the plain arguments make `A` `str`, and the callbacks, which are understood last, settle what is left.

import type { Message } from "../../../diagnostics/diagnostic";
import {
  conflictingArguments,
  keywordsInDictOfOtherKeys,
  severalVariadicArguments,
  valueNotAmongRestrictions,
  valueOutsideBound,
} from "../../../diagnostics/messages/calls";
import { ArgumentKind } from "../../../syntax/tree";
import { strType } from "../../../types/builtins";
import { AMBIGUOUS_NEVER, anyType, copyVariable, ERROR_ANY, SPECIAL_ANY } from "../../../types/create";
import { showType } from "../../../types/printing/show";
import { isSubtype } from "../../../types/relations/subtype";
import { properType } from "../../../types/shapes/aliases";
import { classOfClassObject, plainSignature } from "../../../types/shapes/signatures";
import type { Bounds } from "../../../types/solving/bounds";
import { withFreshVariables } from "../../../types/solving/bounds";
import { instantiate } from "../../../types/solving/instantiate";
import type { Solution } from "../../../types/solving/solve";
import { solve, valueOfVariable, valuesWithFreeAs } from "../../../types/solving/solve";
import type { Substitution } from "../../../types/substitute";
import { substitute } from "../../../types/substitute";
import type { CallableType, Type, TypeVariable } from "../../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../../types/type";
import type { Checker } from "../../checker";
import type { Attempt } from "../attempt";
import { addProblem } from "../attempt";
import type { Binding } from "../binding";
import { bindPieces } from "../binding";
import type { CallSite, Piece } from "../call-site";
import { calleeLabel } from "../labels";
import { boundsFromArguments, typedByParameters } from "./argument-bounds";
import { waitingArguments } from "./callbacks";
import type { Expectation } from "./expected-type";
import { expectationsOfCall } from "./expected-type";
import { declareFreeVariables } from "./generic-result";
import { leavesChoice, refinedValues } from "./refinement";

interface Inference {
  readonly attempt: Attempt;
  /** The signature in the unknowns of this call. */
  readonly generic: CallableType;
  readonly binding: Binding;
  /** What has been settled so far. */
  readonly values: Map<number, Type>;
}

/** A signature with some values put in. That of a ParamSpec or a TypeVarTuple changes which parameters there are. */
interface Stage {
  readonly signature: CallableType;
  readonly binding: Binding;
}

export function hasVariadicVariable(signature: CallableType): boolean {
  return signature.variables.some((variable) => variable.kind !== TypeKind.TypeVar);
}

export function solveSignature(attempt: Attempt, declared: CallableType, binding: Binding): CallableType {
  const { c, settings } = attempt.site;
  const generic = withFreshVariables(c, declared, c.calls.depth);
  const inference: Inference = { attempt, generic, binding, values: new Map() };
  const expectations = expectationsOfCall(c, generic, settings.expected);
  if (expectations.length > 0) c.calls.guided++;
  for (const { unknown, value } of expectations) inference.values.set(unknown.variable.variableId, value);
  const genericResult = expectations.length < generic.variables.length ? learnFromArguments(inference) : undefined;
  if (genericResult !== undefined) return genericResult;
  // A constructor keeps what is expected of it, so `list(circles)` is a `list[Shape]` wherever shapes are expected.
  if (c.options.rules.argumentsRefineExpectedType && generic.constructs === undefined) refine(inference, expectations);
  return finish(inference, inference.values);
}

function stageOf({ attempt: { site }, generic, binding }: Inference, values: Substitution): Stage {
  if (values.size === 0) return { signature: generic, binding };
  const signature = plainSignature(site.c, instantiate(site.c, generic, values).signature);
  return { signature, binding: hasVariadicVariable(generic) ? bindPieces(site.pieces, signature.parameters) : binding };
}

/** Settles every remaining variable, or else gives the finished signature of a call whose result is generic. */
function learnFromArguments(inference: Inference): CallableType | undefined {
  const { attempt, values } = inference;
  const { site } = attempt;
  let stage = stageOf(inference, values);
  if (spreadsSeveralVariadics(stage)) return giveUp(inference, severalVariadicArguments);
  const waiting = waitingArguments(site, stage.signature, stage.binding);
  if (waiting !== undefined) {
    const known = values.size;
    learnFromPlainArguments(inference, stage, waiting);
    if (values.size === inference.generic.variables.length) return undefined;
    if (values.size > known) stage = stageOf(inference, values);
  }
  const bounds = boundsFromArguments(site, stage.signature, stage.binding, typedByParameters(site, stage.signature));
  const solution = solve(site.c, bounds, site.c.calls.covering);
  const isIncomplete = (variable: TypeVariable): boolean =>
    ((solution.values.get(variable.variableId)?.flags ?? 0) & TypeFlags.HasErased) !== 0;
  const failed = solution.conflicts.at(0) ?? stage.signature.variables.find(isIncomplete);
  if (failed !== undefined)
    return giveUp(inference, () => conflictingArguments(calleeLabel(inference.generic), failed.name));
  const genericResult = withGenericResult(inference, bounds, solution);
  if (genericResult === undefined) settleAll(inference, stage.signature.variables, solution);
  return genericResult;
}

/** `None` and `Never` are left open, since a callback may well widen them. */
function learnFromPlainArguments({ attempt: { site }, values }: Inference, stage: Stage, waiting: Set<number>): void {
  const { c } = site;
  const typeOf = typedByParameters(site, stage.signature);
  const typeIfPlain = (piece: Piece, index: number): Type | undefined =>
    waiting.has(piece.source) ? undefined : typeOf(piece, index);
  const bounds = boundsFromArguments(site, stage.signature, stage.binding, typeIfPlain);
  const solution = solve(c, bounds, c.calls.covering);
  for (const { variableId } of stage.signature.variables) {
    const value = solution.values.get(variableId);
    if (value === undefined || value.flags & TypeFlags.HasErased || bounds.appearIn(value)) continue;
    const { kind } = properType(c, value);
    if (kind !== TypeKind.None && kind !== TypeKind.Never) values.set(variableId, value);
  }
}

/** Two `*xs` of unknown length for one `*Ts` can't be written as a tuple. */
function spreadsSeveralVariadics({ signature, binding }: Stage): boolean {
  return signature.parameters.some(
    ({ type }, index) =>
      type.kind === TypeKind.Unpack &&
      binding.received[index].filter((piece) => piece.variadic !== undefined).length > 1,
  );
}

function giveUp(inference: Inference, problem: () => Message): CallableType {
  const { attempt, generic, values } = inference;
  addProblem(attempt, attempt.site.at, problem);
  for (const { variableId } of generic.variables) if (!values.has(variableId)) values.set(variableId, ERROR_ANY);
  return finish(inference, values);
}

function withGenericResult(inference: Inference, bounds: Bounds, { free, values }: Solution): CallableType | undefined {
  const { attempt, generic } = inference;
  const { c } = attempt.site;
  if (free.length === 0 || bounds.isEmpty) return undefined;
  const all = new Map([...inference.values, ...values]);
  if (generic.variables.some(({ variableId }) => (all.get(variableId) ?? AMBIGUOUS_NEVER).kind === TypeKind.Never))
    return undefined;
  // A variable that outlives the call must no longer look like an unknown. Each keeps a number of its own.
  const lasting = free.map((variable, index) => copyVariable(variable, { freshness: -1 - index }));
  const renaming = new Map(free.map(({ variableId }, index) => [variableId, valueOfVariable(c, lasting[index])]));
  for (const [variableId, value] of all) all.set(variableId, substitute(c, value, renaming));
  return declareFreeVariables(c, finish(inference, all), lasting);
}

function settleAll({ attempt, generic, values }: Inference, open: readonly TypeVariable[], solution: Solution): void {
  const { c } = attempt.site;
  const unknown = (c.frame?.isChecked ?? true) ? AMBIGUOUS_NEVER : SPECIAL_ANY;
  const found = valuesWithFreeAs(c, solution, unknown);
  for (const variable of open) {
    const value = found.get(variable.variableId) ?? unknown;
    values.set(variable.variableId, value === AMBIGUOUS_NEVER ? valueWithoutEvidence(c, generic, variable) : value);
  }
  if (open.length === 2 && isDictWithKeywords(attempt.site, generic)) requireStringKeys(attempt, values, open[0]);
}

/** By the specification, a class's parameter is then `Any`. An empty `set()` stays open, for later statements to complete. */
function valueWithoutEvidence(c: Checker, signature: CallableType, variable: TypeVariable): Type {
  if (!c.options.rules.openClassParametersAreAny || variable.default !== undefined) return AMBIGUOUS_NEVER;
  const cls = classOfClassObject(c, signature);
  return cls === undefined || cls.module.origin === "typeshed" ? AMBIGUOUS_NEVER : anyType(AnyReason.OmittedArguments);
}

function isDictWithKeywords({ args }: CallSite, { constructs, definition }: CallableType): boolean {
  if (constructs === undefined || definition?.parent?.fullName !== "builtins.dict") return false;
  return args.some(({ kind }) => kind === ArgumentKind.Keyword || kind === ArgumentKind.DoubleStar);
}

/** The keywords of `dict(pairs, name=value)` become keys. */
function requireStringKeys(attempt: Attempt, values: Map<number, Type>, { variableId }: TypeVariable): void {
  const { c, at } = attempt.site;
  const key = values.get(variableId) ?? AMBIGUOUS_NEVER;
  if (key.kind === TypeKind.Never || key.kind === TypeKind.None) values.set(variableId, strType(c));
  else if (!isSubtype(c, strType(c), key)) addProblem(attempt, at, () => keywordsInDictOfOtherKeys(showType(c, key)));
}

function refine(inference: Inference, expectations: readonly Expectation[]): void {
  const { attempt, values } = inference;
  const { site } = attempt;
  const { c } = site;
  if (!expectations.some((expectation) => leavesChoice(c, expectation))) return;
  const settled = stageOf(inference, values);
  const typeOf = typedByParameters(site, settled.signature);
  const typeAsSettled = (piece: Piece): Type | undefined => {
    const index = settled.binding.received.findIndex((pieces) => pieces.includes(piece));
    return index < 0 ? undefined : typeOf(piece, index);
  };
  const bounds = boundsFromArguments(site, inference.generic, inference.binding, typeAsSettled);
  for (const [variableId, value] of refinedValues(c, expectations, bounds, c.calls.covering) ?? [])
    values.set(variableId, value);
}

function finish({ attempt, generic }: Inference, values: Substitution): CallableType {
  const { c, at } = attempt.site;
  const { signature, violated } = instantiate(c, generic, values);
  for (const variable of violated)
    addProblem(attempt, at, () => violationMessage(c, generic, variable, values.get(variable.variableId) ?? ERROR_ANY));
  return plainSignature(c, signature);
}

function violationMessage(c: Checker, signature: CallableType, variable: TypeVariable, value: Type): Message {
  const values = variable.kind === TypeKind.TypeVar ? variable.values : [];
  const allowed = (values.length > 0 ? values : [variable.upperBound]).map((type) => showType(c, type));
  const build = values.length > 0 ? valueNotAmongRestrictions : valueOutsideBound;
  return build(calleeLabel(signature), variable.name, showType(c, value), allowed);
}
