// The attributes that a class's methods assign through `self`. Most methods assign none, and are never parsed for it.

import { defineQuery } from "../engine/query";
import { NodeKind } from "../syntax/tree";
import type { DefinitionNode } from "./bindings";
import { type Scope, type SymbolHandle, SymbolRole } from "./handles";
import { childDefinitionOf, childDefinitions, childScope, ModuleSyntax, moduleSyntax } from "./module-syntax";
import { trackedBindings } from "./syntax-access";

/** An attribute as a target is followed by `=`, an annotation or more targets, or comes after `as` or `for`. */
const ATTRIBUTE_TARGET = /\.\s*[^\s.,=:()[\]]+[\s)\]\\]*(?:[:,]|=(?!=)|in\b)/;
/** What can't come just before a target: a call's opening bracket, or a keyword other than `as` and `for`. */
const NOT_A_TARGET = /\w(?<!\bas|\bfor)(?:\(| +)/;
const SELF_ATTRIBUTE_TARGET = new RegExp(`self(?<!${NOT_A_TARGET.source}self)[\\s)\\\\]*${ATTRIBUTE_TARGET.source}`);

const NO_ATTRIBUTES: ReadonlyMap<string, readonly SymbolHandle[]> = new Map();

function mayAssignAttribute({ file }: ModuleSyntax, node: DefinitionNode | undefined): boolean {
  if (node?.kind !== NodeKind.FunctionDef) return false;
  const pattern = node.parameters[0]?.name.id === "self" ? SELF_ATTRIBUTE_TARGET : ATTRIBUTE_TARGET;
  return pattern.test(file.text.slice(node.body.start, node.body.end));
}

/** It may list a method that no longer does. */
const methodsThatMayAssign = defineQuery(
  "assigning methods",
  (cls: Scope): readonly Scope[] => {
    const syntax = moduleSyntax(cls.module);
    return childDefinitions(syntax, cls)
      .filter(({ node }) => mayAssignAttribute(syntax, node))
      .map((child) => childScope(cls, child));
  },
  {
    isFirewall: true,
    ignoresChange: (cls, changed, listed) => {
      if (!(changed instanceof ModuleSyntax) || changed.editedTarget === undefined) return false;
      const edited = changed.editedTarget;
      if (edited.parent !== cls) return edited !== cls.target;
      return listed.includes(edited) || !mayAssignAttribute(changed, childDefinitionOf(changed, edited)?.node);
    },
  },
);

const attributesAssignedBy = defineQuery(
  "attributes assigned",
  (method: Scope): readonly string[] => [...(trackedBindings(method).attributes?.keys() ?? [])],
  { isFirewall: true },
);

/** For each name assigned through `self`, one symbol for each method that assigns it, in source order. */
export const assignedAttributes = defineQuery(
  "assigned attributes",
  (cls: Scope): ReadonlyMap<string, readonly SymbolHandle[]> => {
    if (cls.module.origin === "typeshed") return NO_ATTRIBUTES;
    const attributes = new Map<string, SymbolHandle[]>();
    for (const method of methodsThatMayAssign(cls)) {
      for (const name of attributesAssignedBy(method)) {
        attributes.set(name, [...(attributes.get(name) ?? []), method.symbol(name, SymbolRole.Attribute)]);
      }
    }
    return attributes;
  },
);
