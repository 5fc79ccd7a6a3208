import { symbolOfClass } from "../declarations/classes/handles";
import { contextOf } from "../declarations/context";
import { type Module, ScopeKind } from "../names/handles";
import { dottedName } from "../syntax/shapes";
import { NodeKind } from "../syntax/tree";
import type { Span } from "../text/span";
import { fallbackInstance } from "../types/shapes/instances";
import { expandUnpackedKwargs } from "../types/shapes/signatures";
import type { CallableType } from "../types/type";
import type { Analysis } from "./analysis";
import { documentedParameter } from "./describe/docstring-fields";
import { docstringOfDefinition, docstringOfReferent } from "./describe/docstrings";
import { signatureText } from "./describe/signature-text";
import { resolvedSignatureOf } from "./hover";
import { signaturesAt } from "./referents";
import { activeParameterOf, callInProgress, cursorAt } from "./source/cursor";

export interface HelpSignature {
  readonly label: string;
  /** Spans of the label. */
  readonly parameters: readonly (Span & { readonly description: string | undefined })[];
  /** Past the last parameter where none fits. */
  readonly activeParameter: number;
  readonly docstring: string | undefined;
}

export interface SignatureHelp {
  readonly signatures: readonly HelpSignature[];
  readonly active: number;
}

export function signatureHelpAt(analysis: Analysis, module: Module, offset: number): SignatureHelp | undefined {
  const cursor = cursorAt(module, offset);
  const progress = cursor.isInComment ? undefined : callInProgress(cursor);
  if (progress === undefined) return undefined;
  analysis.isFocused = true;
  const { call } = progress;
  const overloads = signaturesAt(analysis, call.callee, cursor.site).map((signature) =>
    expandUnpackedKwargs(contextOf(module), signature),
  );
  if (overloads.length === 0) return undefined;
  const name = call.callee.kind === NodeKind.Attribute ? call.callee.name.id : (dottedName(call.callee) ?? "");
  const signatures = overloads.map((signature) =>
    helpFor(analysis, module, name, signature, activeParameterOf(signature, progress)),
  );
  const takesArgument = overloads.map((signature) => activeParameterOf(signature, progress) >= 0);
  const matched = overloads.length > 1 ? resolvedSignatureOf(analysis, call, cursor.site)?.definition : undefined;
  const best = overloads.findIndex(({ definition }, index) => takesArgument[index] && definition === matched);
  return { signatures, active: best >= 0 ? best : Math.max(takesArgument.indexOf(true), 0) };
}

function helpFor(
  analysis: Analysis,
  module: Module,
  name: string,
  signature: CallableType,
  active: number,
): HelpSignature {
  const { pieces, returns } = signatureText(analysis, module, signature);
  const constructed = signature.constructs && fallbackInstance(contextOf(module), signature.constructs)?.cls;
  const classSymbol = constructed && symbolOfClass(constructed);
  const { definition } = signature;
  const docstring =
    (definition?.kind === ScopeKind.Function && definition.parent?.fullName !== "builtins.object"
      ? docstringOfDefinition(definition)
      : undefined) ??
    (classSymbol && docstringOfReferent(classSymbol));
  const parameters: HelpSignature["parameters"][number][] = [];
  let label = `${name}(`;
  for (const [position, { text, index }] of pieces.entries()) {
    if (position > 0) label += ", ";
    if (index !== undefined) {
      const description =
        docstring && documentedParameter(docstring, signature.parameters[index].name ?? "")?.description;
      parameters.push({ start: label.length, end: label.length + text.length, description });
    }
    label += text;
  }
  return {
    label: `${label})${returns === undefined ? "" : ` -> ${returns}`}`,
    parameters,
    activeParameter: active < 0 ? parameters.length : active,
    docstring,
  };
}
