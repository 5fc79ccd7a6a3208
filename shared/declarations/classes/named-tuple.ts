// Named tuples: `class P(NamedTuple)`, `NamedTuple("P", [...])` and `namedtuple("P", ...)`.

import type { Message, Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  defaultsNeedDisplay,
  definingCallArguments,
  definingCallNeedsName,
  fieldNeedsDefault,
  fieldsNeedDisplay,
  invalidFieldName,
  invalidNamedTupleStatement,
  malformedField,
  renameNeedsBoolean,
  tooManyFieldDefaults,
} from "../../diagnostics/messages/class-declarations";
import { defineQuery } from "../../engine/query";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import { forEachLiveBlock, staticTruth } from "../../names/static-conditions";
import { classBodyOf } from "../../names/syntax-access";
import type { Block, Expression, Statement } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { functionFallback, namedInstance, plainTuple, strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import {
  callableOf,
  ERROR_ANY,
  literalOf,
  parameterOf,
  SPECIAL_ANY,
  typeOf,
  UNANNOTATED_ANY,
} from "../../types/create";
import type { CallableType, Parameter, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { contextOf } from "../context";
import { selfVariableOf } from "../generics/class-parameters";
import { definingAssignment, meaningOf, SymbolMeaning } from "../meaning";
import {
  displayItems,
  isTypeShaped,
  keywordValue,
  positionalValues,
  splitFieldNames,
  writtenBoolean,
} from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import { annotationReport } from "../type-expressions/site";
import { resolveTypeSymbol } from "../type-names";
import { variableInfo } from "../variables/variable";
import type { ClassCall, FieldSyntax } from "./handles";
import { classBodySymbol, classCallOf, fieldSiteOf } from "./handles";
import { classHierarchy } from "./hierarchy";
import type { Member } from "./members";
import { MemberKind, synthesizedMember } from "./members";

const PYTHON_KEYWORDS: ReadonlySet<string> = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if import
  in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

/** The fields that the class's own statement or call lists. */
export function namedTupleSyntax(cls: ClassHandle, report: Report): readonly FieldSyntax[] {
  if (cls.origin.form === "statement")
    return classHierarchy(cls).definesNamedTuple ? fieldsOfBody(cls.origin.scope, report) : [];
  const definition = classCallOf(cls);
  return definition?.form === "NamedTuple" || definition?.form === "namedtuple" ? fieldsOfCall(definition, report) : [];
}

/** Whether a statement in a class body does nothing: `pass`, `...` or a docstring. */
function isFillerStatement(statement: Statement): boolean {
  if (statement.kind !== NodeKind.ExpressionStatement) return statement.kind === NodeKind.Pass;
  return statement.value.kind === NodeKind.Ellipsis || statement.value.kind === NodeKind.Str;
}

/** The statements of a class body, with those under a version or platform check that holds. */
export function fieldStatements(scope: Scope): Statement[] {
  const options = optionsOf(scope.module);
  const statements: Statement[] = [];
  const add = (block: Block): void => {
    for (const statement of block) {
      const isStatic =
        statement.kind === NodeKind.If &&
        statement.branches.every(({ test }) => staticTruth(test, options) !== undefined);
      if (isStatic && (options.rules.namedTupleBodies || scope.module.origin !== "user"))
        forEachLiveBlock(statement, options, add);
      else if (!isFillerStatement(statement)) statements.push(statement);
    }
  };
  add(classBodyOf(scope));
  return statements;
}

function fieldsOfBody(scope: Scope, report: Report): FieldSyntax[] {
  const fields: FieldSyntax[] = [];
  for (const statement of fieldStatements(scope)) {
    if (statement.kind === NodeKind.FunctionDef) continue;
    const target =
      statement.kind === NodeKind.Assign && statement.targets.length === 1 ? statement.targets[0] : undefined;
    if (statement.kind !== NodeKind.Assign || target?.kind !== NodeKind.Name) {
      report(statement, invalidNamedTupleStatement());
      continue;
    }
    const { annotation } = statement;
    const hasDefault = statement.value !== undefined;
    if (annotation === undefined && optionsOf(scope.module).rules.namedTupleBodies) continue;
    if (target.id.startsWith("_")) report(statement, invalidFieldName(target.id, "starts with an underscore"));
    if (annotation === undefined || statement.annotationIsComment) report(statement, invalidNamedTupleStatement());
    else if (!hasDefault && fields.some((field) => field.hasDefault)) report(statement, fieldNeedsDefault(target.id));
    fields.push({ name: target.id, annotation, hasDefault, at: statement });
  }
  return fields;
}

function fieldsOfCall({ form, call, scope }: ClassCall, report: Report): FieldSyntax[] {
  const fail = (message: Message): FieldSyntax[] => {
    report(call, message);
    return [];
  };
  const [name, list] = positionalValues(call.args);
  const isTyped = form === "NamedTuple";
  if (list === undefined || (isTyped && call.args.length > 2))
    return fail(definingCallArguments(form, "a name and its fields"));
  if (name.kind !== NodeKind.Str) return fail(definingCallNeedsName(form));
  const words = !isTyped && list.kind === NodeKind.Str ? splitFieldNames(list.value) : undefined;
  const items = displayItems(list);
  if (words === undefined && items === undefined) return fail(fieldsNeedDisplay(form));
  let fields: FieldSyntax[] = (words ?? []).map((word) => ({
    name: word,
    annotation: undefined,
    hasDefault: false,
    at: call,
  }));
  for (const item of items ?? []) {
    const pair = isTyped && item.kind === NodeKind.Tuple && item.items.length === 2 ? item.items : undefined;
    const fieldName = isTyped && pair === undefined ? undefined : constantString(pair?.[0] ?? item, scope);
    if (fieldName === undefined || (pair !== undefined && !isTypeShaped(pair[1], scope))) {
      report(isTyped ? item : call, malformedField(form));
      return [];
    }
    fields.push({ name: fieldName, annotation: pair?.[1], hasDefault: false, at: call });
  }
  fields = checkFieldNames(fields, writtenBoolean(keywordValue(call.args, "rename")) === true, report);
  const defaults = keywordValue(call.args, "defaults");
  const count = displayItems(defaults)?.length;
  if (defaults !== undefined && defaults.kind !== NodeKind.None && count === undefined)
    report(defaults, defaultsNeedDisplay());
  if (count !== undefined && count > fields.length) report(call, tooManyFieldDefaults());
  const rename = keywordValue(call.args, "rename");
  if (rename !== undefined && writtenBoolean(rename) === undefined) report(rename, renameNeedsBoolean());
  return fields.map((field, index) => ({ ...field, hasDefault: index >= fields.length - (count ?? 0) }));
}

/** A string literal, or the name of a `Final` or a `Literal` that holds one. */
export function constantString(node: Expression, scope: Scope): string | undefined {
  if (node.kind === NodeKind.Str) return node.value;
  const symbol = resolveTypeSymbol(scope, node);
  if (symbol === undefined || meaningOf(symbol) !== SymbolMeaning.Variable) return undefined;
  const { declared, isFinal } = variableInfo(symbol);
  if (declared?.kind === TypeKind.Literal && typeof declared.value === "string") return declared.value;
  const value = isFinal ? definingAssignment(symbol)?.value : undefined;
  return value?.kind === NodeKind.Str ? value.value : undefined;
}

function checkFieldNames(fields: readonly FieldSyntax[], renames: boolean, report: Report): FieldSyntax[] {
  const seen = new Set<string>();
  return fields.map((field, index) => {
    const problem = seen.has(field.name) ? "is repeated" : fieldNameProblem(field.name);
    seen.add(field.name);
    if (problem === undefined) return field;
    if (renames) return { ...field, name: `_${index}` };
    report(field.at, invalidFieldName(field.name, problem));
    return field;
  });
}

function fieldNameProblem(name: string): string | undefined {
  if (!/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name)) return "is not an identifier";
  if (name.startsWith("_")) return "starts with an underscore";
  return PYTHON_KEYWORDS.has(name) ? "is a keyword" : undefined;
}

const ownFields = defineQuery(
  "named tuple fields",
  (cls: ClassHandle): readonly { name: string; hasDefault: boolean }[] =>
    namedTupleSyntax(cls, ignoreReports).map(({ name, hasDefault }) => ({ name, hasDefault })),
);

/** The names of the fields, for a named tuple or a subclass of one. */
export function namedTupleFields(cls: ClassHandle): readonly string[] | undefined {
  const definer = classHierarchy(cls).mro.find((base) => classHierarchy(base).definesNamedTuple);
  return definer && ownFields(definer).map((field) => field.name);
}

export function evaluateNamedTupleFields(cls: ClassHandle, report: Report): Type[] {
  const isStatement = cls.origin.form === "statement";
  return namedTupleSyntax(cls, report).map(({ annotation, at }) => {
    const site = fieldSiteOf(cls, isStatement ? annotationReport(report, at, cls.module.scope) : report, "NamedTuple");
    return annotation ? evaluateType(annotation, site) : UNANNOTATED_ANY;
  });
}

export const namedTupleFieldTypes = defineQuery(
  "named tuple types",
  (cls: ClassHandle): readonly Type[] => evaluateNamedTupleFields(cls, ignoreReports),
  {
    onCycle: (cls) => ownFields(cls).map(() => ERROR_ANY),
  },
);

/** What every named tuple has. Its body may define none of these but `__doc__` and `__replace__`. */
export const GENERATED_TUPLE_MEMBERS: readonly string[] = [
  "__new__",
  "_make",
  "_replace",
  "_asdict",
  "_fields",
  "_field_defaults",
  "_field_types",
  "_source",
  "__annotations__",
  "__match_args__",
];

export function namedTupleMemberNames(cls: ClassHandle): readonly string[] {
  return [...ownFields(cls).map((field) => field.name), ...GENERATED_TUPLE_MEMBERS];
}

export function namedTupleMember(cls: ClassHandle, name: string): Member | undefined {
  const fields = ownFields(cls);
  const index = fields.findIndex((field) => field.name === name);
  if (index >= 0) {
    const changes = { kind: MemberKind.Variable, symbol: classBodySymbol(cls, name), isReadOnly: true };
    return synthesizedMember(cls, name, namedTupleFieldTypes(cls)[index], changes);
  }
  const cx = contextOf(cls.module);
  const hasReplace = name === "__replace__" && cx.options.pythonVersion[1] >= 13;
  return hasReplace || GENERATED_TUPLE_MEMBERS.includes(name) ? generatedMember(cx, cls, name) : undefined;
}

function generatedMember(cx: TypeContext, cls: ClassHandle, name: string): Member {
  const fields = ownFields(cls);
  const str = strType(cx);
  const record = (): Type => namedInstance(cx, "builtins.dict", [str, SPECIAL_ANY]);
  const method = (receiver: "_self" | "_cls", parameters: readonly Parameter[], returns?: Type): CallableType => {
    const self = selfVariableOf(cls);
    const first = parameterOf(ParameterKind.Ordinary, receiver, receiver === "_cls" ? typeOf(self) : self);
    return callableOf({
      parameters: [first, ...parameters],
      returns: returns ?? self,
      variables: [self],
      fallback: functionFallback(cx),
      name,
    });
  };
  const fieldParameters = (kind: ParameterKind): Parameter[] =>
    fields.map((field, index) =>
      parameterOf(
        kind,
        field.name,
        namedTupleFieldTypes(cls)[index],
        field.hasDefault || kind === ParameterKind.KeywordOnly,
      ),
    );
  switch (name) {
    case "__new__":
      return synthesizedMember(cls, name, method("_cls", fieldParameters(ParameterKind.Ordinary)), { isStatic: true });
    case "_make": {
      const iterable = parameterOf(
        ParameterKind.Ordinary,
        "iterable",
        namedInstance(cx, "typing.Iterable", [SPECIAL_ANY]),
      );
      return synthesizedMember(cls, name, method("_cls", [iterable]), { isClassMethod: true });
    }
    case "_replace":
    case "__replace__":
      return synthesizedMember(cls, name, method("_self", fieldParameters(ParameterKind.KeywordOnly)));
    case "_asdict":
      return synthesizedMember(cls, name, method("_self", [], record()));
    case "_fields":
      return synthesizedMember(
        cls,
        name,
        plainTuple(
          cx,
          fields.map(() => str),
        ),
      );
    case "__match_args__":
      return synthesizedMember(
        cls,
        name,
        plainTuple(
          cx,
          fields.map((field) => literalOf(field.name, str)),
        ),
      );
    default:
      return synthesizedMember(cls, name, name === "_source" ? str : record());
  }
}
