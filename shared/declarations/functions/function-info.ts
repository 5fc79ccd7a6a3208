// What a function's decorators say about it. Those that only mark a function are read by name and never called.

import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { type Scope, ScopeKind } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import { bodyOf, declarationsOf, functionSyntax, scopeOf } from "../../names/syntax-access";
import { docstringOf } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { pluginMakesClassMethod } from "../class-hooks";
import { classOfScope } from "../classes/handles";
import { definitionNameOf } from "../type-names";

export interface FunctionInfo {
  readonly isStatic: boolean;
  readonly isClassMethod: boolean;
  readonly isProperty: boolean;
  readonly isCachedProperty: boolean;
  readonly isSetter: boolean;
  readonly isDeleter: boolean;
  readonly isAbstract: boolean;
  readonly isOverload: boolean;
  readonly isFinal: boolean;
  readonly isOverride: boolean;
  readonly isNoTypeCheck: boolean;
  /** A generator that `@types.coroutine` makes awaitable. */
  readonly isAwaitableGenerator: boolean;
  readonly deprecation: string | undefined;
  /** The indexes of the decorators that are not mere marks. */
  readonly appliedDecorators: readonly number[];
}

const UNDECORATED: FunctionInfo = {
  isStatic: false,
  isClassMethod: false,
  isProperty: false,
  isCachedProperty: false,
  isSetter: false,
  isDeleter: false,
  isAbstract: false,
  isOverload: false,
  isFinal: false,
  isOverride: false,
  isNoTypeCheck: false,
  isAwaitableGenerator: false,
  deprecation: undefined,
  appliedDecorators: [],
};

const MARKS: ReadonlyMap<string, Partial<FunctionInfo>> = new Map([
  ["builtins.staticmethod", { isStatic: true }],
  ["builtins.classmethod", { isClassMethod: true }],
  ["builtins.property", { isProperty: true }],
  ["enum.property", { isProperty: true }],
  ["types.DynamicClassAttribute", { isProperty: true }],
  ["functools.cached_property", { isProperty: true, isCachedProperty: true }],
  ["abc.abstractproperty", { isProperty: true, isAbstract: true }],
  ["abc.abstractmethod", { isAbstract: true }],
  ["typing.overload", { isOverload: true }],
  ["typing.final", { isFinal: true }],
  ["typing.override", { isOverride: true }],
  ["typing.no_type_check", { isNoTypeCheck: true }],
  ["typing.type_check_only", {}],
  ["types.coroutine", { isAwaitableGenerator: true }],
  ["asyncio.coroutines.coroutine", { isAwaitableGenerator: true }],
]);

const IMPLICIT_MARKS: ReadonlyMap<string, FunctionInfo> = new Map([
  ["__new__", { ...UNDECORATED, isStatic: true }],
  ["__init_subclass__", { ...UNDECORATED, isClassMethod: true }],
  ["__class_getitem__", { ...UNDECORATED, isClassMethod: true }],
]);

export function functionInfo(definition: Scope): FunctionInfo {
  const isPlain =
    definition.fixedDefinition?.kind === NodeKind.FunctionDef && definition.fixedDefinition.decorators.length === 0;
  return isPlain ? implicitInfo(definition) : writtenInfo(definition);
}

function implicitInfo({ parent, name }: Scope): FunctionInfo {
  return (parent?.kind === ScopeKind.Class && name[0] === "_" ? IMPLICIT_MARKS.get(name) : undefined) ?? UNDECORATED;
}

const writtenInfo = defineQuery(
  "function",
  (definition: Scope): FunctionInfo => {
    const scope = definition.parent ?? definition;
    let info = implicitInfo(definition);
    functionSyntax(definition).decorators.forEach((decorator, index) => {
      const mark = markOf(decorator, definition, scope);
      info = { ...info, ...(mark ?? { appliedDecorators: [...info.appliedDecorators, index] }) };
      const isMethodCall = mark === undefined && decorator.kind === NodeKind.Call && scope.kind === ScopeKind.Class;
      if (isMethodCall && pluginMakesClassMethod(classOfScope(scope), decorator))
        info = { ...info, isClassMethod: true };
    });
    return info;
  },
  { onCycle: () => UNDECORATED },
);

function markOf(decorator: Expression, definition: Scope, scope: Scope): Partial<FunctionInfo> | undefined {
  if (decorator.kind === NodeKind.Call) {
    const deprecation = deprecationInDecorator(decorator, scope);
    if (deprecation !== undefined) return { deprecation };
    return fullNameOf(scope, decorator.callee) === "typing.dataclass_transform" ? {} : undefined;
  }
  if (
    decorator.kind === NodeKind.Attribute &&
    decorator.value.kind === NodeKind.Name &&
    decorator.value.id === definition.name
  ) {
    const accessor = decorator.name.id;
    if ((accessor === "setter" || accessor === "deleter") && followsProperty(definition, scope)) {
      return accessor === "setter" ? { isSetter: true } : { isDeleter: true };
    }
  }
  return MARKS.get(definitionNameOf(scope, decorator) ?? "");
}

/** An accessor must come straight after its property, or after another accessor. */
function followsProperty(definition: Scope, scope: Scope): boolean {
  const declarations = declarationsOf(scope.symbol(definition.name)).filter(
    (other) => other.kind === DeclarationKind.Function,
  );
  const own = declarations.find(({ statement }) => scopeOf(scope, statement) === definition);
  const first = declarations.find(({ run }) => run === own?.run);
  if (first === undefined) return false;
  return first.statement.decorators.some(
    (decorator) => MARKS.get(definitionNameOf(scope, decorator) ?? "")?.isProperty,
  );
}

/** The reason in `@deprecated("reason")`. */
export function deprecationInDecorator(decorator: Expression, scope: Scope): string | undefined {
  if (decorator.kind !== NodeKind.Call) return undefined;
  const reason = decorator.args.at(0)?.value;
  if (reason?.kind !== NodeKind.Str) return undefined;
  const name = fullNameOf(scope, decorator.callee);
  return name === "warnings.deprecated" || name === "typing.deprecated" ? reason.value : undefined;
}

/** A docstring at most, and then `pass`, `...` or `raise NotImplementedError` at most. */
export const hasTrivialBody = defineQuery("has trivial body", (definition: Scope): boolean => {
  const block = bodyOf(definition).statements();
  const statements = docstringOf(block) === undefined ? block : block.slice(1);
  if (statements.length !== 1) return statements.length === 0;
  const [statement] = statements;
  if (statement.kind === NodeKind.ExpressionStatement) return statement.value.kind === NodeKind.Ellipsis;
  if (statement.kind !== NodeKind.Raise || statement.exception === undefined) return statement.kind === NodeKind.Pass;
  const { exception } = statement;
  return (
    fullNameOf(definition, exception.kind === NodeKind.Call ? exception.callee : exception) ===
    "builtins.NotImplementedError"
  );
});

export const hasGeneratorBody = defineQuery("is generator", (definition: Scope): boolean =>
  bodyOf(definition).isGenerator(),
);
