// Types from docstrings. People write them as annotations, as Sphinx roles or as prose, so they are read loosely.

import { classOfSymbol } from "../../declarations/classes/handles";
import { contextOf } from "../../declarations/context";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { type Module, ReferentKind, type Scope } from "../../names/handles";
import { lookupGlobal } from "../../names/lookup";
import type { ClassHandle } from "../../types/class-handle";
import { instanceOf, NONE, UNANNOTATED_ANY } from "../../types/create";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import type { Type } from "../../types/type";
import { documentedParameter, documentedReturn } from "../describe/docstring-fields";
import { docstringOfScope } from "../describe/docstrings";
import type { WorkspaceIndex } from "../index/workspace-index";
import type { Insight } from "./insight";
import { reachModule, reachModuleMember, reachReferent } from "./untyped-modules";
import { isTelling, uniteKnown } from "./vague-types";

const COMMON_WORDS: Readonly<Record<string, string>> = {
  string: "str",
  strings: "str",
  integer: "int",
  boolean: "bool",
  dictionary: "dict",
  number: "float",
  iterable: "list",
  sequence: "list",
};

export function documentedParameterType(insight: Insight, definition: Scope, name: string): Type | undefined {
  const isConstructor = definition.name === "__init__" || definition.name === "__new__";
  const docstrings = [
    docstringOfScope(definition),
    isConstructor && definition.parent ? docstringOfScope(definition.parent) : undefined,
  ];
  const written = docstrings.map((docstring) => docstring && documentedParameter(docstring, name)?.type).find(Boolean);
  return written ? typeFromProse(insight.index, definition.module, written) : undefined;
}

export function documentedReturnType(insight: Insight, definition: Scope): Type | undefined {
  const written = documentedReturn(docstringOfScope(definition) ?? "");
  return written ? typeFromProse(insight.index, definition.module, written) : undefined;
}

function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let depth = 0;
  for (const piece of text.split(separator)) {
    if (depth > 0) parts[parts.length - 1] += `,${piece}`;
    else parts.push(piece);
    depth += piece.split(/[[(]/).length - piece.split(/[\])]/).length;
  }
  return parts.map((part) => part.trim());
}

function typeFromProse(index: WorkspaceIndex, module: Module, prose: string): Type | undefined {
  const plain = prose.replace(/(:\w+)+:(?=`)|[`~*]|\(?\b(optional(?!\[)|default\b.*)\)?/gi, "");
  const alternatives = splitOutsideBrackets(plain, /\s+or\s+|[|,]/).map((part) =>
    alternativeFromProse(index, module, part),
  );
  const type = uniteKnown(contextOf(module), alternatives);
  return isTelling(type) ? type : undefined;
}

function alternativeFromProse(index: WorkspaceIndex, module: Module, prose: string): Type | undefined {
  const cx = contextOf(module);
  if (prose === "None") return NONE;
  const [, head = prose, inside] = /^([\w.]+)(?:\s*[[(]|\s+of\s+)(.*?)[\])]?$/.exec(prose) ?? [];
  if (inside !== undefined && /^(Optional|Union)$/.test(head)) return typeFromProse(index, module, inside);
  const words = head.match(/[A-Za-z_][\w.]*\w/g) ?? [];
  // In "a NetworkX graph" the noun comes last. A longer phrase is a description, and no type.
  const cls =
    words.length > 3
      ? undefined
      : words
          .toReversed()
          .map((word) => classFromWord(index, module, word))
          .find(Boolean);
  if (cls === undefined) return undefined;
  const args =
    inside === undefined
      ? []
      : splitOutsideBrackets(inside, /,|\s+to\s+/).map(
          (part) =>
            typeFromProse(index, module, part) ??
            typeFromProse(index, module, part.replace(/s$/, "")) ??
            UNANNOTATED_ANY,
        );
  return args.length > 0 && args.length === classTypeParameters(cls).length
    ? instanceOf(cls, args)
    : instanceWithAnyArgs(cx, cls);
}

function classFromWord(index: WorkspaceIndex, module: Module, written: string): ClassHandle | undefined {
  const word = Object.hasOwn(COMMON_WORDS, written.toLowerCase())
    ? COMMON_WORDS[written.toLowerCase()]
    : written.replace(/^(List|Dict|Set|Tuple)$/, (name) => name.toLowerCase());
  const dot = word.lastIndexOf(".");
  const name = word.slice(dot + 1);
  const owner = dot < 0 ? undefined : reachModule(module, word.slice(0, dot));
  const found = owner === undefined ? lookupGlobal(module, name) : reachModuleMember(owner, name);
  const referent = found && reachReferent(found);
  const cls = referent?.kind === ReferentKind.Symbol ? classOfSymbol(referent) : undefined;
  if (cls !== undefined)
    return cls.module.fullName === "builtins" && /^(object|function|type)$/.test(cls.name) ? undefined : cls;
  return (
    index.classesNamed(name, module).at(0) ?? index.classesNamed(name[0].toUpperCase() + name.slice(1), module).at(0)
  );
}
