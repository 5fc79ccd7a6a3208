// A method or property is compared with what every base defines under its name. The first `def` of a run speaks for
// its type, the setter for what may be assigned, and the implementation for a missing @override.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, memberType, ownMember, ownMemberNames } from "../../declarations/classes/members";
import { isMangledName } from "../../declarations/syntax-shapes";
import {
  overrideNotMarked,
  overrideSignature,
  overridesNothing,
  readOnlyOverridesProperty,
  readOnlyOverridesVariable,
} from "../../diagnostics/messages/classes";
import { closestName } from "../../diagnostics/suggest";
import { ScopeKind } from "../../names/handles";
import { isDefiningTarget } from "../../names/lookup";
import { isCodeEnabled } from "../../project/options";
import { hasAnnotations, headerOf } from "../../syntax/shapes";
import { ParameterKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { overloadedOf } from "../../types/create";
import { showPair } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { bindSelf } from "../../types/shapes/bind-self";
import { selfTypeOf } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import type { Parameter, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CapturedReport, Checker } from "../checker";
import { capture, replay } from "../checker";
import { plainOperatorMethod } from "../functions/operator-methods";
import { implementationOf } from "../functions/overloads";
import type { DefinitionSite } from "../functions/site";
import { firstLineOf, isOverloadRun } from "../functions/site";
import { plainTypeOfMember } from "../members/plain-read";
import {
  asSeenFrom,
  checkFinalOverride,
  checkMutableOverride,
  checkSetterOverride,
  hasAsymmetricSetter,
  hasPropertySetter,
  inheritedType,
  isGetterOnly,
  isWritableMember,
  overriddenHere,
  overriddenMembers,
  reportedCode,
} from "./inherited";
import { checkOverrideSignature } from "./signature-overrides";

/** These are called on a class that is named outright, so a subclass may change them freely. */
const FREE_TO_CHANGE: ReadonlySet<string> = new Set(["__init__", "__new__", "__init_subclass__", "__post_init__"]);

export function checkMethodOverride(c: Checker, site: DefinitionSite, cls: ClassHandle): void {
  const { name, symbol, run } = site;
  const own = ownMember(cls, name);
  if (own === undefined || symbol === undefined) return;
  const bases = overriddenMembers(cls, name);
  checkOverrideMark(c, site, cls, bases);
  if (bases.length === 0 && plainOperatorMethod(name) === undefined) return;
  if (isMangledName(name) || !isDefiningTarget(symbol, site.run[0].node.name)) return;
  // By the specification, @override gives up that freedom.
  const isFree =
    FREE_TO_CHANGE.has(name) &&
    !(c.options.rules.overrideChecksConstructors && run.some((item) => item.info.isOverride));
  const isCompared = !isFree && (c.options.checkUntypedDefs || site.run.some((item) => hasAnnotations(item.node)));
  if (site.info.isSetter && isCompared)
    bases.every((base) => checkSetterOverride(c, own, base, firstLineOf(site.node)));
  if (site.index > 0) return;

  const isFinal = site.run.some((item) => item.info.isFinal);
  bases.every((base) => checkFinalOverride(c.report, isFinal, base, firstLineOf(site.node)));
  const settable = own.isReadOnly ? bases.find(hasPropertySetter) : undefined;
  if (settable !== undefined) {
    c.report(firstLineOf(site.node), readOnlyOverridesProperty(name, settable.owner.name), overriddenHere(settable));
  }
  if (!isCompared) return;
  // `__iadd__` takes over `+=` from the `__add__` of a base.
  const plainName = plainOperatorMethod(name);
  const replaced = plainName === undefined ? bases : [...bases, ...overriddenMembers(cls, plainName)];
  // Each class on the way up may have changed its constructor, so only the nearest counts.
  const compared = FREE_TO_CHANGE.has(name) ? replaced.slice(0, 1) : replaced;
  const { reports } = capture(c, () => {
    for (const base of compared) checkAgainstBase(c, site, own, base);
  });
  // The bases further up mostly repeat the nearest one's complaint.
  const isSame = (a: CapturedReport, b: CapturedReport): boolean =>
    a.at.start === b.at.start && reportedCode(a) === reportedCode(b);
  replay(
    c,
    reports.filter((report) => reports.find((other) => isSame(other, report)) === report),
  );
}

function checkOverrideMark(c: Checker, site: DefinitionSite, cls: ClassHandle, bases: readonly Member[]): void {
  const { name, run, node } = site;
  if (run.some((item) => item.info.isOverride && !item.info.isSetter)) {
    const { mro, hasAnyBase } = classHierarchy(cls);
    if (site.index > 0 || bases.length > 0 || hasAnyBase) return;
    const suggestion = closestName(
      name,
      mro.slice(1).flatMap((base) => ownMemberNames(base)),
    );
    c.report(run.length > 1 ? firstLineOf(node) : headerOf(node), overridesNothing(name, suggestion));
    return;
  }
  if (bases.length === 0 || name === "__init__" || name === "__new__" || isMangledName(name)) return;
  const speaker = (isOverloadRun(site) ? implementationOf(site) : undefined) ?? run[0];
  if (speaker.scope !== site.scope || !isCodeEnabled(c.options, "explicit-override")) return;
  const at = run.length > 1 ? firstLineOf(node) : headerOf(node);
  c.report(at, overrideNotMarked(name, bases[0].owner.name), overriddenHere(bases[0]));
}

/** What can be assigned keeps its type, unless a setter says otherwise or the override picks one item of a union. */
function mayReplaceValue(c: Checker, own: Member, base: Member, type: Type, baseType: ProperType): boolean {
  if (!isWritableMember(base) || isSubtype(c, baseType, type)) return true;
  if (hasAsymmetricSetter(c, own, own.owner) || hasAsymmetricSetter(c, base, own.owner)) return true;
  return baseType.kind === TypeKind.Union && baseType.items.some((item) => isSubtype(c, type, item));
}

/** An overload whose `self` annotation does not plainly cover the subclass asks nothing of it. */
function withApplicableOverloads(c: Checker, base: Member, cls: ClassHandle): Member {
  const type = base.kind === MemberKind.Method && !base.isStatic && !base.isClassMethod ? memberType(base) : undefined;
  if (type?.kind !== TypeKind.Overloaded) return base;
  const [self, plainSelf] = [selfTypeOf(c, cls), selfTypeOf(c, base.owner)];
  const applicable = type.items.filter(({ parameters: [first] }) => {
    if (first === undefined || first.type === plainSelf) return true;
    return isSubtype(
      c,
      self,
      asSeenFrom(cls, base.owner, first.type.kind === TypeKind.TypeVar ? first.type.upperBound : first.type),
    );
  });
  return applicable.length === 0 ? base : { ...base, synthesizedType: overloadedOf(applicable) };
}

/** `__new__` is static, but its `cls` differs from class to class as `self` does. */
function comparedType(c: Checker, member: Member, cls: ClassHandle): ProperType {
  const type = properType(c, inheritedType(c, member, cls));
  return member.name === "__new__" && isFunctionLike(type) ? bindSelf(c, type, selfTypeOf(c, cls), true) : type;
}

/** Most overrides repeat the base's signature, and need no comparing. */
function keepsPlainSignature(own: Member, base: Member): boolean {
  const boundType = ({ kind, symbol, synthesizedType, isClassMethod }: Member): Type | undefined =>
    kind === MemberKind.Method && !synthesizedType && !isClassMethod && symbol?.scope.kind === ScopeKind.Class
      ? plainTypeOfMember(symbol)
      : undefined;
  const type = boundType(own);
  const baseType = type && boundType(base);
  if (type?.kind !== TypeKind.Callable || baseType?.kind !== TypeKind.Callable) return false;
  const isKept = ({ kind, name, type, hasDefault }: Parameter, index: number): boolean => {
    const other = baseType.parameters[index];
    const isSameName = name === other.name || kind === ParameterKind.PositionalOnly;
    return kind === other.kind && type === other.type && hasDefault === other.hasDefault && isSameName;
  };
  const isSameResult = type.returns === baseType.returns && type.guard === baseType.guard;
  return isSameResult && type.parameters.length === baseType.parameters.length && type.parameters.every(isKept);
}

function checkAgainstBase(c: Checker, site: DefinitionSite, own: Member, base: Member): void {
  const { name, node, run } = site;
  if (base.synthesizedType !== undefined && name === "__replace__") return;
  if (run.length === 1 && keepsPlainSignature(own, base)) return;
  const at = run.length > 1 ? firstLineOf(node) : headerOf(node);
  const baseType = comparedType(c, withApplicableOverloads(c, base, own.owner), own.owner);
  if (baseType.kind === TypeKind.Any) return;
  if (isGetterOnly(c, own) && base.kind === MemberKind.Variable && isWritableMember(base)) {
    c.report(at, readOnlyOverridesVariable(name, base.owner.name), overriddenHere(base));
  }
  const type = comparedType(c, own, own.owner);
  if (type.kind === TypeKind.Any) return;
  if (isFunctionLike(type) && isFunctionLike(baseType)) {
    const hasOwnParameters = run.length === 1 && site.info.appliedDecorators.length === 0 && !site.info.isProperty;
    const isCompatible = checkOverrideSignature(c, {
      name,
      baseName: base.owner.name,
      type,
      baseType,
      needsInstance: (base.isClassMethod || base.isStatic) && !own.isClassMethod && !own.isStatic,
      parameters: hasOwnParameters ? node.parameters.slice(-signaturesOf(type)[0].parameters.length) : [],
      at,
      details: overriddenHere(base),
    });
    if (isCompatible) checkMutableOverride(c, own, base, at);
    return;
  }
  if (isSubtype(c, type, baseType) && mayReplaceValue(c, own, base, type, baseType))
    checkMutableOverride(c, own, base, at);
  else c.report(at, overrideSignature(name, base.owner.name, ...showPair(c, type, baseType)), overriddenHere(base));
}
