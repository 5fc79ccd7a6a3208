// The rules for a run of overloads. Each `def` is a target of its own and reports only at its own lines: the first
// speaks for the run as a whole, an overload for its conflicts with others, and the implementation for its fit.

import { constructorType } from "../../declarations/classes/constructor";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import type { FunctionInfo } from "../../declarations/functions/function-info";
import type { LazyMessage } from "../../diagnostics/diagnostic";
import {
  implementationInStub,
  implementationNotLast,
  implementationParameters,
  implementationReturn,
  implementationVariables,
  loneOverload,
  misplacedOverloadMark,
  overloadIsProperty,
  overloadNeverMatches,
  overloadNotCallable,
  overloadsDisagree,
  overloadsNeedImplementation,
  overloadsOverlap,
  tooManyOverloadsToCompare,
} from "../../diagnostics/messages/functions";
import { defineQuery } from "../../engine/query";
import type { Scope } from "../../names/handles";
import { functionSyntax } from "../../names/syntax-access";
import type { Options } from "../../project/options";
import { headerOf } from "../../syntax/shapes";
import { copyCallable, parameterOf } from "../../types/create";
import { showPair, showType } from "../../types/printing/show";
import { takesCallsOf } from "../../types/relations/signatures";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { isPositional } from "../../types/shapes/signatures";
import { fit } from "../../types/solving/fit";
import { fitParameters, resultsOf } from "../../types/solving/fit-functions";
import { specialize } from "../../types/solving/instantiate";
import { substituteCallable } from "../../types/substitute";
import { freeVariables } from "../../types/traverse";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { createChecker } from "../checker";
import { memberThrough } from "../members/instance";
import { decoratedType } from "./decorators";
import { possibleRivals } from "./overload-index";
import { overloadsConflict, shadowsOverload } from "./overload-overlap";
import type { Definition, DefinitionSite } from "./site";
import { definitionSite, firstLineOf } from "./site";

/** Under `overlapCheckIsLimited`, overloads further apart than this are not compared. */
const OVERLAP_REACH = 50;

export function checkOverloadDefinition(c: Checker, site: DefinitionSite): void {
  const { run, node, name, info } = site;
  if (site.index === 0) checkRunAsWhole(c, site);
  checkStaysCallable(c, site);
  if (info.isOverload) {
    if (info.isProperty && run.length > 1) c.report(firstLineOf(node), overloadIsProperty());
    checkMarksOnOverload(c, site);
    checkAgainstOtherOverloads(c, site);
  } else if (c.module.isStub) c.report(firstLineOf(node), implementationInStub(name));
  else if (site.index < run.length - 1) c.report(firstLineOf(node), implementationNotLast(name));
  else checkImplementation(c, site);
}

function overloadsOf(site: DefinitionSite): readonly Definition[] {
  return site.run.filter((item) => item.info.isOverload);
}

export function implementationOf(site: DefinitionSite): Definition | undefined {
  const last = site.run[site.run.length - 1];
  return last.info.isOverload || last.scope.module.isStub ? undefined : last;
}

function checkRunAsWhole(c: Checker, site: DefinitionSite): void {
  const { run, name, cls } = site;
  const at = firstLineOf(site.node);
  const overloads = overloadsOf(site);
  if (overloads.length === 1) c.report(at, loneOverload(name));
  if (overloads.length >= OVERLAP_REACH && c.options.rules.overlapCheckIsLimited)
    c.report(at, tooManyOverloadsToCompare(name, OVERLAP_REACH));
  const abstractCount = overloads.filter((item) => item.info.isAbstract).length;
  const needsNoBody =
    c.module.isStub ||
    (c.options.rules.checkerOnlyOverloads && site.declaration?.isCheckerOnly) ||
    abstractCount === overloads.length ||
    (cls !== undefined && classHierarchy(cls).isProtocol);
  if (run.length > 1 && overloads.length === run.length && !needsNoBody) {
    c.report(at, overloadsNeedImplementation(name));
  }
  if (abstractCount > 0 && abstractCount < overloads.length) c.report(at, overloadsDisagree(name, "abstractmethod"));
  const differ = (has: (info: FunctionInfo) => boolean): boolean =>
    run.some((item) => has(item.info) !== has(site.info));
  if (differ((info) => info.isClassMethod)) c.report(at, overloadsDisagree(name, "classmethod"));
  else if (differ((info) => info.isStatic)) c.report(at, overloadsDisagree(name, "staticmethod"));
}

