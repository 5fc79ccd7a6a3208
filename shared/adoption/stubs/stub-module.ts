// The stub of one module while it is being made. A name gets its text only once it is wanted: because it is public,
// because the text of a wanted name uses it, or because another stub imports it. So a stub defines all that it uses,
// and nothing private that it doesn't need.

import { contextOf } from "../../declarations/context";
import { indexItems } from "../../declarations/syntax-shapes";
import { writeType } from "../../ide/edits/annotation";
import type { Proposals } from "../../ide/edits/signatures/proposals";
import { existingNameOf, importHomeOf, isShadowedIn, spellNested } from "../../ide/edits/signatures/spelling";
import { reachReferent } from "../../ide/insight/untyped-modules";
import { moduleText, oneLineSource } from "../../ide/source/place";
import { type Module, ReferentKind, type Scope, type SymbolHandle } from "../../names/handles";
import { importModule } from "../../names/imports";
import { lookupGlobal, lookupName } from "../../names/lookup";
import { namespaceSymbol, submoduleOf } from "../../names/module-members";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import { parseForwardReference } from "../../syntax/parse";
import type { Expression, Node } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { Type } from "../../types/type";

export interface StubSettings {
  readonly proposals: Proposals;
  readonly includesPrivate: boolean;
  /** The stubs that are made together. */
  readonly stubs: ReadonlyMap<Module, StubModule>;
  /** Names that are wanted and have no text yet. */
  readonly pending: [StubModule, SymbolHandle][];
}

export class StubModule {
  /** Of the module and of its classes. */
  readonly wanted: Set<SymbolHandle> = new Set();
  /** The imports that other modules may import in turn. */
  readonly reexported: Set<SymbolHandle> = new Set();
  /** Imports that the source doesn't have, by the name that they bind. */
  readonly addedImports: Map<string, { readonly home: string; readonly name: string }> = new Map();
  /** Those reached as attributes of their package. The source may have loaded them by an import that is now gone. */
  readonly submodules: Set<string> = new Set();
  /** Names that others expect here, and that no statement binds: submodules, or names made at run time. */
  readonly unbound: Set<string> = new Set();

  constructor(
    readonly module: Module,
    readonly settings: StubSettings,
  ) {}

  want(symbol: SymbolHandle): void {
    if (this.wanted.has(symbol)) return;
    this.wanted.add(symbol);
    if (symbol.scope === this.module.scope) this.settings.pending.push([this, symbol]);
  }

  /** Makes sure that the stub of `source`, if it is being made, offers the name. */
  demand(source: Module | undefined, name: string): void {
    const stub = source && this.settings.stubs.get(source);
    const symbol = stub && namespaceSymbol(stub.module, name);
    if (stub !== undefined && symbol === undefined) stub.unbound.add(name);
    const owner = symbol && this.settings.stubs.get(symbol.module);
    if (symbol === undefined || owner === undefined) return;
    owner.reexported.add(symbol);
    owner.want(symbol);
  }

  /** The source of an expression, unless it uses a name that nothing defines. `header` has type parameters in view. */
  copy(node: Expression, scope: Scope, header?: Scope): string | undefined {
    let isDefined = true;
    const visit = (part: Node): boolean => {
      if (part.kind === NodeKind.Str) {
        const inner = parseForwardReference(part);
        // A string in a call is as often a name to give as a type, so it can't fail the copy.
        const wasDefined = isDefined;
        if (inner !== undefined) walk(inner, visit);
        isDefined = node.kind === NodeKind.Call ? wasDefined : isDefined && inner !== undefined;
      } else if (part.kind === NodeKind.Name) {
        isDefined = this.use(lookupName(scope, part, header)) && isDefined;
      } else if (part.kind === NodeKind.Attribute) {
        const owner = resolveDotted(scope, part.value, header);
        if (owner?.kind === ReferentKind.Module) this.useMember(owner, part.name.id);
      } else if (part.kind === NodeKind.Subscript && fullNameOf(scope, part.value, header) === "typing.Literal") {
        for (const item of [part.value, ...indexItems(part.index)]) if (item.kind !== NodeKind.Str) walk(item, visit);
        return false;
      } else if (part.kind === NodeKind.Subscript && fullNameOf(scope, part.value, header) === "typing.Annotated") {
        for (const [index, item] of [part.value, ...indexItems(part.index)].entries())
          walk(
            item,
            (inner) => (index < 2 || inner.kind !== NodeKind.Str) && inner.kind !== NodeKind.Lambda && visit(inner),
          );
        return false;
      }
      return true;
    };
    walk(node, visit);
    const source = moduleText(this.module).slice(node.start, node.end);
    // Joining lines could put code behind a comment, or change a string.
    const text = /[\r\n]/.test(source) && /#|"""|'''/.test(source) ? `(${source})` : oneLineSource(this.module, node);
    return isDefined ? text : undefined;
  }

