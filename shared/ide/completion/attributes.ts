// What may follow a dot. The order comes from how the workspace uses such a value: the nearer the use, the more it counts.

import { enumMembers } from "../../declarations/classes/enum";
import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, ownMember, ownMemberNames } from "../../declarations/classes/members";
import { metaclassOf } from "../../declarations/classes/metaclass";
import { contextOf } from "../../declarations/context";
import { declaredReturnType } from "../../declarations/functions/signature";
import { variableShape } from "../../declarations/generics/type-variable";
import { valueTypeOf } from "../../declarations/values";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, ScopeKind } from "../../names/handles";
import { importedNames } from "../../names/import-graph";
import { resolveSymbol } from "../../names/resolve";
import type { AttributeExpr, Node } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed, namedInstance } from "../../types/builtins";
import { UNANNOTATED_ANY } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { isSubtype } from "../../types/relations/subtype";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import { removeNone } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import type { Usage } from "../insight/duck-typing";
import { classesByUse, usageOf } from "../insight/duck-typing";
import { offeredModuleNames, reachDotted, reachModuleMember } from "../insight/untyped-modules";
import { isTelling } from "../insight/vague-types";
import type { Holder } from "../members";
import { functionScopesOf, holdersOf, holdersOfSuper, lineageOf, memberOfHolder, symbolOfMember } from "../members";
import type { NameKind } from "../referents";
import { holdersAt, kindOfReferent } from "../referents";
import { cursorAt, nodesAround } from "../source/cursor";
import { wordEndAt } from "../source/place";
import type { CodeSite } from "../source/sites";
import { enclosingFunction } from "../source/sites";
import type { Suggestion, SuggestionKind, Typing } from "./suggestion";
import { privacyScore, quickKindOf, SCORE } from "./suggestion";

/** Names that no known class has are offered as mere words, up to this many. */
const MAX_OFFERED_WORDS = 30;
/** Working out the type of a member costs a query, so only the leaders are tried against the expected type. */
const MAX_TYPE_RANKED = 40;

