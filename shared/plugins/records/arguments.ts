// Reads the options that are written in a decorator, a class header or a field's call. Nothing is evaluated.

import { keywordValue, writtenBoolean } from "../../declarations/syntax-shapes";
import { variableInfo } from "../../declarations/variables/variable";
import type { Report } from "../../diagnostics/diagnostic";
import { flagNotLiteral } from "../../diagnostics/messages/records";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type Scope } from "../../names/handles";
import { resolveDotted } from "../../names/resolve";
import { forEachLiveBlock } from "../../names/static-conditions";
import { declarationsOf } from "../../names/syntax-access";
import type { Options } from "../../project/options";
import type { Argument, Block, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";

export function decoratorArguments(decorator: Expression): readonly Argument[] {
  return decorator.kind === NodeKind.Call ? decorator.args : [];
}

/** A keyword that must be written as `True` or `False`, or with `allowsNone` also as `None`, which leaves it unset. */
export function flagArgument(
  args: readonly Argument[],
  name: string,
  report: Report,
  allowsNone = false,
): boolean | undefined {
  const node = keywordValue(args, name);
  if (node === undefined || (allowsNone && node.kind === NodeKind.None)) return undefined;
  const value = writtenBoolean(node);
  if (value === undefined) report(node, flagNotLiteral(name, allowsNone));
  return value;
}

/** A string literal, or the name of a constant that is one. */
export function writtenString(scope: Scope, node: Expression): string | undefined {
  if (node.kind === NodeKind.Str) return node.value;
  const referent = resolveDotted(scope, node);
  if (referent?.kind !== ReferentKind.Symbol) return undefined;
  const declaration = declarationsOf(referent).at(0);
  if (declaration?.kind !== DeclarationKind.Variable || declaration.value?.kind !== NodeKind.Str) return undefined;
  return variableInfo(referent).isFinal ? declaration.value.value : undefined;
}

/** The scope of a class that a plugin transforms, which is always written as a statement. */
export function classScope(cls: ClassHandle): Scope {
  if (cls.origin.form !== "statement") throw new Error(`${cls.fullName} has no class statement`);
  return cls.origin.scope;
}

/** The scope that a class's decorators and keywords are evaluated in. */
export function scopeAround(cls: ClassHandle): Scope {
  return classScope(cls).parent ?? cls.module.scope;
}

/** The statements of a class body, with those of the `if` branches that may run. */
export function liveClassStatements(body: Block, options: Options): readonly Statement[] {
  const statements: Statement[] = [];
  const collect = (block: Block): void => {
    for (const statement of block) {
      if (statement.kind === NodeKind.If) forEachLiveBlock(statement, options, collect);
      else statements.push(statement);
    }
  };
  collect(body);
  return statements;
}