  /** An annotation of the source, without the quotes that a stub doesn't need. */
  annotation(node: Expression, scope: Scope, header?: Scope): string {
    const text = node.kind === NodeKind.Invalid ? undefined : this.copy(node, scope, header);
    if (text === undefined) return this.incomplete();
    return node.kind === NodeKind.Str && !/[\r\n#]/.test(node.value) ? node.value.trim() : text;
  }

  /** An inferred type, as it is written in `scope`. */
  write(type: Type | undefined, scope: Scope): string | undefined {
    if (type === undefined) return undefined;
    const cx = contextOf(this.module);
    const spelled = (spell: (symbol: SymbolHandle) => string | undefined): string | undefined =>
      writeType(cx, type, (symbol) => spellNested(symbol, spell));
    // The first round imports nothing, in case some part has no name.
    const isWritable = spelled((symbol) => existingNameOf(scope, symbol)?.text ?? importHomeOf(this.module, symbol));
    return isWritable && spelled((symbol) => this.spell(symbol, scope));
  }

  /** typeshed's mark for a type that is yet to be filled in. It means `Any`. */
  incomplete(): string {
    return this.addImport("_typeshed", "Incomplete", this.module.scope);
  }

  addImport(home: string, name: string, scope: Scope): string {
    for (let bound = name; ; bound = `_${bound}`) {
      const added = this.addedImports.get(bound);
      const isTaken = lookupGlobal(this.module, bound) !== undefined || isShadowedIn(scope, bound);
      if (isTaken || (added !== undefined && (added.home !== home || added.name !== name))) continue;
      this.addedImports.set(bound, { home, name });
      return bound;
    }
  }

  private spell(symbol: SymbolHandle, scope: Scope): string | undefined {
    const existing = existingNameOf(scope, symbol);
    if (existing !== undefined) {
      this.use(existing.root);
      const through = reachReferent(existing.root);
      if (through.kind === ReferentKind.Module) this.demand(through, symbol.name);
      return existing.text;
    }
    const home = importHomeOf(this.module, symbol);
    if (home === undefined) return undefined;
    this.demand(importModule(this.module, home), symbol.name);
    return this.addImport(home, symbol.name, scope);
  }

  private useMember(owner: Module, name: string): void {
    const isSubmodule = namespaceSymbol(owner, name) === undefined && submoduleOf(owner, name, undefined) !== undefined;
    if (isSubmodule) this.submodules.add(`${owner.fullName}.${name}`);
    else this.demand(owner, name);
  }

  /** False for a name that a stub can't define. */
  private use(symbol: SymbolHandle | undefined): boolean {
    if (symbol === undefined) return false;
    if (symbol.module === this.module) {
      this.want(symbol);
    } else if (symbol.module.fullName !== "builtins") {
      // A star import brings in less from a stub than from its source.
      this.addedImports.set(symbol.name, { home: symbol.module.fullName, name: symbol.name });
      this.demand(symbol.module, symbol.name);
    }
    return true;
  }
}