/** @final goes on the implementation, or on the first overload if there is none. So does @override, by the specification. */
function checkMarksOnOverload(c: Checker, site: DefinitionSite): void {
  const followsSpec = c.options.rules.marksOnFirstOverload;
  const goesFirst = c.module.isStub || (followsSpec && implementationOf(site) === undefined);
  if (goesFirst && site.index === 0) return;
  const isFirstWith = (has: (info: FunctionInfo) => boolean): boolean =>
    site.run.findIndex((item, index) => has(item.info) && !(goesFirst && index === 0)) === site.index;
  const at = followsSpec ? headerOf(site.node) : firstLineOf(site.node);
  if (site.info.isFinal && isFirstWith((info) => info.isFinal)) c.report(at, misplacedOverloadMark("final", goesFirst));
  if (followsSpec && site.info.isOverride && isFirstWith((info) => info.isOverride))
    c.report(at, misplacedOverloadMark("override", goesFirst));
}

function checkStaysCallable(c: Checker, site: DefinitionSite): void {
  const type = properType(c, decoratedType(site.scope));
  if (type.kind !== TypeKind.Instance || findMember(type.cls, "__call__")) return;
  if (!classHierarchy(type.cls).hasAnyBase)
    c.report(firstLineOf(site.node), overloadNotCallable(site.name, showType(c, type)));
}

/** The signature that callers see, where the decorators leave a single one. */
function calledSignature(c: Checker, { scope }: Definition): CallableType | undefined {
  let type = properType(c, decoratedType(scope));
  if (type.kind === TypeKind.TypeOf && type.item.kind === TypeKind.Instance) {
    type = properType(c, constructorType(type.item.cls));
  } else if (type.kind === TypeKind.Instance) {
    const call = findMember(type.cls, "__call__");
    if (call !== undefined) type = properType(c, memberThrough(c, call, type));
  }
  return type.kind === TypeKind.Callable ? type : undefined;
}

/** From this many, an index repays its cost. */
const INDEXED_OVERLOADS = 16;

interface Rivalry {
  /** Its place among the overloads of its name. */
  readonly position: number;
  readonly signature: CallableType | undefined;
  /** The places of those that it may share a call with. Absent where that could be any. */
  readonly rivals: readonly number[] | undefined;
}

function rivalriesOf(c: Checker, site: DefinitionSite): Rivalry[] {
  const signatures = site.run.map((item) => (item.info.isOverload ? calledSignature(c, item) : undefined));
  const rivals = signatures.length >= INDEXED_OVERLOADS ? possibleRivals(c, signatures) : [];
  let count = 0;
  return site.run.map(({ info }, index) => ({
    position: info.isOverload ? count++ : -1,
    signature: signatures[index],
    rivals: rivals.at(index),
  }));
}

/** One entry for each definition in the run that starts with `first`. */
const rivalriesInRun = defineQuery("overload rivals", (first: Scope): readonly Rivalry[] =>
  rivalriesOf(createChecker(first.parent ?? first), definitionSite(first, functionSyntax(first))),
);

function checkAgainstOtherOverloads(c: Checker, site: DefinitionSite): void {
  const all = site.run.length >= INDEXED_OVERLOADS ? rivalriesInRun(site.run[0].scope) : rivalriesOf(c, site);
  const { position, signature: own, rivals } = all[site.index];
  if (own === undefined) return;
  const at = headerOf(site.node);
  const reach = c.options.rules.overlapCheckIsLimited ? OVERLAP_REACH : all.length;
  const others = (rivals?.map((index) => all[index]) ?? all).filter(
    (other) => Math.abs(other.position - position) <= reach,
  );
  const shadowing = others.find(
    (other) => other.position < position && other.signature && shadowsOverload(c, other.signature, own),
  );
  if (shadowing !== undefined) c.report(at, overloadNeverMatches(position + 1, shadowing.position + 1));
  // `__get__` is overloaded on None against any instance, and Python never passes None as the instance.
  if (site.name === "__get__" && site.cls !== undefined) return;
  // At run time None is never an int, whatever the options say.
  const strict = c.options.strictOptional ? c : { ...c, options: withStrictOptional(c.options) };
  for (const { position: place, signature: other } of others) {
    if (place <= position || other === undefined) continue;
    if (!overloadsConflict(strict, own, other, site.cls) || shadowsOverload(c, own, other)) continue;
    c.report(at, overloadsOverlap(position + 1, place + 1, ...showPair(c, own.returns, other.returns)));
  }
}