export function memberSuggestions(typing: Typing, dot: number): Suggestion[] {
  const isAtDot = (node: Node): node is AttributeExpr =>
    node.kind === NodeKind.Attribute &&
    node.value.end <= dot &&
    /^[\s)\\]*$/.test(typing.text.slice(node.value.end, dot).replace(/#.*/g, ""));
  const node = nodesAround(typing, dot).findLast(isAtDot);
  if (node === undefined) return [];
  const { analysis, module } = typing;
  const { site } = cursorAt(module, dot);
  analysis.insight.guessesByUse = true;
  const owner = reachDotted(site.scope, node.value, site.header);
  const isSuper = holdersOfSuper(site.scope, node.value) !== undefined;
  const holders = holdersOfName(module, owner, site) ?? holdersAt(analysis, node.value, site);
  const usage = usageOf(analysis.index, site.scope, node.value);
  const rank = rankerFor(typing, usage, isSuper ? enclosingFunction(site.scope)?.name : undefined);
  const found = new Map<string, Suggestion>();
  for (const holder of holders) addMembers(typing, found, holder, rank, undefined);

  const isCertain =
    holders.length > 0 &&
    (isSuper || holders[0].module !== undefined || isReceiver(owner) || !analysis.typeAt(node.value, site).isInferred);
  if (!isCertain) addGuesses(typing, found, usage, rank);
  if (!isCertain || holders.some((holder) => memberOfHolder(holder, "__getattr__")))
    addWords(typing, found, usage, rank);
  const expected = isCertain && !site.isDead ? analysis.verdictNear(node, site).expected.get(node) : undefined;
  return expected === undefined ? [...found.values()] : preferFitting(module, [...found.values()], expected);
}

/** The names whose attributes don't follow from their type as a value. */
function holdersOfName(module: Module, owner: Referent | undefined, site: CodeSite): Holder[] | undefined {
  if (owner?.kind !== ReferentKind.Symbol) return owner && [{ module: owner }];
  const cx = contextOf(module);
  const kind = kindOfReferent(owner);
  if (kind === "property" && site.scope === owner.scope) return holdersOf(cx, namedInstance(cx, "builtins.property"));
  if (kind === "typeParameter" && variableShape(owner)?.form === "ParamSpec")
    return holdersOf(cx, namedInstance(cx, "typing.ParamSpec"));
  const isTyped = site.isDead && owner.scope.kind === ScopeKind.Module;
  return isTyped ? holdersOf(cx, valueTypeOf(owner) ?? UNANNOTATED_ANY) : undefined;
}

function isReceiver(referent: Referent | undefined): boolean {
  return referent?.kind === ReferentKind.Symbol && (referent.name === "self" || referent.name === "cls");
}

type Ranker = (name: string, kind: SuggestionKind) => number;

function weigh(counts: ReadonlyMap<string, number>, name: string): number {
  const count = counts.get(name);
  return count === undefined ? 0 : Math.log(1 + count);
}

function rankerFor(
  { analysis, text, offset }: Typing,
  { inFunction, inFile, inWorkspace }: Usage,
  overridden: string | undefined,
): Ranker {
  const everywhere = analysis.index.allAttributes();
  const isCalled = text[wordEndAt(text, offset)] === "(";
  return (name, kind) => {
    if (name === overridden) return SCORE.fitsExactly;
    const use =
      1.5 * weigh(inFunction, name) +
      weigh(inFile, name) +
      1.2 * weigh(inWorkspace, name) +
      0.6 * weigh(everywhere, name);
    const isCallable = kind === "method" || kind === "function" || kind === "class";
    // A private name that this file already uses on such a value is no secret here.
    const privacy = name[0] === "_" && inFile.has(name) ? -1 : privacyScore(name);
    return use + privacy + (isCalled && !isCallable ? -6 : 0);
  };
}

const MEMBER_KINDS: Readonly<Record<MemberKind, NameKind>> = {
  [MemberKind.Variable]: "field",
  [MemberKind.Method]: "method",
  [MemberKind.Property]: "property",
  [MemberKind.Other]: "class",
};

function kindOfMember({ kind, isDecorated, symbol }: Member): NameKind {
  return isDecorated && symbol !== undefined ? kindOfReferent(symbol) : MEMBER_KINDS[kind];
}

/** Where the value is only guessed to be of the class, `guess` picks the members to offer. */
function addMembers(
  typing: Typing,
  found: Map<string, Suggestion>,
  holder: Holder,
  rank: Ranker,
  guess: ((name: string) => boolean) | undefined,
): void {
  if (holder.module !== undefined) {
    for (const label of offeredModuleNames(holder.module)) {
      const referent = reachModuleMember(holder.module, label);
      const kind = referent === undefined ? "variable" : quickKindOf(referent);
      found.set(label, { label, kind, referent, score: rank(label, kind) - (kind === "module" ? 1 : 0) });
    }
    for (const label of importedSubmodules(typing.module, holder.module))
      if (!found.has(label)) found.set(label, { label, kind: "module", score: rank(label, "module") + 1 });
    return;
  }
  const { cls, isClassObject } = holder;
  const metaclass = isClassObject
    ? (metaclassOf(cls)?.cls ?? namedClass(cls.module.program, "builtins.type"))
    : undefined;
  const owners = [...lineageOf(cls), ...(metaclass ? lineageOf(metaclass) : [])];
  owners.forEach((owner, distance) => {
    const values = classHierarchy(owner).isEnum ? enumMembers(owner) : [];
    for (const label of ownMemberNames(owner)) {
      const member = found.has(label) || guess?.(label) === false ? undefined : ownMember(owner, label);
      if (member === undefined || (isClassObject && !member.isInClassBody)) continue;
      const kind = values.includes(label) ? "enumMember" : kindOfMember(member);
      const suitsClass = isClassObject && (kind === "enumMember" || member.isClassMethod || member.isStatic);
      const score = rank(label, kind) - 0.3 * Math.log1p(distance) + (suitsClass ? 2 : 0) - (guess ? 1 : 0);
      found.set(label, { label, kind, score, referent: symbolOfMember(member), origin: guess && `if ${cls.name}` });
    }
  });
}

function importedSubmodules(viewer: Module, { fullName, isPackage }: Module): string[] {
  const names = isPackage ? [...importedNames(viewer)].filter((name) => name.startsWith(`${fullName}.`)) : [];
  return names.map((name) => name.slice(fullName.length + 1).split(".")[0]);
}

/** Of a value that has no type yet, the likeliest class gives all its members. Other classes give those seen in use. */
function addGuesses(typing: Typing, found: Map<string, Suggestion>, usage: Usage, rank: Ranker): void {
  const cx = contextOf(typing.module);
  const isUsed = (name: string): boolean => usage.inFile.has(name) || usage.inWorkspace.has(name);
  for (const cls of classesByUse(typing.analysis.index, usage)) {
    const isFirst = found.size === 0;
    addMembers(
      typing,
      found,
      { cls, type: instanceWithAnyArgs(cx, cls), isClassObject: false },
      rank,
      (name) => isUsed(name) || (isFirst && privacyScore(name) !== SCORE.dunder),
    );
  }
}

function addWords(typing: Typing, found: Map<string, Suggestion>, usage: Usage, rank: Ranker): void {
  const words = [...usage.inWorkspace.keys()].filter((name) => !found.has(name) && name !== typing.prefix);
  const ranked = words.map((label): Suggestion => ({ label, kind: "word", score: rank(label, "method") + SCORE.word }));
  for (const word of ranked.sort((a, b) => b.score - a.score).slice(0, MAX_OFFERED_WORDS)) found.set(word.label, word);
}

/** Lifts the variables, among the leaders, whose type is the one that is expected. */
export function preferFitting(module: Module, suggestions: Suggestion[], expected: Type): Suggestion[] {
  const cx = contextOf(module);
  const wanted = eraseVariables(cx, expected);
  if (!isTelling(wanted) || isInstanceNamed(wanted, "builtins.object")) return suggestions;
  return suggestions
    .sort((a, b) => b.score - a.score)
    .map((suggestion, position) => {
      const { referent, kind, score } = suggestion;
      if (
        position >= MAX_TYPE_RANKED ||
        referent?.kind !== ReferentKind.Symbol ||
        referent.scope.kind === ScopeKind.Lambda ||
        referent.scope.kind === ScopeKind.Comprehension
      )
        return suggestion;
      const isValue =
        kind === "field" || kind === "variable" || kind === "parameter" || kind === "constant" || kind === "enumMember";
      const getter = kind === "property" ? functionScopesOf(referent).at(0) : undefined;
      const type = getter ? declaredReturnType(getter) : isValue ? valueTypeOf(resolveSymbol(referent)) : undefined;
      return isTelling(type) && isSubtype(cx, removeNone(cx, type), wanted)
        ? { ...suggestion, score: score + SCORE.fitsType }
        : suggestion;
    });
}
