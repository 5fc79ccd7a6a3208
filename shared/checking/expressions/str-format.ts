// `"...".format(...)`: each field must have an argument of a type that its specification takes, and each argument a field.

import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember, memberType } from "../../declarations/classes/members";
import {
  formatNeedsOneCharacter,
  formatValueMismatch,
  formatValueMissing,
  formatValueUnused,
  invalidFormatTemplate,
  numericFormatFlags,
  unknownFormatConversion,
  unknownFormatSpec,
} from "../../diagnostics/messages/formatting";
import type { Argument, CallExpr, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom, intType, namedInstance, strType } from "../../types/builtins";
import { ERROR_ANY, NONE, SPECIAL_ANY, unionOf } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { literalsOf } from "../../types/shapes/literals";
import { unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { recordedType } from "../flow/flow";
import { accessMember } from "../members/access";
import { expectSubtype } from "./expression";
import { checkNotBytes } from "./f-strings";
import type { FormatField } from "./format-fields";
import { parseFormatAccessors, parseFormatTemplate } from "./format-fields";
import { stringLiteralsOf } from "./literals";
import { overridesSpecialMethod } from "./strict-equality";
import { checkSubscriptOf } from "./subscripts";

/** The call has been checked, so the types of its receiver and arguments are on record. */
export function checkStrFormatCall(c: Checker, node: CallExpr): void {
  const template = node.callee.kind === NodeKind.Attribute ? templateOf(c, node.callee.value) : undefined;
  if (template === undefined) return;
  const parsed = parseFormatTemplate(template);
  if ("problem" in parsed) {
    c.report(node, invalidFormatTemplate(parsed.problem));
    return;
  }
  const used = new Set<Argument>();
  for (const field of parsed.fields) {
    const argument = argumentFor(node, field.argument);
    if (argument === undefined) c.report(node, formatValueMissing(field.argument));
    else used.add(argument);
    checkField(c, node, field, argument);
  }
  const isExplicit = ({ kind }: Argument): boolean => kind === ArgumentKind.Positional || kind === ArgumentKind.Keyword;
  if (used.size < node.args.filter(isExplicit).length) c.report(node, formatValueUnused());
}

function templateOf(c: Checker, receiver: Expression): string | undefined {
  if (receiver.kind === NodeKind.Str) return receiver.value;
  const literals = literalsOf(c, recordedType(c, receiver) ?? NONE);
  if (literals?.length !== 1) return undefined;
  const [{ value, fallback }] = literals;
  if (typeof value !== "string" || !derivesFrom(c, fallback.cls, "builtins.str")) return undefined;
  if (!classHierarchy(fallback.cls).isEnum) return value;
  const member = findMember(fallback.cls, value);
  const values = member && stringLiteralsOf(c, memberType(member) ?? NONE);
  return values?.length === 1 ? values[0] : undefined;
}

function argumentFor({ args }: CallExpr, name: string): Argument | undefined {
  if (!/^\d+$/.test(name)) {
    return (
      args.find((argument) => argument.name?.id === name) ?? args.find(({ kind }) => kind === ArgumentKind.DoubleStar)
    );
  }
  const positional = args.filter(({ kind }) => kind === ArgumentKind.Positional);
  return positional[Number(name)] ?? args.find(({ kind }) => kind === ArgumentKind.Star);
}

function valueTypeOfArgument(c: Checker, argument: Argument | undefined): Type {
  const type = properType(c, (argument && recordedType(c, argument.value)) ?? ERROR_ANY);
  if (argument?.kind !== ArgumentKind.Star && argument?.kind !== ArgumentKind.DoubleStar) return type;
  const isMapping = argument.kind === ArgumentKind.DoubleStar;
  const base = isMapping ? "typing.Mapping" : "typing.Sequence";
  if (type.kind !== TypeKind.Instance || !derivesFrom(c, type.cls, base)) return SPECIAL_ANY;
  return mapToBase(c, type, namedClass(c.program, base)).args[isMapping ? 1 : 0];
}

function typeAfterAccessors(c: Checker, at: CallExpr, field: FormatField, start: Type): Type {
  const accessors = parseFormatAccessors(field.accessors);
  if (accessors === undefined) {
    c.report(at, invalidFormatTemplate(`"${field.accessors}" is not a run of attributes and indexes`));
    return ERROR_ANY;
  }
  const span = { start: at.start, end: at.end };
  return accessors.reduce((type, accessor) => {
    if ("attribute" in accessor) return accessMember(c, type, accessor.attribute, at);
    const { key } = accessor;
    const index: Expression = /^\d+$/.test(key)
      ? { kind: NodeKind.Int, ...span, value: Number(key) }
      : { kind: NodeKind.Str, ...span, value: key };
    return checkSubscriptOf(c, type, { kind: NodeKind.Subscript, ...span, value: at, index });
  }, start);
}

const STANDARD_SPEC = /^(?:.?[<>=^])?([+-]?#?0?)\d*[_,]?(?:\.\d+)?(.?)$/su;

function checkField(c: Checker, at: CallExpr, field: FormatField, argument: Argument | undefined): void {
  const { conversion, spec } = field;
  const value = typeAfterAccessors(c, at, field, valueTypeOfArgument(c, argument));
  if (conversion !== undefined && !"rsa".includes(conversion)) c.report(at, unknownFormatConversion(`!${conversion}`));
  // A class with its own `__format__` may take any specification.
  const items = unionItems(c, conversion === undefined ? value : strType(c));
  const plain = items.filter((item) => !overridesSpecialMethod(c, item, "__format__"));
  const match = /[{}]/.test(spec) ? ["", "", ""] : STANDARD_SPEC.exec(spec);
  if (match === null) {
    if (plain.length > 0) c.report(at, unknownFormatSpec(spec));
    return;
  }
  const [, flags, presentation] = match;
  if (!/^[bcdeEfFgGnosxX%]?$/.test(presentation)) {
    if (plain.length > 0) c.report(at, unknownFormatConversion(presentation));
    return;
  }
  for (const item of plain) checkFormattedValue(c, at, item, flags, presentation);
  const text = argument?.value;
  if (presentation === "c" && text?.kind === NodeKind.Str && [...text.value].length !== 1)
    c.report(at, formatNeedsOneCharacter());
}

function checkFormattedValue(c: Checker, at: Span, type: Type, flags: string, presentation: string): void {
  const number = unionOf([intType(c), namedInstance(c, "builtins.float")]);
  if (presentation === "" || presentation === "s") checkNotBytes(c, type, at);
  else {
    const wanted =
      presentation === "c" ? unionOf([intType(c), strType(c)]) : "bdoxX".includes(presentation) ? intType(c) : number;
    expectSubtype(c, type, wanted, at, (actual, expected) => formatValueMismatch(presentation, actual, expected));
  }
  const isNumeric = presentation === "" ? isSubtype(c, type, number) : !"sc".includes(presentation);
  if (flags !== "" && !isNumeric) c.report(at, numericFormatFlags(flags));
}
