// `X = NamedTuple(...)`, `T = TypeVar(...)` and the other calls that define a type.

import type { Report } from "../../diagnostics/diagnostic";
import {
  annotatedDefinition,
  classDefinedAgain,
  definedNameMismatch,
  definingCallArguments,
  definingCallNeedsName,
  newTypeNeedsClass,
  newTypeOfProtocol,
  redefinedAsType,
  typeDefinedAsAttribute,
} from "../../diagnostics/messages/class-declarations";
import { invalidAliasTarget } from "../../diagnostics/messages/type-variables";
import { optionsOf } from "../../names/fingerprints";
import type { Scope, SymbolHandle } from "../../names/handles";
import { lookupTarget } from "../../names/lookup";
import type { AssignStatement, CallExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { showType } from "../../types/printing/show";
import { TypeKind } from "../../types/type";
import { aliasCallValue } from "../aliases/alias";
import { enumCallItems } from "../classes/enum";
import type { ClassCall } from "../classes/handles";
import { classCallOf, classOfSymbol } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { evaluateNamedTupleFields } from "../classes/named-tuple";
import { evaluateNewTypeBase, newTypeBaseSyntax } from "../classes/new-type";
import { evaluateTypedDict } from "../classes/typed-dict";
import { contextOf } from "../context";
import { symbolDefinedBy } from "../meaning";
import type { DefiningCall } from "../special-forms";
import { definesClass } from "../special-forms";
import { isTypeShaped, positionalValues } from "../syntax-shapes";
import { checkAliasKept } from "./alias";
import { checkWrittenAny } from "./any-usage";
import { checkTypeVariableCall } from "./type-variable";

export function checkDefiningCall(
  form: DefiningCall,
  call: CallExpr,
  statement: AssignStatement,
  scope: Scope,
  report: Report,
): void {
  const [target] = statement.targets;
  const isVariable = form === "TypeVar" || form === "ParamSpec" || form === "TypeVarTuple";
  if (statement.targets.length !== 1) return;
  if (target.kind !== NodeKind.Name) {
    if (target.kind === NodeKind.Attribute && !isVariable && form !== "NewType")
      report(target, typeDefinedAsAttribute(form));
    return;
  }
  const symbol = symbolDefinedBy(statement, scope);
  const mustBeBare =
    isVariable ||
    form === "NewType" ||
    (definesClass(form) && optionsOf(scope.module).rules.classCallsTakeNoAnnotation);
  if (statement.annotation !== undefined && mustBeBare) report(target, annotatedDefinition(form));
  if (symbol === undefined) {
    if (isVariable || form === "NewType") report(target, redefinedAsType(target.id, form));
    if (definesClass(form)) report(target, classDefinedAgain(target.id));
    if (form === "TypeAliasType") {
      checkDefinedName(form, call, lookupTarget(scope, target), report);
      checkAliasKept(lookupTarget(scope, target), statement, scope, report);
    }
  } else if (isVariable) {
    checkTypeVariableCall(form, call, symbol, report);
  } else {
    checkDefinedName(form, call, symbol, report);
    const aliased = form === "TypeAliasType" ? aliasCallValue(call) : undefined;
    if (aliased !== undefined && !isTypeShaped(aliased, scope)) report(aliased, invalidAliasTarget());
    const cls = classOfSymbol(symbol);
    if (cls !== undefined) checkClassCall(cls, report);
  }
}

function checkDefinedName(form: DefiningCall, call: CallExpr, symbol: SymbolHandle, report: Report): void {
  const name = positionalValues(call.args).at(0);
  if (name?.kind !== NodeKind.Str) {
    if (form === "NewType" || form === "TypeAliasType") report(call, definingCallNeedsName(form));
  } else if (name.value !== symbol.name) {
    const hasOwnCode = form === "NamedTuple" || form === "namedtuple" || form === "TypedDict";
    report(call, definedNameMismatch(form, name.value, symbol.name, hasOwnCode ? "name-match" : "misc"));
  }
}

export function checkClassCall(cls: ClassHandle, report: Report): void {
  const definition = classCallOf(cls);
  if (definition === undefined) return;
  const { form, call, scope } = definition;
  if (form === "Enum") {
    enumCallItems(definition, report);
  } else if (form === "NewType") {
    checkNewType(cls, definition, report);
  } else if (form === "TypedDict") {
    checkWrittenAny(
      evaluateTypedDict(cls, report).items.map((item) => item.type),
      "A key's type",
      scope,
      call,
      report,
    );
  } else {
    checkWrittenAny(evaluateNamedTupleFields(cls, report), "A field's type", scope, call, report);
  }
}

function checkNewType(cls: ClassHandle, { call, scope }: ClassCall, report: Report): void {
  const node = newTypeBaseSyntax(cls);
  if (node === undefined) {
    if (call.args.length !== 2 || positionalValues(call.args).length !== 2)
      report(call, definingCallArguments("NewType", "two positional arguments"));
    return;
  }
  const base = evaluateNewTypeBase(cls, report);

  if (base.kind === TypeKind.Instance && classHierarchy(base.cls).isProtocol) report(call, newTypeOfProtocol());
  const isClass = base.kind === TypeKind.Instance || base.kind === TypeKind.Tuple;
  if (isClass) checkWrittenAny([base], "The base type", scope, call, report);
  const isMalformed = node.kind === NodeKind.Int || !isTypeShaped(node, scope);
  if (!isClass && !isMalformed) report(call, newTypeNeedsClass(showType(contextOf(cls.module), base)));
}
