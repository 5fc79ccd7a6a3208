// What the surroundings ask for: keyword arguments, the keys of a TypedDict, and the values of a Literal or an enum.

import { classBodySymbol, symbolOfClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { contextOf } from "../../declarations/context";
import { declaredReturnType } from "../../declarations/functions/signature";
import { tryEvaluateTypeForm } from "../../declarations/type-expressions/evaluate";
import { ScopeKind } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { NodeKind } from "../../syntax/tree";
import { isExpression, pathTo } from "../../syntax/walk";
import { unionOf } from "../../types/create";
import { expandSumType } from "../../types/shapes/literals";
import { expandUnpackedKwargs, isPositional, keywordName } from "../../types/shapes/signatures";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { spellingIn } from "../edits/add-import";
import { parameterSymbolOf, signaturesAt } from "../referents";
import { activeParameterOf, bracketOwner, callInProgress, nodesAround } from "../source/cursor";
import { lineEndAt, lineStartAt, wordEndAt } from "../source/place";
import type { Suggestion, Typing } from "./suggestion";
import { privacyScore, SCORE } from "./suggestion";

export function keywordArguments(typing: Typing): Suggestion[] {
  const { analysis, site, text, wordStart, module, offset } = typing;
  const progress = callInProgress(typing);
  if (
    progress === undefined ||
    progress.bracket !== typing.brackets.at(-1) ||
    text.slice(progress.bracket.itemStarts.at(-1), wordStart).replace(/#.*/g, "").trim() !== ""
  )
    return [];
  const given = progress.call.args.flatMap(({ name }) =>
    name === undefined || name.start === wordStart ? [] : [name.id],
  );
  const hasEquals = text[wordEndAt(text, offset)] === "=";
  return signaturesAt(analysis, progress.call.callee, site).flatMap((signature) =>
    expandUnpackedKwargs(contextOf(module), signature).parameters.flatMap((parameter, index): Suggestion[] => {
      const name = keywordName(parameter);
      if (name === undefined || given.includes(name) || (index < progress.position && isPositional(parameter)))
        return [];
      const isNeeded = progress.earlierKeywords.length > 0 || !isPositional(parameter);
      const score = (isNeeded ? 18 : 8) - index / 100 + privacyScore(name);
      return [
        {
          label: hasEquals ? name : `${name}=`,
          kind: "parameter",
          score,
          referent: parameterSymbolOf(signature, name, module),
        },
      ];
    }),
  );
}

/** The type that the expression being typed should have. */
export function expectedTypeAt(typing: Typing): Type | undefined {
  const { analysis, site, module, text, statement } = typing;
  if (site.isDead) return undefined;
  const cx = contextOf(module);
  const start = valueStartOf(typing);
  let previous = start;
  while (previous > 0 && /[ \t]/.test(text[previous - 1])) previous--;
  const bracket = typing.brackets.at(-1);
  const progress = callInProgress(typing);
  if (
    progress !== undefined &&
    progress.bracket === bracket &&
    /^\s*(\w+\s*=\s*)?$/.test(text.slice(bracket.itemStarts.at(-1), start))
  ) {
    const types = signaturesAt(analysis, progress.call.callee, site)
      .map((signature) => expandUnpackedKwargs(cx, signature))
      .flatMap((signature) => signature.parameters[activeParameterOf(signature, progress)]?.type ?? []);
    return types.length === 0 ? undefined : unionOf(types);
  }
  const comparison = nodesAround(typing, previous - 1).findLast((node) => node.kind === NodeKind.Compare);
  if (comparison !== undefined && /(==|!=|\bis|\bis not)$/.test(text.slice(comparison.start, previous)))
    return analysis.typeAt(comparison.operands[0], site).type;
  const before = text.slice(lineStartAt(text, previous), previous);
  if (/^\s*case$/.test(before)) {
    const match = pathTo(moduleSyntax(module).file.module, previous - 1).findLast(
      (node) => node.kind === NodeKind.Match,
    );
    return match && analysis.typeAt(match.subject, site).type;
  }
  if (/^\s*return$/.test(before) && site.scope.kind === ScopeKind.Function) return declaredReturnType(site.scope);
  if (statement?.kind === NodeKind.Assign && statement.annotation && bracket === undefined && before.endsWith("="))
    return tryEvaluateTypeForm(statement.annotation, site.scope);
  const node = nodesAround(typing, start).findLast(isExpression);
  return node?.start === start || node?.kind === NodeKind.Invalid
    ? analysis.verdictNear(node, site).expected.get(node)
    : undefined;
}

function valueStartOf({ string, wordStart }: Typing): number {
  return string === undefined ? wordStart : string.contentStart - string.quote.length;
}

export function valueSuggestions(typing: Typing): Suggestion[] {
  const keys = typedDictKeys(typing);
  if (keys.length > 0) return keys.map((key, index) => stringSuggestion(typing, key, index));
  const cx = contextOf(typing.module);
  const expected = expectedTypeAt(typing);
  const items = expected === undefined ? [] : unionItems(cx, expandSumType(cx, expected));
  return items.flatMap((item, index): Suggestion[] => {
    if (item.kind !== TypeKind.Literal) return [];
    const {
      value,
      fallback: { cls },
    } = item;
    if (cls.fullName === "builtins.str") return [stringSuggestion(typing, String(value), index)];
    if (typing.string !== undefined || cls.fullName === "builtins.bytes") return [];
    const score = SCORE.fitsExactly - index / 1000;
    if (!classHierarchy(cls).isEnum)
      return [{ label: typeof value === "boolean" ? (value ? "True" : "False") : String(value), kind: "value", score }];
    const symbol = symbolOfClass(cls);
    const spelled = symbol && spellingIn(typing.module, symbol);
    return spelled
      ? [
          {
            label: `${spelled.text}.${value}`,
            kind: "enumMember",
            score,
            referent: classBodySymbol(cls, String(value)),
            importEdit: spelled.importEdit,
            origin: spelled.importEdit && cls.module.fullName,
          },
        ]
      : [];
  });
}

/** Inside a string it replaces what has been typed of it. Outside, it brings its own quotes. */
function stringSuggestion({ string, module, text, offset }: Typing, value: string, index: number): Suggestion {
  const score = SCORE.fitsExactly - index / 1000;
  const quoted = JSON.stringify(value);
  if (string === undefined) return { label: quoted, kind: "value", score };
  const { contentStart, quote } = string;
  const escaped = quote[0] === "'" ? quoted.slice(1, -1).replaceAll("'", "\\'") : quoted.slice(1, -1);
  const close = text.indexOf(quote, offset);
  const isClosed = close >= 0 && close < lineEndAt(text, offset);
  return {
    label: value,
    kind: "value",
    score,
    edit: {
      path: module.path,
      start: contentStart,
      end: isClosed ? close : offset,
      text: isClosed ? escaped : escaped + quote,
    },
  };
}

const KEYED_METHODS: ReadonlySet<string> = new Set(["get", "pop", "setdefault"]);

function typedDictKeys(typing: Typing): string[] {
  const { analysis, site, module, text } = typing;
  const bracket = typing.brackets.at(-1);
  if (bracket === undefined || site.isDead || text.slice(bracket.itemStarts.at(-1), valueStartOf(typing)).trim() !== "")
    return [];
  const cx = contextOf(module);
  const keysOf = (type: Type | undefined): string[] =>
    (type === undefined ? [] : unionItems(cx, type)).flatMap((item) =>
      item.kind === TypeKind.TypedDict ? typedDictShape(cx, item).items.map(({ name }) => name) : [],
    );
  if (text[bracket.offset] === "{") {
    const outer = {
      ...typing,
      string: undefined,
      brackets: typing.brackets.slice(0, -1),
      wordStart: bracket.offset,
      offset: bracket.offset,
    };
    const written = text.slice(bracket.offset, valueStartOf(typing));
    return keysOf(expectedTypeAt(outer)).filter(
      (key) => !written.includes(`"${key}":`) && !written.includes(`'${key}':`),
    );
  }
  const owner = bracketOwner(typing, bracket);
  if (owner?.kind === NodeKind.Subscript) return keysOf(analysis.typeAt(owner.value, site).type);
  const callee = bracket.itemStarts.length === 1 ? owner?.callee : undefined;
  return callee?.kind === NodeKind.Attribute && KEYED_METHODS.has(callee.name.id)
    ? keysOf(analysis.typeAt(callee.value, site).type)
    : [];
}
