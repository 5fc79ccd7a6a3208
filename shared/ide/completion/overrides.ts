// After `def` in a class: the methods of its bases, each with its signature and a body that calls the base.

import { classOfScope } from "../../declarations/classes/handles";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, ownMember, ownMemberNames } from "../../declarations/classes/members";
import { signatureOf } from "../../declarations/functions/signature";
import { ScopeKind } from "../../names/handles";
import { declarationsOf, functionSyntax } from "../../names/syntax-access";
import type { FunctionDef } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { signatureText } from "../describe/signature-text";
import { functionScopesOf, lineageOf } from "../members";
import { indentationAt, insertionIn, lineBreakOf, lineEndAt, lineStartAt, wordEndAt } from "../source/place";
import type { Suggestion, Typing } from "./suggestion";
import { privacyScore } from "./suggestion";

export function overrideSuggestions({ site, module, text, wordStart, offset, analysis }: Typing): Suggestion[] {
  const { scope } = site;
  if (scope.kind !== ScopeKind.Class) return [];
  const indent = indentationAt(text, wordStart);
  const lineEnd = lineEndAt(text, offset);
  const hasSignature = text.slice(wordEndAt(text, offset), lineEnd).trim() !== "";
  const lineBreak = lineBreakOf(text);
  const isOverridden = (name: string): boolean =>
    declarationsOf(scope.symbol(name)).some(({ nameSpan }) => nameSpan.start !== wordStart);
  return lineageOf(classOfScope(scope))
    .slice(1)
    .flatMap((base, distance) =>
      ownMemberNames(base).flatMap((label): Suggestion[] => {
        const member = ownMember(base, label);
        const definition =
          member?.symbol && functionScopesOf(member.symbol).at(member.kind === MemberKind.Property ? 0 : -1);
        if (
          member === undefined ||
          definition === undefined ||
          member.isFinal ||
          isOverridden(label) ||
          /^__.*[^_]$/.test(label)
        )
          return [];
        const score = (member.isAbstract ? 10 : 0) - distance + (label === "__init__" ? 0 : privacyScore(label) / 10);
        const suggestion: Suggestion = { label, kind: "method", score, referent: member.symbol, origin: base.name };
        if (hasSignature) return [suggestion];
        const node = functionSyntax(definition);
        const { pieces, returns, isReturnInferred } = signatureText(analysis, module, signatureOf(definition));
        const body = member.isAbstract ? "raise NotImplementedError" : callOfBase(node, member);
        const unit = indent.includes("\t") ? "\t" : "    ";
        const header = `${label}(${pieces.map((piece) => piece.text).join(", ")})${returns === undefined || isReturnInferred ? "" : ` -> ${returns}`}:`;
        const mark = member.isClassMethod
          ? "@classmethod"
          : member.isStatic && label !== "__new__"
            ? "@staticmethod"
            : member.kind === MemberKind.Property
              ? "@property"
              : undefined;
        const lineStart = lineStartAt(text, wordStart);
        const isMarked = /@[^\r\n]*\s*$/.test(text.slice(Math.max(0, lineStart - 80), lineStart));
        const needsAsync = node.isAsync && !text.startsWith("async", lineStart + indent.length);
        const lead = `${mark && !isMarked ? `${mark}${lineBreak}${indent}` : ""}${needsAsync ? "async " : ""}`;
        const edit = {
          path: module.path,
          start: wordStart,
          end: wordEndAt(text, offset),
          text: `${header}${lineBreak}${indent}${unit}${body}`,
        };
        return [
          {
            ...suggestion,
            edit,
            importEdit: lead === "" ? undefined : insertionIn(module, lineStart + indent.length, lead),
          },
        ];
      }),
    );
}

function callOfBase({ name, parameters, isAsync, returns }: FunctionDef, member: Member): string {
  if (member.kind === MemberKind.Property) return `return super().${name.id}`;
  const passed = parameters
    .slice(member.isStatic ? 0 : 1)
    .map(({ kind, name: { id } }) =>
      kind === ParameterKind.Star
        ? `*${id}`
        : kind === ParameterKind.DoubleStar
          ? `**${id}`
          : kind === ParameterKind.KeywordOnly
            ? `${id}=${id}`
            : id,
    );
  const givesNothing = returns?.kind === NodeKind.None || name.id === "__init__";
  return `${givesNothing ? "" : "return "}${isAsync ? "await " : ""}super().${name.id}(${passed.join(", ")})`;
}
