import { classHierarchy } from "../../declarations/classes/hierarchy";
import { signatureOf } from "../../declarations/functions/signature";
import { type Scope, ScopeKind } from "../../names/handles";
import { isDefiningTarget } from "../../names/lookup";
import { hasAnnotations } from "../../syntax/shapes";
import type { FunctionDef } from "../../syntax/tree";
import type { Checker } from "../checker";
import { checkMethodOverride } from "../classes/method-overrides";
import { checkProtocolMethod } from "../classes/protocols";
import { checkMethodWithPlugins } from "../plugin-hooks";
import { checkDecoratorMarks } from "./decorator-marks";
import { checkDecorators } from "./decorators";
import { checkOperatorMethod } from "./operator-methods";
import { checkOverloadDefinition } from "./overloads";
import { checkPropertyDefinition } from "./properties";
import { checkRedefinition } from "./redefinition";
import { checkAnnotationsPresent, checkSelfParameter, checkSignatureRules } from "./signature-rules";
import { type DefinitionSite, definitionSite, isAmbiguousRun, isImplementationInStub, isOverloadRun } from "./site";
import { checkSpecialMethod } from "./special-methods";

/** Checks all of a `def` but its defaults and its body. `c.scope` is the scope that it is written in. */
export function checkFunctionDefinition(c: Checker, definition: Scope, node: FunctionDef): void {
  const site = definitionSite(definition, node);
  if (site.info.isNoTypeCheck || isAmbiguousRun(site)) return;
  if (c.frame?.isChecked === false && !hasAnnotations(node)) {
    if (c.slice === undefined) checkUncheckedDefinition(c, site);
    return;
  }
  const signature = signatureOf(definition);
  const decorated = checkDecorators(c, site);
  // A local decorator may have been narrowed, which only this pass knows.
  const isLocal = c.scope.kind === ScopeKind.Function && site.info.appliedDecorators.length > 0;
  if (isLocal && site.symbol !== undefined && site.run.length === 1 && isDefiningTarget(site.symbol, node.name)) {
    c.inferred.set(site.symbol, decorated);
  }
  if (c.slice !== undefined) return;

  checkDecoratorMarks(c, site);
  if (!isImplementationInStub(site)) checkAnnotationsPresent(c, site);
  checkSelfParameter(c, site, decorated);
  checkSignatureRules(c, site, signature);
  checkSpecialMethod(c, site, signature);
  checkPropertyDefinition(c, site, decorated);
  if (site.info.isOverload || isOverloadRun(site)) checkOverloadDefinition(c, site);
  checkRedefinition(c, site, decorated);
  if (site.cls === undefined) return;
  if (classHierarchy(site.cls).isProtocol) checkProtocolMethod(c, site, site.cls);
  checkOperatorMethod(c, site, site.cls, signature);
  checkMethodOverride(c, site, site.cls);
  checkMethodWithPlugins(c, site.cls, definition, node);
}

/** Where neither a function nor the one around it has annotations, its decorators aren't evaluated. */
function checkUncheckedDefinition(c: Checker, site: DefinitionSite): void {
  checkAnnotationsPresent(c, site);
  if (site.node.decorators.length === 0) checkRedefinition(c, site, signatureOf(site.scope));
}
