// mypy checks a module from top to bottom. A method that uses a variable whose type it has yet to infer is put aside
// and checked again later. An attribute that the method had set to `None` by then becomes `Any | None`, not `None`:
//
//     def __init__(self) -> None:
//         self.timer = None        # `Any | None`, because of the next line
//         self.limit = DEFAULTS[0]
//     DEFAULTS = [10]
//
// Code that passes mypy relies on this without knowing. So the method's own pass runs, and is watched for such a use.
// In an import cycle the answer rests on the order in which mypy takes the modules. There it errs towards yes.

import { findMember } from "../../declarations/classes/members";
import { functionInfo } from "../../declarations/functions/function-info";
import { functionGroup } from "../../declarations/functions/group";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { ReferentKind, type Scope, type SymbolHandle, SymbolRole } from "../../names/handles";
import { leadsBackTo } from "../../names/import-graph";
import { resolveDotted } from "../../names/resolve";
import { bodyOf, declarationsOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { ERROR_ANY } from "../../types/create";
import { fallbackInstance } from "../../types/shapes/instances";
import { unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import type { Checker, PassObserver } from "../checker";
import { createChecker } from "../checker";
import { recordedType } from "../flow/flow";
import { isCheckedFunction, isScalarLiteral } from "../inference";
import { instanceOfClassObject } from "../members/descriptors";
import { checkFunctionBody } from "./function-body";
import { isInferredVariable } from "./variables";

/** Whether mypy puts the attribute's method aside while the attribute is still `None`. */
export function isLeftOpen(attribute: SymbolHandle): boolean {
  if (optionsOf(attribute.module).rules.deferredNoneStaysNone) return false;
  const open = attributesLeftOpen(attribute.binder.target);
  return open === "all" || open.includes(attribute);
}

// A variable that is inferred from one of these attributes can't be ready. The name sorts first, so a cycle is cut here.
const attributesLeftOpen = defineQuery(
  "!left open",
  (method: Scope): readonly SymbolHandle[] | "all" => {
    bodyOf(method);
    const observer = new DeferralWatch(method);
    checkFunctionBody(createChecker(method.parent ?? method, { observer }), method, functionSyntax(method));
    return [...observer.open];
  },
  { onCycle: () => "all" as const },
);

class DeferralWatch implements PassObserver {
  readonly open = new Set<SymbolHandle>();
  private isPutAside = false;

  constructor(private readonly method: Scope) {}

  expression(c: Checker, node: Expression, type: Type): Type {
    this.assigned(c, node);
    return type;
  }

  assigned(c: Checker, node: Expression): void {
    for (const symbol of this.isPutAside ? [] : symbolsNamedBy(c, node)) {
      if (!mayBeUnready(this.method, symbol)) continue;
      for (const partial of c.flow.partials.values()) if (partial.isOpen) this.open.add(partial.symbol);
      this.isPutAside ||= symbol.module === c.module;
    }
  }

  parameter(_c: Checker, _symbol: SymbolHandle, type: Type): Type {
    return type;
  }

  called(): void {}

  unreachable(): void {}
}

function symbolsNamedBy(c: Checker, node: Expression): readonly SymbolHandle[] {
  const referent = resolveDotted(c.scope, node);
  if (referent !== undefined) return referent.kind === ReferentKind.Symbol ? [referent] : [];
  if (node.kind !== NodeKind.Attribute) return [];
  return unionItems(c, recordedType(c, node.value) ?? ERROR_ANY).flatMap((item) => {
    const instance = fallbackInstance(c, instanceOfClassObject(c, item) ?? item);
    return (instance && findMember(instance.cls, node.name.id)?.symbol) ?? [];
  });
}

function mayBeUnready(method: Scope, symbol: SymbolHandle): boolean {
  const { module } = method;
  if (symbol.module.origin !== module.origin || symbol.binder.target === method) return false;
  if (!needsInference(symbol)) return false;
  if (symbol.module !== module) return leadsBackTo(symbol.module, module);
  // The answer rests on the order of the module's definitions.
  topLevelOf(module);
  return declarationsOf(symbol)[0].nameSpan.start > functionSyntax(method).start;
}

function needsInference(symbol: SymbolHandle): boolean {
  if (meaningOf(symbol) === SymbolMeaning.Function)
    return functionInfo(functionGroup(symbol).first).appliedDecorators.length > 0;
  if (!isInferredVariable(symbol)) return false;
  if (symbol.role === SymbolRole.Attribute) return isCheckedFunction(symbol.binder);
  const [first] = declarationsOf(symbol);
  return first.kind === DeclarationKind.Variable && (first.value === undefined || !isScalarLiteral(first.value));
}
