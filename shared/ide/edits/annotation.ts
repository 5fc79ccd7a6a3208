// A type as an annotation that can be written into a module, with the imports that it needs.

import { symbolOfClass } from "../../declarations/classes/handles";
import { contextOf } from "../../declarations/context";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { type Module, type SymbolHandle, SymbolRole } from "../../names/handles";
import { lookupGlobal } from "../../names/lookup";
import { librarySymbol } from "../../names/module-members";
import { declarationsOf, topLevelOf } from "../../names/syntax-access";
import type { FunctionDef, Statement } from "../../syntax/tree";
import type { TypeContext } from "../../types/context";
import { eraseVariables } from "../../types/erase";
import { isEnumLiteral } from "../../types/shapes/literals";
import { isPositional } from "../../types/shapes/signatures";
import { isPlainTuple } from "../../types/shapes/tuples";
import type { LiteralType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Edit } from "../source/place";
import { moduleText } from "../source/place";
import { spellingIn } from "./add-import";

export interface WrittenType {
  readonly text: string;
  readonly imports: readonly Edit[];
}

/** `spell` says how the module names a class. Absent where some part of the type has no name there. */
export function writeType(
  cx: TypeContext,
  type: Type,
  spell: (symbol: SymbolHandle) => string | undefined,
): string | undefined {
  let isWritable = true;
  const named = (symbol: SymbolHandle | undefined, args: readonly string[] = []): string => {
    const text = symbol && spell(symbol);
    isWritable &&= text !== undefined;
    return args.length === 0 ? `${text}` : `${text}[${args.join(", ")}]`;
  };
  const special = (name: string, args?: readonly string[]): string => named(librarySymbol(cx.program, name), args);
  const writeValue = (literal: LiteralType): string => {
    const { value, fallback } = literal;
    if (isEnumLiteral(cx, literal)) return `${write(fallback)}.${value}`;
    if (typeof value === "boolean") return value ? "True" : "False";
    isWritable &&= fallback.cls.name !== "bytes" || /^[ -~]*$/.test(`${value}`);
    return typeof value === "string" ? (fallback.cls.name === "bytes" ? "b" : "") + JSON.stringify(value) : `${value}`;
  };
  const writeUnion = (items: readonly Type[]): string => {
    const values = items.flatMap((item) => (item.kind === TypeKind.Literal ? [writeValue(item)] : []));
    const written = items.map((item) =>
      item.kind === TypeKind.Literal ? special("typing.Literal", values) : write(item),
    );
    return [...new Set(written)].join(" | ");
  };
  const write = (part: Type): string => {
    switch (part.kind) {
      case TypeKind.None:
        return "None";
      case TypeKind.Any:
        return special("typing.Any");
      case TypeKind.Union:
        return writeUnion(part.items);
      case TypeKind.Literal:
        return writeUnion([part]);
      case TypeKind.Never:
        return part.isAmbiguous ? named(undefined) : special("typing.NoReturn");
      case TypeKind.TypeVar: {
        if (part.freshness !== 0) return named(undefined);
        if (part.isSelf) return cx.options.pythonVersion[1] >= 11 ? special("typing.Self") : write(part.upperBound);
        return part.symbol?.role === SymbolRole.TypeParameter ? part.name : named(part.symbol);
      }
      case TypeKind.TypedDict:
        return write(part.fallback);
      case TypeKind.Instance:
        return named(symbolOfClass(part.cls), [
          ...part.args.map(write),
          ...(part.cls.fullName === "builtins.tuple" ? ["..."] : []),
        ]);
      case TypeKind.Tuple:
        return isPlainTuple(part)
          ? special("builtins.tuple", part.items.length === 0 ? ["()"] : part.items.map(write))
          : write(part.fallback);
      case TypeKind.TypeOf:
        return special("builtins.type", [write(part.item)]);
      case TypeKind.Alias:
        return named(part.alias, part.args.map(write));
      case TypeKind.Callable: {
        if (part.constructs !== undefined)
          return special("builtins.type", [write(eraseVariables(cx, part.constructs))]);
        const isPlain = part.parameters.every((parameter) => isPositional(parameter) && !parameter.hasDefault);
        return special("typing.Callable", [
          isPlain ? `[${part.parameters.map((parameter) => write(parameter.type)).join(", ")}]` : "...",
          write(part.returns),
        ]);
      }
      default:
        return named(undefined);
    }
  };
  const text = write(type);
  return isWritable ? text : undefined;
}

/** With `at`, it is put in quotes if it names a class of this module that is not yet complete there. */
export function annotationIn(module: Module, type: Type, at?: number): WrittenType | undefined {
  const imports = new Map<SymbolHandle, Edit>();
  let isEarly = false;
  const text = writeType(contextOf(module), type, (symbol) => {
    const spelling = spellingIn(module, symbol);
    if (spelling?.importEdit) imports.set(symbol, spelling.importEdit);
    const own = lookupGlobal(module, spelling?.text.split(".")[0] ?? "");
    const declaration = own?.module === module ? declarationsOf(own).at(0) : undefined;
    const isConditional =
      declaration !== undefined &&
      "statement" in declaration &&
      !topLevelOf(module).includes(declaration.statement as Statement);
    if (declaration !== undefined && at !== undefined)
      isEarly ||=
        isConditional ||
        (declaration.kind === DeclarationKind.Class ? declaration.statement.end : declaration.nameSpan.end) > at;
    return spelling?.text;
  });
  const isLazy =
    module.isStub ||
    optionsOf(module).pythonVersion[1] >= 14 ||
    /^from __future__ import .*annotations/m.test(moduleText(module));
  return text === undefined
    ? undefined
    : { text: isEarly && !isLazy ? `"${text}"` : text, imports: [...imports.values()] };
}

/** Just past the parenthesis that closes a function's parameters. */
export function endOfParameters(
  module: Module,
  { name, typeParameters, parameters, body }: FunctionDef,
): number | undefined {
  const text = moduleText(module);
  const from = parameters.at(-1)?.end ?? typeParameters.at(-1)?.end ?? name.end;
  const header = text.slice(from, body.start).replace(/#.*/g, (comment) => " ".repeat(comment.length));
  const close = header.lastIndexOf(")");
  return close < 0 ? undefined : from + close + 1;
}
