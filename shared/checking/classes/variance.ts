// A variable that is declared covariant or contravariant may only stand in positions of that variance. mypy checks
// a base's own arguments. The specification also asks it of nested positions, ParamSpecs and TypeVarTuples.

import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { varianceAgainstBase, varianceInMethod } from "../../diagnostics/messages/classes";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { copyCallable, copyInstance, SPECIAL_ANY } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import type { CallableType, Instance, Type, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind, Variance } from "../../types/type";
import type { Checker } from "../checker";

export function varianceName(variance: Variance): string {
  if (variance === Variance.Covariant) return "covariant";
  return variance === Variance.Contravariant ? "contravariant" : "invariant";
}

function isDirectional(variance: Variance): boolean {
  return variance === Variance.Covariant || variance === Variance.Contravariant;
}

function composedVariance(outer: Variance, inner: Variance): Variance {
  if (!isDirectional(outer) || !isDirectional(inner)) return Variance.Invariant;
  return outer === inner ? Variance.Covariant : Variance.Contravariant;
}

interface MisplacedVariable {
  readonly variable: TypeVariable;
  readonly position: Variance;
}

/** The variables in a type that stand against their declared variance, when the type itself is at `position`. */
function misplacedVariables(cx: TypeContext, type: Type, position: Variance): MisplacedVariable[] {
  if ((type.flags & TypeFlags.HasTypeVariable) === 0) return [];
  const within = (part: Type, inner = Variance.Covariant): MisplacedVariable[] =>
    misplacedVariables(cx, part, composedVariance(position, inner));
  switch (type.kind) {
    case TypeKind.TypeVar:
    case TypeKind.ParamSpec:
    case TypeKind.TypeVarTuple:
      return isDirectional(type.variance) && type.variance !== position ? [{ variable: type, position }] : [];
    case TypeKind.Instance:
      if (classTypeParameters(type.cls).length !== type.args.length) return [];
      return type.args.flatMap((argument, index) => within(argument, cx.facts.variance(type.cls, index)));
    case TypeKind.Union:
    case TypeKind.Tuple:
      return type.items.flatMap((item) => within(item));
    case TypeKind.Unpack:
    case TypeKind.TypeOf:
      return within(type.item);
    case TypeKind.Callable:
      return [
        ...type.parameters.flatMap((parameter) => within(parameter.type, Variance.Contravariant)),
        ...within(type.returns),
      ];
    default:
      return [];
  }
}

export function checkVarianceAgainstBase(c: Checker, base: Instance, at: Span): void {
  // mypy looks only at an argument that is a variable by itself.
  const isJudged = (argument: Type): boolean =>
    argument.kind === TypeKind.TypeVar || c.options.rules.nestedVarianceInBases;
  const judged = copyInstance(base, { args: base.args.map((each) => (isJudged(each) ? each : SPECIAL_ANY)) });
  for (const { variable, position } of misplacedVariables(c, judged, Variance.Covariant)) {
    c.report(
      at,
      varianceAgainstBase(variable.name, varianceName(variable.variance), base.cls.name, varianceName(position)),
    );
  }
}

/** A class's ParamSpec or TypeVarTuple in one of its methods. */
export function checkVariadicVariance(c: Checker, cls: ClassHandle, signature: CallableType, at: Span): void {
  const method = copyCallable(signature, {
    parameters: signature.parameters.filter(({ type }) => type !== selfTypeOf(c, cls)),
  });
  const misplaced = misplacedVariables(c, method, Variance.Covariant).find(
    ({ variable }) => variable.kind !== TypeKind.TypeVar && variable.owner === cls,
  );
  if (misplaced === undefined) return;
  const { variable, position } = misplaced;
  c.report(at, varianceInMethod(variable.name, varianceName(variable.variance), varianceName(position)));
}
