// The header of a class statement: its type parameters, its bases and its metaclass.

import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  aliasStatementAsBase,
  baseIsAny,
  duplicateBase,
  dynamicBase,
  dynamicMetaclass,
  genericNamedTupleBase,
  inconsistentMro,
  invalidBase,
  invalidMetaclass,
  metaclassConflict,
  metaclassIsAny,
  namedTupleKeyword,
  namedTupleWithOtherBases,
  newTypeAsBase,
  reservedNamedTupleMember,
  severalTupleBases,
  tooManyAncestors,
} from "../../diagnostics/messages/class-declarations";
import { circularDefinition } from "../../diagnostics/messages/type-variables";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import { ReferentKind } from "../../names/handles";
import { resolveDotted } from "../../names/resolve";
import { classSyntax } from "../../names/syntax-access";
import { definitionStart, dottedName, headerOf } from "../../syntax/shapes";
import type { ClassDef, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY } from "../../types/create";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { aliasSyntaxOf } from "../aliases/alias";
import { evaluateBase } from "../classes/bases";
import { classOfScope } from "../classes/handles";
import { classHierarchy, MAX_ANCESTORS } from "../classes/hierarchy";
import {
  conflictingMetaclasses,
  isUsableMetaclass,
  metaclassSyntax,
  namesUnknownMetaclass,
  writtenMetaclass,
} from "../classes/metaclass";
import {
  evaluateNamedTupleFields,
  fieldStatements,
  GENERATED_TUPLE_MEMBERS,
  namedTupleSyntax,
} from "../classes/named-tuple";
import { evaluateTypedDict } from "../classes/typed-dict";
import type { WrittenBase } from "../classes/written-bases";
import { writtenBases } from "../classes/written-bases";
import { findClassVariables } from "../generics/class-parameters";
import { unboundVariableSymbols } from "../generics/scoping";
import { variableShape } from "../generics/type-variable";
import { meaningOf, SymbolMeaning } from "../meaning";
import { headOf, isTypeShaped } from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import { isRejected } from "../type-expressions/site";
import { anyInferredFor } from "../type-expressions/unknown-names";
import { resolveTypeName, resolveTypeSymbol } from "../type-names";
import { checkWrittenAny } from "./any-usage";
import { checkClassCall } from "./defining-call";
import { checkClassBySpecification } from "./specification";
import { checkDefaultOrder, checkTypeParameterList } from "./type-variable";

export function checkClassDeclaration(header: Scope, node: ClassDef, report: Report): void {
  const cls = classOfScope(header);
  const at = headerOf(node);
  const hierarchy = classHierarchy(cls);
  checkTypeParameterList(header, node.typeParameters, at, report);
  checkDefaultOrder(findClassVariables(header, report), at, report);
  if (hierarchy.isTypedDict) {
    evaluateTypedDict(cls, report);
    return;
  }
  checkMetaclass(cls, header, report);
  const bases = writtenBases(header);
  const types = bases.flatMap((base) => checkBase(header, base, at, report) ?? []);
  checkWrittenAny(types, "A base class", header, at, report);
  if (types.filter((type) => type.kind === TypeKind.Tuple).length > 1) report(at, severalTupleBases());
  if (hierarchy.fault === "cycle") report(at, circularDefinition(cls.name));
  if (hierarchy.fault === "order") report(at, inconsistentMro(cls.name));
  if (hierarchy.fault === "size") report(at, tooManyAncestors(cls.name, MAX_ANCESTORS));
  const repeated = bases.find(
    (base, index) => base.cls !== undefined && bases.findIndex((other) => other.cls === base.cls) < index,
  );
  if (repeated?.cls !== undefined) report(at, duplicateBase(repeated.cls.name));
  if (optionsOf(cls.module).rules.strictGenericClasses) checkClassBySpecification(cls, header, at, report);
  if (hierarchy.definesNamedTuple) checkNamedTupleClass(cls, header, bases, at, report);
}

