// Makes the result of a call generic in the variables that were left free: `logged(first)` is as generic as `first` was.
//
// A type can be generic in a variable only at a signature whose parameters mention it. So `Callable[[T], list[T]]` with
// a free `T` becomes `def [T] (T) -> list[T]`. A plain `list[T]` has nowhere to declare it.

import type { ClassHandle } from "../../../types/class-handle";
import type { TypeContext } from "../../../types/context";
import { copyCallable, copyInstance, parametersOf, withParameterType } from "../../../types/create";
import { callbackSignatureOf } from "../../../types/relations/protocols";
import type { ParameterList } from "../../../types/shapes/signatures";
import { includesVariable, isTypeVariable, mapType, mentionedVariables } from "../../../types/traverse";
import type { CallableType, Instance, Type, TypeVariable } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";

interface Declaring {
  readonly cx: TypeContext;
  /** The free variables that no signature around this part has declared. */
  readonly pending: readonly TypeVariable[];
  /** The callback protocols that have been unfolded on the way here. */
  readonly unfolded: readonly ClassHandle[];
  /** Where it is noted that one was met outside any signature. */
  readonly strays: TypeVariable[];
}

/** The called signature, with each free variable declared where it is used. Absent if that can't be done for all. */
export function declareFreeVariables(
  cx: TypeContext,
  called: CallableType,
  free: readonly TypeVariable[],
): CallableType | undefined {
  const declaring: Declaring = { cx, pending: free, unfolded: [], strays: [] };
  const parameters = called.parameters.map((each) => withParameterType(each, declareIn(declaring, each.type)));
  const returns = declareIn(declaring, called.returns);
  return declaring.strays.length > 0 ? undefined : copyCallable(called, { parameters, returns });
}

function declareIn(declaring: Declaring, type: Type): Type {
  const { cx, pending, strays } = declaring;
  return mapType(cx, type, (part) => {
    if (!(part.flags & TypeFlags.HasTypeVariable)) return part;
    if (isTypeVariable(part) && includesVariable(pending, part)) strays.push(part);
    if (part.kind === TypeKind.Instance) return declareInInstance(declaring, part);
    if (part.kind !== TypeKind.Callable) return isTypeVariable(part) ? part : undefined;
    const [list, inside] = declareAt(declaring, part);
    return copyCallable(part, { ...list, returns: declareIn(inside, part.returns) });
  });
}

/** Declares what the parameters mention. Also gives the state for whatever else is in their scope. */
function declareAt(
  declaring: Declaring,
  list: ParameterList,
): [Pick<ParameterList, "parameters" | "variables">, Declaring] {
  const mentioned = list.parameters.flatMap(({ type }) => mentionedVariables(type));
  const own = [
    ...new Set(mentioned.flatMap((each) => declaring.pending.filter((free) => includesVariable([each], free)))),
  ];
  const inside = { ...declaring, pending: declaring.pending.filter((variable) => !own.includes(variable)) };
  const parameters = list.parameters.map((each) => withParameterType(each, declareIn(inside, each.type)));
  return [
    { parameters, variables: [...list.variables.filter((each) => !includesVariable(own, each)), ...own] },
    inside,
  ];
}

/** The value of a class's ParamSpec can declare variables too, and so can a callback protocol, as the signature that it is. */
function declareInInstance(declaring: Declaring, instance: Instance): Type | undefined {
  const value = instance.args.find((argument) => argument.kind === TypeKind.Parameters);
  if (value !== undefined) {
    const [{ parameters, variables }, inside] = declareAt(declaring, value);
    const generic = parametersOf(parameters, { variables, isEllipsis: value.isEllipsis });
    return copyInstance(instance, {
      args: instance.args.map((each) => (each === value ? generic : declareIn(inside, each))),
    });
  }
  const { cx, unfolded } = declaring;
  const call = unfolded.includes(instance.cls) ? undefined : callbackSignatureOf(cx, instance);
  return call && declareIn({ ...declaring, unfolded: [...unfolded, instance.cls] }, call);
}
