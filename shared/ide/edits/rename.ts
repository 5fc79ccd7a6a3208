// Renames a name with all that must keep the same name, or refuses and says why.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, type Scope, ScopeKind } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { KEYWORDS } from "../../syntax/tokens";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { Analysis } from "../analysis";
import { importDeclarationOf } from "../insight/untyped-modules";
import { memberInLineage } from "../members";
import { identitiesOf, searchFamily } from "../navigation/references";
import { isLibraryPath } from "../source/library-paths";
import type { Occurrence } from "../source/occurrences";
import { occurrenceAt, occurrencesNamed } from "../source/occurrences";
import type { Edit } from "../source/place";
import { placeIn } from "../source/place";
import type { Steps } from "../steps";

export interface RenameRefusal {
  readonly refusal: string;
}

export function renameRangeAt(analysis: Analysis, module: Module, offset: number): Span | RenameRefusal {
  const occurrence = occurrenceAt(module, offset);
  if (occurrence === undefined) return { refusal: "There is no name here" };
  return whyNotRenamable(occurrence.id, identitiesOf(analysis, occurrence, true)) ?? occurrence;
}

export function* renameAt(
  analysis: Analysis,
  module: Module,
  offset: number,
  newName: string,
): Steps<Edit[] | RenameRefusal> {
  const occurrence = occurrenceAt(module, offset);
  if (occurrence === undefined) return { refusal: "There is no name here" };
  if (!/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(newName) || KEYWORDS.has(newName))
    return { refusal: `"${newName}" can't be a Python name` };
  const early = whyNotRenamable(occurrence.id, identitiesOf(analysis, occurrence, true));
  if (early !== undefined || newName === occurrence.id) return early ?? [];
  const { family, occurrences } = yield* searchFamily(analysis, occurrence, { keepsAliases: true });
  const refusal = whyNotRenamable(occurrence.id, family) ?? (yield* clashOf(family, occurrences, newName));
  return refusal ?? occurrences.map((found) => ({ ...placeIn(found.site.scope.module, found), text: newName }));
}

function whyNotRenamable(name: string, family: readonly Referent[]): RenameRefusal | undefined {
  if (family.length === 0) return { refusal: `Eider can't tell where "${name}" is defined` };
  for (const referent of family) {
    if (referent.kind === ReferentKind.Module)
      return { refusal: `"${name}" is a module. Rename its file, and the imports will follow` };
    const { module, scope } = referent;
    if (isLibraryPath(module.program.project, module.path) || module.origin !== "user")
      return { refusal: `"${name}" must match ${referent.fullName}, which is outside the workspace` };
    const imported = importDeclarationOf(referent);
    if (imported !== undefined && imported.imported.alias === undefined)
      return { refusal: `Eider can't tell where "${name}" is defined` };
    if (/^__\w+__$/.test(name)) return { refusal: `"${name}" has a meaning to Python` };
    if (scope.kind === ScopeKind.Class && classHierarchy(classOfScope(scope)).isTypedDict)
      return { refusal: `"${name}" is a key of a TypedDict, which data outside the code may depend on` };
  }
  return undefined;
}

function* clashOf(
  family: readonly Referent[],
  occurrences: readonly Occurrence[],
  newName: string,
): Steps<RenameRefusal | undefined> {
  const taken = ({ fullName }: Referent): RenameRefusal => ({
    refusal: `"${newName}" is already taken by ${fullName}`,
  });
  for (const referent of family) {
    const owner =
      referent.kind === ReferentKind.Symbol && referent.scope.kind === ScopeKind.Class
        ? classOfScope(referent.scope)
        : undefined;
    const member = owner && memberInLineage(owner, newName);
    if (member !== undefined) return taken(member.symbol ?? member.owner.module);
  }
  for (const occurrence of occurrences) {
    yield;
    const { role, site, start } = occurrence;
    if (
      role === "attribute" ||
      role === "keyword" ||
      role === "field" ||
      (role === "imported" &&
        occurrence.declaration.imported.alias &&
        occurrence.declaration.imported.alias.id !== occurrence.id)
    )
      continue;
    const other = lookupName(site.scope, { kind: NodeKind.Name, start, end: start, id: newName }, site.header);
    if (other === undefined) continue;
    // Hiding an outer name does no harm where nothing in the scope uses it.
    const { scope } = site;
    const isOuter =
      other.scope !== scope &&
      (other.module !== scope.module || scope.kind === ScopeKind.Function) &&
      family.every(
        (own) => own.kind === ReferentKind.Symbol && own.scope !== other.scope && !isInside(other.scope, own.scope),
      );
    const isUsed = occurrencesNamed(scope.module, newName).some(
      (use) =>
        use.role === "name" &&
        family.some(
          (own) =>
            own.kind === ReferentKind.Symbol &&
            (own.scope.module !== scope.module || isInside(use.site.scope, own.scope)),
        ),
    );
    if (!isOuter || isUsed) return taken(other);
  }
  return undefined;
}

function isInside(inner: Scope, outer: Scope): boolean {
  return inner === outer || (inner.parent !== undefined && isInside(inner.parent, outer));
}
