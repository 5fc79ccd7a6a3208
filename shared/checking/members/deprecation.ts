// Uses of what `@deprecated` marks.

import type { Member } from "../../declarations/classes/members";
import { MemberKind } from "../../declarations/classes/members";
import { functionInfo } from "../../declarations/functions/function-info";
import { deprecationOf, functionGroup } from "../../declarations/functions/group";
import { deprecatedUse } from "../../diagnostics/messages/members";
import { Scope, type SymbolHandle } from "../../names/handles";
import { reportsDeprecatedUses } from "../../project/options";
import type { Span } from "../../text/span";
import type { Checker } from "../checker";
import type { MemberRequest } from "./access";

export function reportsDeprecation(c: Checker): boolean {
  return reportsDeprecatedUses(c.options);
}

/** A symbol stands for a class or a whole function, and a scope for one overload or accessor. */
export function reportDeprecated(c: Checker, referent: SymbolHandle | Scope, at: Span): void {
  if (!reportsDeprecation(c)) return;
  const reason = referent instanceof Scope ? functionInfo(referent).deprecation : deprecationOf(referent);
  if (reason === undefined) return;
  const { fullName } = referent;
  if (c.options.deprecatedCallsExclude.some((prefix) => fullName === prefix || fullName.startsWith(`${prefix}.`)))
    return;
  c.report(at, deprecatedUse(fullName, reason, c.options.reportDeprecatedAsNote));
}

export function reportDeprecatedMember(c: Checker, member: Member, request: MemberRequest): void {
  const { symbol } = member;
  if (symbol === undefined || member.kind === MemberKind.Variable || !reportsDeprecation(c)) return;
  const setter = request.isWrite && member.kind === MemberKind.Property ? functionGroup(symbol).setter : undefined;
  reportDeprecated(c, setter ?? symbol, request.at);
}
