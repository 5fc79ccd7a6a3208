// Rules on classes that the typing specification has and mypy lacks. They apply under `--typing-spec`.

import type { Report } from "../../diagnostics/diagnostic";
import {
  conflictingBaseArguments,
  hiddenNamedTupleField,
  outerClassVariable,
  usedAgainstVariance,
} from "../../diagnostics/messages/class-declarations";
import { type Scope, ScopeKind, SymbolRole } from "../../names/handles";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { mapToBase } from "../../types/shapes/instances";
import type { CallableType, Instance, TypeVariable } from "../../types/type";
import { TypeKind } from "../../types/type";
import { classBases } from "../classes/bases";
import { classOfScope } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { fieldStatements, namedTupleFields } from "../classes/named-tuple";
import { contextOf } from "../context";
import { classVariableSymbols } from "../generics/class-parameters";
import { variableOwner } from "../generics/scoping";
import { parameterAgainstVariance, withoutReceiver } from "../generics/variance";

export function checkClassBySpecification(cls: ClassHandle, header: Scope, at: Span, report: Report): void {
  const bases = classBases(cls);
  const misused = parameterAgainstVariance(cls, bases, () => true);
  if (misused !== undefined) report(at, usedAgainstVariance(misused.name));
  const captured = classVariableSymbols(cls).find(
    (symbol) => symbol.role !== SymbolRole.TypeParameter && variableOwner(symbol, header.parent),
  );
  if (captured !== undefined) report(at, outerClassVariable(captured.name));
  checkAncestorArguments(contextOf(cls.module), bases, at, report);
  checkFieldsAreNotHidden(cls, header, report);
}

/** Each way up to a generic ancestor must give it the same arguments. */
function checkAncestorArguments(cx: TypeContext, bases: readonly Instance[], at: Span, report: Report): void {
  for (const [index, later] of bases.entries()) {
    for (const earlier of bases.slice(0, index)) {
      if (later.args.length === 0 || !classHierarchy(earlier.cls).ancestors.has(later.cls)) continue;
      const inherited = mapToBase(cx, earlier, later.cls);
      if (!isSubtype(cx, inherited, later))
        report(at, conflictingBaseArguments(showType(cx, inherited), showType(cx, later)));
    }
  }
}

function checkFieldsAreNotHidden(cls: ClassHandle, header: Scope, report: Report): void {
  const fields = classHierarchy(cls).definesNamedTuple ? undefined : namedTupleFields(cls);
  if (fields === undefined) return;
  for (const statement of fieldStatements(header)) {
    const target = statement.kind === NodeKind.Assign && statement.annotation ? statement.targets[0] : undefined;
    if (target?.kind === NodeKind.Name && fields.includes(target.id)) report(target, hiddenNamedTupleField(target.id));
  }
}

/** Ordinary type variables have a rule of their own among those on functions. */
export function checkVariadicVariance(definition: Scope, signature: CallableType, at: Span, report: Report): void {
  if (definition.parent?.kind !== ScopeKind.Class || definition.name === "__init__" || definition.name === "__new__")
    return;
  const isVariadic = (variable: TypeVariable): boolean => variable.kind !== TypeKind.TypeVar;
  const misused = parameterAgainstVariance(classOfScope(definition.parent), [withoutReceiver(signature)], isVariadic);
  if (misused !== undefined) report(at, usedAgainstVariance(misused.name));
}
