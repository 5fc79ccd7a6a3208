// Whether a class is a dataclass, and with which options. It is one through @dataclass, or through a decorator,
// base or metaclass that is itself marked with @dataclass_transform.

import { decoratorName } from "../../checking/functions/decorator-marks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { metaclassOf } from "../../declarations/classes/metaclass";
import { keywordValue, writtenBoolean } from "../../declarations/syntax-shapes";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { fieldSpecifiersShape, unknownTransformParameter } from "../../diagnostics/messages/records";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { ReferentKind, type Scope, type SymbolHandle } from "../../names/handles";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import { classSyntax, declarationsOf } from "../../names/syntax-access";
import { dottedName, headerOf } from "../../syntax/shapes";
import type { Argument, ClassDef, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { isAttrsDecorator } from "../attrs/settings";
import { isLeftToPydantic } from "../pydantic/config";
import { decoratorArguments, flagArgument, scopeAround } from "../records/arguments";

export interface DataclassTransform {
  readonly eq: boolean;
  readonly order: boolean;
  readonly kwOnly: boolean;
  readonly frozen: boolean;
  /** The full names of the functions and classes that describe a field. */
  readonly specifiers: readonly string[];
}

export interface DataclassSettings extends DataclassTransform {
  readonly isStandard: boolean;
  readonly init: boolean;
  readonly matchArgs: boolean;
  readonly slots: boolean;
  readonly unsafeHash: boolean;
}

const STANDARD: DataclassTransform = {
  eq: true,
  order: false,
  kwOnly: false,
  frozen: false,
  specifiers: ["dataclasses.field", "dataclasses.Field"],
};

const TRANSFORM_PARAMETERS = ["eq_default", "order_default", "kw_only_default", "frozen_default", "field_specifiers"];

/** Reads the arguments of `dataclass_transform(...)`. */
export function readTransform(scope: Scope, args: readonly Argument[], report: Report): DataclassTransform {
  for (const { name, value } of args) {
    if (name !== undefined && !TRANSFORM_PARAMETERS.includes(name.id))
      report(value, unknownTransformParameter(name.id));
  }
  return {
    eq: flagArgument(args, "eq_default", report) ?? true,
    order: flagArgument(args, "order_default", report) ?? false,
    kwOnly: flagArgument(args, "kw_only_default", report) ?? false,
    frozen: flagArgument(args, "frozen_default", report) ?? false,
    specifiers: readSpecifiers(scope, keywordValue(args, "field_specifiers"), report),
  };
}

function readSpecifiers(scope: Scope, node: Expression | undefined, report: Report): readonly string[] {
  if (node === undefined) return [];
  const wrong = node.kind === NodeKind.Tuple ? node.items.find((item) => dottedName(item) === undefined) : node;
  if (wrong !== undefined) report(wrong, fieldSpecifiersShape());
  return node.kind === NodeKind.Tuple && wrong === undefined
    ? node.items.flatMap((item) => fullNameOf(scope, item) ?? [])
    : [];
}

function transformAmong(scope: Scope, decorators: readonly Expression[]): DataclassTransform | undefined {
  const mark = decorators.find(
    (node) => node.kind === NodeKind.Call && decoratorName(scope, node) === "typing.dataclass_transform",
  );
  return mark && readTransform(scope, decoratorArguments(mark), ignoreReports);
}

/** The mark may be on any overload of the function, or on its implementation. */
const transformOfFunction = defineQuery(
  "transformOfFunction",
  (symbol: SymbolHandle): DataclassTransform | undefined => {
    for (const declaration of declarationsOf(symbol)) {
      if (declaration.kind !== DeclarationKind.Function) continue;
      const transform = transformAmong(symbol.scope, declaration.statement.decorators);
      if (transform !== undefined) return transform;
    }
    return undefined;
  },
);

const transformOfClass = defineQuery("transformOfClass", (cls: ClassHandle): DataclassTransform | undefined =>
  cls.origin.form === "statement"
    ? transformAmong(scopeAround(cls), classSyntax(cls.origin.scope).decorators)
    : undefined,
);

export function transformOfMetaclass(cls: ClassHandle): DataclassTransform | undefined {
  const metaclass = metaclassOf(cls)?.cls;
  if (metaclass === undefined) return undefined;
  // mypy looks at the metaclass alone, and the specification at its bases too.
  return firstTransform(
    optionsOf(cls.module).rules.transformingMetaclassInherited ? classHierarchy(metaclass).mro : [metaclass],
  );
}

function firstTransform(classes: readonly ClassHandle[]): DataclassTransform | undefined {
  const marked = classes.find((cls) => cls.module.origin !== "typeshed" && transformOfClass(cls) !== undefined);
  return marked && transformOfClass(marked);
}

/** What makes a class a dataclass, and where its options are written. */
export interface DataclassCause {
  readonly transform: DataclassTransform;
  readonly args: readonly Argument[];
  readonly at: Span;
}

export function dataclassCause(cls: ClassHandle, node: ClassDef): DataclassCause | undefined {
  const scope = scopeAround(cls);
  for (const decorator of node.decorators) {
    const referent = resolveDotted(scope, decorator.kind === NodeKind.Call ? decorator.callee : decorator);
    // attrs marks its decorators as transforms, but has rules of its own.
    if (referent?.kind !== ReferentKind.Symbol || isAttrsDecorator(referent.fullName)) continue;
    const transform = referent.fullName === "dataclasses.dataclass" ? STANDARD : transformOfFunction(referent);
    if (transform !== undefined) return { transform, args: decoratorArguments(decorator), at: decorator };
  }
  if (cls.module.origin === "typeshed" || node.args.length === 0 || isLeftToPydantic(cls)) return undefined;
  const transform = firstTransform(classHierarchy(cls).mro.slice(1)) ?? transformOfMetaclass(cls);
  return transform && { transform, args: node.args, at: headerOf(node) };
}

export function readDataclassSettings({ transform, args }: DataclassCause, report: Report): DataclassSettings {
  const flag = (name: string, byDefault: boolean): boolean => flagArgument(args, name, report) ?? byDefault;
  return {
    isStandard: transform === STANDARD,
    specifiers: transform.specifiers,
    eq: flag("eq", transform.eq),
    order: flag("order", transform.order),
    kwOnly: flag("kw_only", transform.kwOnly),
    frozen: flag("frozen", transform.frozen),
    init: flag("init", true),
    matchArgs: flag("match_args", true),
    slots: flag("slots", false),
    unsafeHash: writtenBoolean(keywordValue(args, "unsafe_hash")) ?? false,
  };
}

/** Undefined if the class is no dataclass. */
export const dataclassSettings = defineQuery(
  "dataclassSettings",
  (cls: ClassHandle): DataclassSettings | undefined => {
    const cause = cls.origin.form === "statement" ? dataclassCause(cls, classSyntax(cls.origin.scope)) : undefined;
    return cause && readDataclassSettings(cause, ignoreReports);
  },
  { onCycle: () => undefined },
);
