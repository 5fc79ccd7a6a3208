import type { Context } from "../declarations/context";
import { contextOf } from "../declarations/context";
import type { LazyMessage, Report, ReportDetails } from "../diagnostics/diagnostic";
import { ignoreReports } from "../diagnostics/diagnostic";
import type { Scope, SymbolHandle } from "../names/handles";
import type { Options } from "../project/options";
import type { Expression, FunctionDef, LambdaExpr, Statement } from "../syntax/tree";
import type { Span } from "../text/span";
import type { Inquiry } from "../types/context";
import type { Substitution } from "../types/substitute";
import type { CallableType, Type } from "../types/type";
import type { CallState } from "./calls/evaluation";
import { createCallState } from "./calls/evaluation";
import type { Flow } from "./flow/flow";
import { createFlow } from "./flow/flow";

/** Lets the editor watch a pass, and put the insight view's types where the verdict view has `Any`. */
export interface PassObserver {
  /** It wants to learn what a function returns, so a missing annotation must not make `[1]` a `list[Any]`. */
  readonly infersReturns?: boolean;
  /** Sees each expression, perhaps several times; the last is the one that counts. Returns the type to go on with. */
  expression(checker: Checker, node: Expression, type: Type, expected: Type | undefined): Type;
  /** Sees each name or attribute that is assigned to, with the type that it then has. */
  assigned(checker: Checker, target: Expression, type: Type): void;
  /** Sees each parameter as its function is entered. Returns the type that it has in the body. */
  parameter(checker: Checker, symbol: SymbolHandle, type: Type): Type;
  /** Sees the signature that a call resolved to, with its type variables solved. */
  called(checker: Checker, node: Span, signature: CallableType): void;
  /** Sees the first statement of each stretch that can't be reached. */
  unreachable(checker: Checker, statement: Statement): void;
}

/** The function or lambda whose body is being checked. */
export interface FunctionFrame {
  readonly scope: Scope;
  readonly node: FunctionDef | LambdaExpr;
  /** As declared, so without the `Coroutine` of an `async def`. */
  readonly returns: Type;
  readonly isGenerator: boolean;
  readonly isAsync: boolean;
  /** False in an unannotated function, unless `check_untyped_defs` is on. */
  readonly isChecked: boolean;
  readonly isAnnotated: boolean;
  readonly outer: FunctionFrame | undefined;
}

/** The state of one forward pass over a target. */
export interface Checker extends Context {
  scope: Scope;
  frame: FunctionFrame | undefined;
  flow: Flow;
  readonly calls: CallState;
  /** Where diagnostics go. `capture` and `silently` swap it for a while. */
  report: Report;
  /** The parameters, and the unannotated variables, that this pass has given a type so far. */
  readonly inferred: Map<SymbolHandle, Type>;
  /** In a body that is checked once for each value of a restricted type variable, the values of this round. */
  substitution: Substitution | undefined;
  /** In a pass that only works out a variable's type, the statements to run. No rule needs checking then. */
  readonly slice: ReadonlySet<Statement> | undefined;
  /** The functions that are targets of their own and whose `def` this pass reached. */
  reachedTargets: Set<Scope> | undefined;
  readonly observer: PassObserver | undefined;
}

export interface PassSettings {
  readonly report?: Report;
  readonly slice?: ReadonlySet<Statement>;
  readonly observer?: PassObserver;
  /** Replaces the module's own, as when the editor looks inside unannotated functions. */
  readonly options?: Options;
  /** For reading a member on behalf of a comparison of types. */
  readonly inquiry?: Inquiry;
}

export function createChecker(scope: Scope, settings: PassSettings = {}): Checker {
  const context = contextOf(scope.module);
  return {
    program: context.program,
    options: settings.options ?? context.options,
    facts: context.facts,
    inquiry: settings.inquiry,
    inference: context.inference,
    module: context.module,
    scope,
    frame: undefined,
    flow: createFlow(),
    calls: createCallState(),
    report: settings.report ?? ignoreReports,
    inferred: new Map(),
    substitution: undefined,
    slice: settings.slice,
    reachedTargets: undefined,
    observer: settings.observer,
  };
}

export interface CapturedReport {
  readonly at: Span;
  readonly message: LazyMessage;
  readonly details: ReportDetails | undefined;
}

export interface Captured<Value> {
  readonly value: Value;
  readonly reports: readonly CapturedReport[];
  /** Whether there is an error among them. A message that is yet to be built counts as one, so pass notes built. */
  readonly failed: boolean;
}

/** Runs `work` and holds back what it reports, without building the messages. */
export function capture<Value>(checker: Checker, work: () => Value): Captured<Value> {
  const outer = checker.report;
  const reports: CapturedReport[] = [];
  let failed = false;
  checker.report = (at, message, details): void => {
    failed ||= typeof message === "function" || message.severity === "error";
    reports.push({ at, message, details });
  };
  try {
    const value = work();
    return { value, reports, failed };
  } finally {
    checker.report = outer;
  }
}

export function replay(checker: Checker, reports: readonly CapturedReport[]): void {
  for (const { at, message, details } of reports) checker.report(at, message, details);
}

export function silently<Value>(checker: Checker, work: () => Value): Value {
  const outer = checker.report;
  checker.report = ignoreReports;
  try {
    return work();
  } finally {
    checker.report = outer;
  }
}

export function inScope<Value>(checker: Checker, scope: Scope, work: () => Value): Value {
  const outer = checker.scope;
  checker.scope = scope;
  try {
    return work();
  } finally {
    checker.scope = outer;
  }
}
