// Which overloads could take the same call. Generated stubs have hundreds, told apart by one parameter:
//
//     def client(service: Literal["s3"]) -> S3Client
//     def client(service: Literal["sqs"]) -> SqsClient
//
// Comparing each with each takes quadratic time. So they are filed under the literals and classes of that parameter,
// and an overload is compared only with those filed under the same value, a base or a subclass.

import { isNativeInteger } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { isPositional, isRequired } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { CallableType, Instance, LiteralType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";

/** Other classes fit these without deriving from them. */
const PROMOTION_TARGETS: readonly string[] = ["builtins.float", "builtins.complex", "builtins.bytes"];

type Mark = Instance | LiteralType;

/** For each signature, the places of those that it may share a call with, in order. Absent where that could be any. */
export function possibleRivals(
  cx: TypeContext,
  signatures: readonly (CallableType | undefined)[],
): (readonly number[] | undefined)[] {
  const marks = tellingTypes(signatures).map((type) => type && marksOf(cx, type));
  const unmarked = marks.flatMap((each, index) => (each === undefined ? index : []));
  const shelves = new Map<string, number[]>();
  marks.forEach((own, index) => {
    for (const label of own?.flatMap((mark) => labelsOf(cx, mark).filedUnder) ?? []) {
      const shelf = shelves.get(label) ?? [];
      shelves.set(label, shelf);
      shelf.push(index);
    }
  });
  return marks.map((own) => {
    const found = own?.flatMap((mark) => labelsOf(cx, mark).looksUnder).flatMap((label) => shelves.get(label) ?? []);
    return found && [...new Set([...found, ...unmarked])].sort((a, b) => a - b);
  });
}

/** The type of each signature's required parameter at the position where most of them differ. */
function tellingTypes(signatures: readonly (CallableType | undefined)[]): (Type | undefined)[] {
  const typesAt = (position: number): (Type | undefined)[] =>
    signatures.map((signature) => {
      const parameter = signature?.parameters.at(position);
      return parameter && isPositional(parameter) && isRequired(parameter) ? parameter.type : undefined;
    });
  const columns = (signatures[0]?.parameters ?? []).map((_, position) => typesAt(position));
  return columns.reduce(
    (best, column) => (new Set(column).size > new Set(best).size ? column : best),
    signatures.map(() => undefined),
  );
}

/** Absent unless ancestry alone says which types each item overlaps. */
function marksOf(cx: TypeContext, type: Type): Mark[] | undefined {
  const items = unionItems(cx, type);
  const marks = items.filter((item) => item.kind === TypeKind.Instance || item.kind === TypeKind.Literal);
  const isNominal = (cls: ClassHandle): boolean => {
    const { isProtocol, hasAnyBase } = cx.facts.hierarchy(cls);
    const isSpecial =
      PROMOTION_TARGETS.includes(cls.fullName) || isNativeInteger(cls) || cls.module.fullName.startsWith("typing");
    return !isProtocol && !hasAnyBase && !isSpecial;
  };
  return marks.length === items.length && marks.every((mark) => isNominal(classOf(mark))) ? marks : undefined;
}

function classOf(mark: Mark): ClassHandle {
  return mark.kind === TypeKind.Literal ? mark.fallback.cls : mark.cls;
}

/** A literal meets its own value and the classes around its class. A class also meets every literal below it. */
function labelsOf(cx: TypeContext, mark: Mark): Record<"filedUnder" | "looksUnder", string[]> {
  const own = classOf(mark).fullName;
  const ancestors = cx.facts.hierarchy(classOf(mark)).mro.map(({ fullName }) => fullName);
  const each = (kind: string): string[] => ancestors.map((name) => `${kind} ${name}`);
  const around = [...each("class"), `class below ${own}`];
  if (mark.kind === TypeKind.Instance)
    return {
      filedUnder: [`class ${own}`, ...each("class below")],
      looksUnder: [...around, `literal below ${own}`, ...each("literal of")],
    };
  // `True == 1`.
  const value = `value ${typeof mark.value === "boolean" ? Number(mark.value) : mark.value}`;
  return { filedUnder: [value, `literal of ${own}`, ...each("literal below")], looksUnder: [value, ...around] };
}