function withStrictOptional(options: Options): Options {
  return { ...options, strictOptional: true };
}

function checkImplementation(c: Checker, site: DefinitionSite): void {
  const general = calledSignature(c, site);
  if (general === undefined || general.isUnannotated) return;
  overloadsOf(site).forEach((item, index) => {
    const overload = calledSignature(c, item);
    if (overload === undefined) return;
    const problems = implementationProblems(c, site, general, overload, index + 1);
    if (problems.length === 0) return;
    const isSolvable =
      hasBareChoice(general) &&
      implementationProblems(c, site, withNamesakesOf(c, overload, general), overload, index + 1).length === 0;
    if (!isSolvable) for (const problem of problems) c.report(firstLineOf(site.node), problem);
  });
}

/** Whether a parameter is like `Awaitable[T] | U`, where a bare variable could stand for any other item too. */
function hasBareChoice({ parameters }: CallableType): boolean {
  return parameters.some(({ type }) => {
    const generic = type.kind === TypeKind.Union ? type.items.filter((item) => freeVariables(item).length > 0) : [];
    return generic.length > 1 && generic.some((item) => item.kind === TypeKind.TypeVar);
  });
}

/** Where solving can't choose, a variable is taken for the overload's of the same name. */
function withNamesakesOf(c: Checker, overload: CallableType, general: CallableType): CallableType {
  const substitution = new Map<number, Type>();
  for (const { name, kind, variableId } of general.variables) {
    const namesake = overload.variables.find((variable) => variable.name === name && variable.kind === kind);
    if (namesake !== undefined) substitution.set(variableId, namesake);
  }
  const variables = general.variables.filter((variable) => !substitution.has(variable.variableId));
  return substituteCallable(c, copyCallable(general, { variables }), substitution);
}

function implementationProblems(
  c: Checker,
  site: DefinitionSite,
  general: CallableType,
  overload: CallableType,
  position: number,
): LazyMessage[] {
  // The implementation takes whatever the overload takes, and may return whatever it returns.
  const specific = specialize(c, general, overload, (fitting, own, other) => {
    fitParameters(fitting, own, other);
    const [result, declared] = resultsOf(other, own);
    fit(fitting, result, itemOfSameClass(declared, result) ?? declared);
  });
  if (specific === undefined) return [implementationVariables(position)];
  const problems: LazyMessage[] = [];
  const isCompatible = (a: Type, b: Type): boolean => isSubtype(c, a, b);
  const called = site.cls === undefined ? specific : withSelfOf(overload, specific);
  if (!takesCallsOf(c, called, overload)) {
    problems.push(() => implementationParameters(position, showType(c, overload)));
  }
  if (!isCompatible(overload.returns, specific.returns) && !isCompatible(specific.returns, overload.returns)) {
    problems.push(() => implementationReturn(position, ...showPair(c, specific.returns, overload.returns)));
  }
  return problems;
}

/** In `-> Actor[P, R] | Callable`, the first item is the one meant for an overload's `Actor`, though both take it. */
function itemOfSameClass(declared: Type, result: Type): Type | undefined {
  if (declared.kind !== TypeKind.Union || result.kind !== TypeKind.Instance) return undefined;
  const items = declared.items.filter((item) => item.kind === TypeKind.Instance && item.cls === result.cls);
  return items.length === 1 ? items[0] : undefined;
}

/** An overload may restrict `self`, and the implementation need not repeat that. */
function withSelfOf(overload: CallableType, implementation: CallableType): CallableType {
  const [self, ...rest] = implementation.parameters;
  const type = overload.parameters.at(0)?.type;
  if (self === undefined || !isPositional(self) || type === undefined) return implementation;
  return copyCallable(implementation, {
    parameters: [parameterOf(self.kind, self.name, type, self.hasDefault), ...rest],
  });
}