function checkBase(header: Scope, base: WrittenBase, at: Span, report: Report): Type | undefined {
  const { node, role, cls } = base;
  const scope = header.parent ?? header;
  if (role === "Generic" || role === "Protocol" || role === "NamedTuple") return undefined;
  if (cls?.origin.form === "base-call") {
    const annotations = namedTupleSyntax(cls, ignoreReports).flatMap((field) => field.annotation ?? []);
    if (unboundVariableSymbols(annotations, { scope }, "skip-callables").length > 0)
      report(node, genericNamedTupleBase());
    else checkClassCall(cls, report);
  } else if (
    !isTypeShaped(node, scope) ||
    classSyntax(header).args.some(({ kind, value }) => value === node && kind === ArgumentKind.Star)
  ) {
    report(node, dynamicBase());
    return undefined;
  }
  const named = resolveTypeSymbol(scope, headOf(node), header);
  const meaning = named && meaningOf(named);
  const isVariable = meaning === SymbolMeaning.TypeVariable;
  if (named !== undefined && variableShape(named)?.form === "TypeVarTuple") return evaluateBase(header, base, report);
  const type = isVariable ? ERROR_ANY : evaluateBase(header, base, report);
  const name = dottedName(headOf(node)) ?? cls?.name ?? "";
  const isAny =
    role === "any" || (meaning === SymbolMeaning.Variable && type.kind === TypeKind.Any && !isRejected(type));
  if ((role === "invalid" && !isAny) || type.kind === TypeKind.TypeOf) report(node, invalidBase(name));
  else if (named && meaning === SymbolMeaning.Alias && aliasSyntaxOf(named)?.form === "statement")
    report(node, aliasStatementAsBase(name));
  if (isAny && optionsOf(header.module).disallowSubclassingAny) report(node, baseIsAny(name));
  if (cls !== undefined && classHierarchy(cls).isNewType) report(at, newTypeAsBase(cls.name));
  return type;
}

function checkMetaclass(cls: ClassHandle, header: Scope, report: Report): void {
  const conflict = conflictingMetaclasses(cls);
  if (conflict !== undefined)
    report(headerOf(classSyntax(header)), metaclassConflict(conflict[0].name, conflict[1].name));
  const node = metaclassSyntax(cls);
  if (node === undefined) return;
  const name = dottedName(node);
  const metaclass = writtenMetaclass(cls);
  if (name === undefined) {
    report(node, dynamicMetaclass());
  } else if (isMissingFromModule(node, header.parent ?? header)) {
    evaluateType(node, { scope: header.parent ?? header, report });
  } else if (!namesUnknownMetaclass(cls) && !holdsInferredAny(node, header, report)) {
    if (metaclass === undefined || !isUsableMetaclass(metaclass)) report(node, invalidMetaclass(name));
  } else if (
    optionsOf(cls.module).disallowSubclassingAny &&
    resolveTypeName(header.parent ?? header, node) !== undefined
  ) {
    report(node, metaclassIsAny(name));
  }
}

function isMissingFromModule(node: Expression, scope: Scope): boolean {
  if (node.kind !== NodeKind.Attribute || resolveDotted(scope, node.value)?.kind !== ReferentKind.Module) return false;
  return resolveTypeName(scope, node) === undefined;
}

const RESERVED_BY_NAMED_TUPLES: readonly string[] = ["__init__", "__slots__", "__getnewargs__"];

function checkNamedTupleClass(
  cls: ClassHandle,
  header: Scope,
  bases: readonly WrittenBase[],
  at: Span,
  report: Report,
): void {
  if (bases.some(({ role }) => role !== "NamedTuple" && role !== "Generic")) report(at, namedTupleWithOtherBases());
  for (const { name } of classSyntax(header).args) if (name !== undefined) report(at, namedTupleKeyword(name.id));
  evaluateNamedTupleFields(cls, report);
  for (const statement of fieldStatements(header)) {
    if (statement.kind !== NodeKind.FunctionDef) continue;
    const name = statement.name.id;
    const isReserved =
      RESERVED_BY_NAMED_TUPLES.includes(name) || (GENERATED_TUPLE_MEMBERS.includes(name) && name !== "__match_args__");
    if (isReserved)
      report({ start: definitionStart(statement), end: statement.name.end }, reservedNamedTupleMember(name));
  }
}

function holdsInferredAny(node: Expression, header: Scope, report: Report): boolean {
  const scope = header.parent ?? header;
  const symbol = resolveTypeSymbol(scope, node);
  return (
    symbol !== undefined &&
    meaningOf(symbol) === SymbolMeaning.Variable &&
    anyInferredFor(symbol, { scope, report }) !== undefined
  );
}
