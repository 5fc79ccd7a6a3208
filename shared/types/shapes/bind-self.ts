// Turning a function into a bound method.

import { defineQuery } from "../../engine/query";
import { ParameterKind } from "../../syntax/tree";
import type { TypeContext } from "../context";
import { AMBIGUOUS_NEVER, copyCallable, NEVER, overloadedOf, typeOf, withParameters } from "../create";
import { eraseToBound, eraseVariables } from "../erase";
import { Relation } from "../relations/relation";
import { questionAbout } from "../relations/remember";
import { relates } from "../relations/subtype";
import { Bounds, freshBeside } from "../solving/bounds";
import { requireAssignable } from "../solving/fit";
import { solve, valuesWithFreeAs } from "../solving/solve";
import { substituteCallable } from "../substitute";
import type { RelationQuestion } from "../table";
import { includesVariable, mentionedVariables } from "../traverse";
import type { CallableType, FunctionLike, Type, TypeVariable } from "../type";
import { TypeFlags, TypeKind } from "../type";
import { properType } from "./aliases";
import { constructedType, isClassObject, isPositional, isStarred } from "./signatures";

/**
 * Drops the first parameter, after solving the type variables in its annotation from the receiver. Overloads whose
 * `self` cannot take the receiver are dropped, unless that would leave none.
 */
export function bindSelf(
  cx: TypeContext,
  method: FunctionLike,
  receiver: Type | undefined,
  isClassMethod = false,
): FunctionLike {
  if (method.kind === TypeKind.Callable) return bindSignature(cx, method, receiver, isClassMethod);
  const usable = receiver && method.items.filter((item) => acceptsReceiver(cx, item, receiver, isClassMethod));
  const items = usable === undefined || usable.length === 0 ? method.items : usable;
  return overloadedOf(items.map((item) => bindSignature(cx, item, receiver, isClassMethod)));
}

/** Whether the method's first parameter can take the receiver, for some value of its type variables. */
export function acceptsReceiver(cx: TypeContext, method: CallableType, receiver: Type, isClassMethod = false): boolean {
  const first = method.parameters[0];
  if (first === undefined) return false;
  if (!isPositional(first)) return first.kind === ParameterKind.Star;
  const declared = properType(cx, first.type);
  if (declared.kind === TypeKind.ParamSpec) return true;
  const actual = isClassMethod ? asClassObject(cx, receiver) : receiver;
  let mode = Relation.FreeParameterNames;
  // An erased list of types or parameters is only a supertype of the real one, so it cannot match invariantly.
  if (mentionedVariables(declared).some((variable) => variable.kind !== TypeKind.TypeVar))
    mode |= Relation.CovariantArguments;
  return relates(cx, actual, eraseVariables(cx, eraseToBound(cx, declared)), mode);
}

/** A decorator class over a ParamSpec may hold a generic function. Its variables are for each call to solve. */
function variablesToSolveIn(self: Type): TypeVariable[] {
  const held =
    self.kind === TypeKind.Instance
      ? self.args.flatMap((arg) => (arg.kind === TypeKind.Parameters ? arg.variables : []))
      : [];
  return mentionedVariables(self).filter((variable) => !includesVariable(held, variable));
}

function asClassObject(cx: TypeContext, receiver: Type): Type {
  const proper = properType(cx, receiver);
  return proper.kind === TypeKind.TypeOf || isClassObject(proper) ? proper : typeOf(proper);
}

function bindSignature(
  cx: TypeContext,
  method: CallableType,
  receiver: Type | undefined,
  isClassMethod: boolean,
): CallableType {
  const first = method.parameters[0];
  if (first === undefined || isStarred(first)) return method;
  const bound = withParameters(method, method.parameters.slice(1), true);
  if (method.variables.length === 0 || !(first.type.flags & TypeFlags.HasTypeVariable)) return bound;
  const mentioned = variablesToSolveIn(first.type);
  const variables = method.variables.filter((variable) => includesVariable(mentioned, variable));
  if (variables.length === 0) return bound;
  const actual = receiver ?? eraseToBound(cx, first.type);
  const passed = isClassMethod ? asClassObject(cx, actual) : actual;
  const values =
    first.type.kind === TypeKind.TypeVar
      ? [passed]
      : receiverValues(
          questionAbout(
            cx,
            copyCallable(method, { parameters: [first], variables, returns: NEVER }),
            passed,
            Relation.Operation,
          ),
        );
  const substitution = new Map(variables.map((variable, index) => [variable.variableId, values[index] ?? NEVER]));
  const remaining = copyCallable(bound, {
    variables: method.variables.filter((variable) => !variables.includes(variable)),
  });
  return substituteCallable(cx, remaining, substitution);
}

/** The bounds that a receiver gives to the variables in the annotation of `self`. */
export function boundsFromReceiver(cx: TypeContext, method: CallableType, receiver: Type): Bounds {
  const { variables, parameters } = freshBeside(cx, method, receiver);
  const bounds = new Bounds(variables);
  // A generic class that is not yet given arguments keeps its parameters, for the call to solve.
  const made = parameters[0].type.kind === TypeKind.TypeOf ? constructedType(receiver) : undefined;
  requireAssignable(cx, bounds, made === undefined ? receiver : typeOf(made), parameters[0].type);
  return bounds;
}

/** A protocol may be the annotation of `self` in one of its own methods, and matching it binds that method again. */
const receiverValues = defineQuery(
  "~receiver",
  ({ cx, left, right }: RelationQuestion): readonly (Type | undefined)[] => {
    const bounds = boundsFromReceiver(cx, left as CallableType, right);
    const values = valuesWithFreeAs(cx, solve(cx, bounds), AMBIGUOUS_NEVER);
    return bounds.unknowns.map(({ variable }) => values.get(variable.variableId));
  },
  { onCycle: () => [] },
);
