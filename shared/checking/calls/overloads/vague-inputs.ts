// An input with `Any` in its type may fit several overloads only because of that `Any`.
//
//     def parse(data: list[str]) -> list[int]
//     def parse(data: list[bytes]) -> list[float]
//     parse(items)                                      where items is a list[Any]: a list[Any]
//
// The call is undecided if the overloads that fit ask different things of such an input, and give different results.
// It then gives only what those results have in common.

import { signatureOf } from "../../../declarations/functions/signature";
import { ScopeKind } from "../../../names/handles";
import { isObjectType } from "../../../types/builtins";
import type { TypeContext } from "../../../types/context";
import { anyType } from "../../../types/create";
import { eraseType, variableExtent } from "../../../types/erase";
import { isEquivalent, isSameType } from "../../../types/relations/subtype";
import { properType } from "../../../types/shapes/aliases";
import { isClassObject } from "../../../types/shapes/signatures";
import { typedDictShape } from "../../../types/shapes/typed-dicts";
import { somePart } from "../../../types/traverse";
import type { CallableType, Type } from "../../../types/type";
import { AnyReason, TypeKind } from "../../../types/type";
import { bindPieces } from "../binding";
import type { CallSite } from "../call-site";

/** An argument, or the receiver of a method. */
export interface VagueInput {
  readonly type: Type;
  /** The types of the parameters that it goes to. */
  askedOfIt(signature: CallableType): Type[];
}

export function vagueInputs(site: CallSite, types: readonly Type[]): VagueInput[] {
  const { c, pieces, settings } = site;
  const inputs: VagueInput[] = [];
  types.forEach((type, source) => {
    if (!isVague(c, type)) return;
    const askedOfIt = ({ parameters }: CallableType): Type[] =>
      bindPieces(pieces, parameters).received.flatMap((received, index) =>
        received.some((piece) => piece.source === source) ? parameters[index].type : [],
      );
    inputs.push({ type, askedOfIt });
  });
  const { receiver } = settings;
  if (c.options.rules.receiverMakesOverloadsAmbiguous && receiver !== undefined && isVague(c, receiver))
    inputs.push({ type: receiver, askedOfIt: declaredSelf });
  return inputs;
}

function declaredSelf({ definition, isBound, constructs }: CallableType): Type[] {
  const isMethod = isBound && constructs === undefined && definition?.kind === ScopeKind.Function;
  return isMethod
    ? signatureOf(definition)
        .parameters.slice(0, 1)
        .map(({ type }) => type)
    : [];
}

/** Whether `Any` is anywhere in the type, also behind a name: in a variable's bound, a TypedDict or an alias. */
function isVague(cx: TypeContext, whole: Type): boolean {
  if ((whole.kind === TypeKind.Instance && whole.args.length === 0) || isClassObject(whole)) return false;
  // What a name stands for may mention that name, even with growing arguments, so each is opened once.
  const opened: unknown[] = [];
  const behind = (name: unknown, parts: () => readonly Type[]): boolean =>
    !opened.includes(name) && opened.push(name) > 0 && parts().some(hasAny);
  const hasAny = (type: Type): boolean => {
    switch (type.kind) {
      case TypeKind.Any:
        return type.reason !== AnyReason.SpecialForm;
      case TypeKind.Instance:
        return type.args.some(hasAny);
      case TypeKind.Callable:
        return hasAny(type.returns) || type.parameters.some((parameter) => hasAny(parameter.type));
      case TypeKind.TypeVar:
        return behind(type, () => [variableExtent(type), ...(type.default ? [type.default] : [])]);
      case TypeKind.Alias:
        return behind(type.alias, () => [properType(cx, type)]) || somePart(type, hasAny);
      case TypeKind.TypedDict: {
        const items = (): Type[] => typedDictShape(cx, type).items.map((item) => item.type);
        return behind(type.ownShape ?? type.fallback.cls, items) || somePart(type, hasAny);
      }
      default:
        return somePart(type, hasAny);
    }
  };
  return hasAny(whole);
}

/** What a call that fits all of `matches` gives. Absent where the first of them is as good as the one meant. */
export function resultIfUndecided(
  cx: TypeContext,
  matches: readonly CallableType[],
  inputs: readonly VagueInput[],
): Type | undefined {
  const resultsOf = (some: readonly CallableType[]): Type[] => some.map(({ returns }) => returns);
  const divides = ({ askedOfIt }: VagueInput): boolean =>
    differ(cx, matches.flatMap(askedOfIt)) &&
    differ(cx, resultsOf(matches.filter((each) => askedOfIt(each).length > 0)));
  const results = resultsOf(matches);
  if (!differ(cx, results) || !inputs.some(divides)) return undefined;
  const unknown = anyType(AnyReason.Derived);
  if (cx.options.rules.ambiguousOverloadIsAny)
    return inputs.every((input) => isTakenWhateverItIs(cx, input, matches[0])) ? undefined : unknown;
  const vaguest = cx.options.rules.vaguestOverloadResultIsKept ? vaguestOf(cx, results) : undefined;
  const classes = results.map((result) => eraseType(cx, result));
  return vaguest ?? (differ(cx, classes) ? unknown : classes[0]);
}

function differ(cx: TypeContext, types: readonly Type[]): boolean {
  return types.some((type) => type !== types[0] && !isSameType(cx, type, types[0]));
}

/** The one result with `Any` in it, if each of the others is that with the `Any` filled in. */
function vaguestOf(cx: TypeContext, results: readonly Type[]): Type | undefined {
  const vague = results.filter((result) => isVague(cx, result));
  const covers =
    vague.length > 0 && !differ(cx, vague) && results.every((result) => isEquivalent(cx, result, vague[0]));
  return covers ? vague[0] : undefined;
}

function isTakenWhateverItIs(cx: TypeContext, { type, askedOfIt }: VagueInput, signature: CallableType): boolean {
  return askedOfIt(signature).every(
    (asked) => asked.kind === TypeKind.Any || isObjectType(asked) || isSameType(cx, type, asked),
  );
}
