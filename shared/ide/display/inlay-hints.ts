import { hasInferableReturn } from "../../checking/inferred-returns";
import { contextOf } from "../../declarations/context";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { DeclarationKind } from "../../names/declaration";
import { type Module, SymbolRole } from "../../names/handles";
import { lookupTarget } from "../../names/lookup";
import { declarationsOf, functionSyntax } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { eraseKnownValues } from "../../types/erase";
import { showType } from "../../types/printing/show";
import { isFunctionLike, isPositional, keywordName } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Analysis } from "../analysis";
import { withoutCoroutine } from "../describe/signature-text";
import { endOfParameters } from "../edits/annotation";
import { resolvedSignatureOf } from "../hover";
import { insightOfReturn } from "../insight/returns";
import { isTelling, isUnfilledContainer } from "../insight/vague-types";
import type { Occurrence } from "../source/occurrences";
import { occurrencesIn } from "../source/occurrences";
import { holdsOffset } from "../source/place";

export interface InlayHint {
  readonly offset: number;
  readonly kind: "variable" | "return" | "parameter";
  readonly label: string;
}

/** A longer hint pushes the code off the screen, and is cut short. */
const MAX_HINT_LENGTH = 40;
/** A screenful of hints is asked for after each keystroke, so each gets a smaller budget than a hover. */
const MAX_PASSES_PER_HINT = 15;

export function inlayHintsIn(
  analysis: Analysis,
  module: Module,
  span: Span,
  wanted: Readonly<Record<InlayHint["kind"], boolean>>,
): InlayHint[] {
  const cx = contextOf(module);
  const hints: InlayHint[] = [];
  const addType = (offset: number | undefined, kind: InlayHint["kind"], type: Type | undefined): void => {
    if (offset === undefined || type === undefined) return;
    const text = showType(cx, eraseKnownValues(cx, type));
    hints.push({
      offset,
      kind,
      label: `${kind === "return" ? "->" : ":"} ${text.length > MAX_HINT_LENGTH ? `${text.slice(0, MAX_HINT_LENGTH - 1)}…` : text}`,
    });
  };
  const { insight } = analysis;
  insight.passesPerQuestion = MAX_PASSES_PER_HINT;
  for (const occurrence of occurrencesIn(module, span).filter(({ site }) => !site.isDead)) {
    if (wanted.variable) addType(occurrence.end, "variable", hintedVariableType(analysis, occurrence));
    if (wanted.parameter) hints.push(...parameterHints(analysis, occurrence));
    const definition = occurrence.role === "binding" ? occurrence.definition : undefined;
    if (!wanted.return || definition === undefined || !hasInferableReturn(definition) || definition.name === "__init__")
      continue;
    const node = functionSyntax(definition);
    const returned = insight.ask(() => insightOfReturn(insight, definition));
    addType(endOfParameters(module, node), "return", returned && withoutCoroutine(returned, node));
  }
  return hints.filter(({ offset }) => holdsOffset(span, offset)).sort((a, b) => a.offset - b.offset);
}

/** At a variable's first assignment, unless the value says its type by itself. */
function hintedVariableType(analysis: Analysis, occurrence: Occurrence): Type | undefined {
  if (!occurrence.isWrite || !("node" in occurrence) || occurrence.id === "_") return undefined;
  const { node, site } = occurrence;
  if (node.kind === NodeKind.Attribute && dottedName(node.value) !== "self") return undefined;
  const symbol =
    node.kind === NodeKind.Name
      ? lookupTarget(site.scope, node)
      : site.scope.symbol(occurrence.id, SymbolRole.Attribute);
  const [first] = declarationsOf(symbol);
  if (
    first?.kind !== DeclarationKind.Variable ||
    first.target !== node ||
    first.annotation !== undefined ||
    first.form === "except" ||
    first.form === "comprehension"
  )
    return undefined;
  const { value } = first;
  if (
    (value !== undefined && value.kind > NodeKind.Name && value.kind <= NodeKind.Ellipsis) ||
    meaningOf(symbol) !== SymbolMeaning.Variable
  )
    return undefined;
  const own = analysis.typeAt(node, site).type;
  const type = isTelling(own) || value === undefined ? own : analysis.typeAt(value, site).type;
  const callee = value?.kind === NodeKind.Call ? dottedName(value.callee) : undefined;
  const isSpelledOut =
    type.kind === TypeKind.Instance && type.args.length === 0 && callee?.split(".").at(-1) === type.cls.name;
  return isTelling(type) && !isSpelledOut && !isUnfilledContainer(type) && !isFunctionLike(type) ? type : undefined;
}

function parameterHints(analysis: Analysis, { call, site }: Occurrence): InlayHint[] {
  const signature = call !== undefined && call.args.length > 1 ? resolvedSignatureOf(analysis, call, site) : undefined;
  const hints: InlayHint[] = [];
  for (const [index, { kind, start, value }] of call?.args.entries() ?? []) {
    const parameter = signature?.parameters.at(index);
    if (kind !== ArgumentKind.Positional || parameter === undefined || !isPositional(parameter)) break;
    const name = keywordName(parameter);
    if (name !== undefined && dottedName(value)?.split(".").at(-1) !== name)
      hints.push({ offset: start, kind: "parameter", label: `${name}=` });
  }
  return hints;
}
