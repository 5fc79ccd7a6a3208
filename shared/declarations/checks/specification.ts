// Rules on classes that the typing specification has and mypy lacks. They apply under `--typing-spec`.

import type { Report } from "../../diagnostics/diagnostic";
import {
  conflictingBaseArguments,
  hiddenNamedTupleField,
  outerClassVariable,
} from "../../diagnostics/messages/class-declarations";
import { type Scope, SymbolRole } from "../../names/handles";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { mapToBase } from "../../types/shapes/instances";
import type { Instance } from "../../types/type";
import { classBases } from "../classes/bases";
import { classHierarchy } from "../classes/hierarchy";
import { fieldStatements, namedTupleFields } from "../classes/named-tuple";
import { contextOf } from "../context";
import { classVariableSymbols } from "../generics/class-parameters";
import { variableOwner } from "../generics/scoping";

export function checkClassBySpecification(cls: ClassHandle, header: Scope, at: Span, report: Report): void {
  const bases = classBases(cls);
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
