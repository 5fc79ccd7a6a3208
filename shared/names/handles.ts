// Handles name modules, scopes and symbols by identity. They survive edits, and are the keys of queries.
// Only those of a module that can't be edited hold syntax, as a short cut to it.

import type { QueryKey } from "../engine/cell";
import { NO_MEMOS } from "../engine/memo-slots";
import type { ModuleOrigin } from "../project/find-module";
import type { Bindings, DefinitionNode } from "./bindings";
import type { Declaration } from "./declaration";
import type { ModuleSyntax } from "./module-syntax";
import type { Program } from "./program";
import type { Reference } from "./reference";

let lastHandleId = 0;

/** Ids tell handles apart in hashes. They depend on the order of work, so never sort by one. */
export function nextHandleId(): number {
  return ++lastHandleId;
}

export enum ReferentKind {
  Module,
  Symbol,
}

/** What a name stands for, once imports have been followed. */
export type Referent = Module | SymbolHandle;

export class Module implements QueryKey {
  readonly kind = ReferentKind.Module;
  readonly id: number = nextHandleId();
  memos: unknown[] = NO_MEMOS;
  readonly scope: Scope;
  readonly isStub: boolean;
  readonly isPackage: boolean;
  fixedSyntax: ModuleSyntax | undefined = undefined;

  constructor(
    readonly program: Program,
    readonly fullName: string,
    /** A folder, for a namespace package. */
    readonly path: string,
    readonly origin: ModuleOrigin,
    readonly isNamespace: boolean,
  ) {
    this.isStub = path.endsWith(".pyi");
    this.isPackage = isNamespace || /\/__init__\.pyi?$/.test(path);
    this.scope = new Scope(ScopeKind.Module, this, undefined, fullName, fullName);
  }

  get stableName(): string {
    return this.fullName;
  }
}

export enum ScopeKind {
  Module,
  Class,
  Function,
  Lambda,
  Comprehension,
  /** The value of a `type` statement. */
  Alias,
}

/** One `def`, `class`, lambda, comprehension or `type` statement, or a module's top level. */
export class Scope implements QueryKey {
  readonly id: number = nextHandleId();
  memos: unknown[] = NO_MEMOS;
  /** The unit of work that this scope is checked in: the outermost function around it, or else the module. */
  readonly target: Scope;
  fixedBindings: Bindings | undefined = undefined;
  fixedDefinition: DefinitionNode | undefined = undefined;
  private qualified: string | undefined = undefined;
  private children: Map<string, Scope> | undefined = undefined;
  private symbols: Map<string, SymbolHandle> | undefined = undefined;

  constructor(
    readonly kind: ScopeKind,
    readonly module: Module,
    readonly parent: Scope | undefined,
    readonly name: string,
    /** Unique within its parent: the name and kind, numbered where there are several, as with overloads. */
    readonly key: string,
  ) {
    const inFunction = parent?.target.kind === ScopeKind.Function;
    this.target = parent === undefined || (kind === ScopeKind.Function && !inFunction) ? this : parent.target;
  }

  get fullName(): string {
    this.qualified ??= this.parent === undefined ? this.name : `${this.parent.fullName}.${this.name}`;
    return this.qualified;
  }

  get stableName(): string {
    if (this.parent === undefined) return this.key;
    const mark = this.kind === ScopeKind.Function ? "()" : "";
    return `${this.parent.stableName}.${this.name}${mark}${this.key.slice(this.name.length).replace(":", "")}`;
  }

  child(kind: ScopeKind, name: string, key: string): Scope {
    this.children ??= new Map();
    let child = this.children.get(key);
    if (child === undefined) {
      child = new Scope(kind, this.module, this, name, key);
      this.children.set(key, child);
    }
    return child;
  }

  /** Asking for one of these again makes a new handle, so no result that is kept may refer to it. */
  dropSymbols(isSpent: (symbol: SymbolHandle) => boolean): void {
    let kept: Map<string, SymbolHandle> | undefined;
    for (const symbol of this.symbols?.values() ?? [])
      if (!isSpent(symbol)) kept = (kept ?? new Map()).set(keyOfSymbol(symbol.name, symbol.role), symbol);
    this.symbols = kept;
  }

  /** Lets go of the syntax in and below a function's body. */
  forgetSyntax(): void {
    this.fixedBindings = undefined;
    for (const symbol of this.symbols?.values() ?? []) symbol.fixedDeclarations = undefined;
    for (const child of this.children?.values() ?? []) {
      child.fixedDefinition = undefined;
      child.forgetSyntax();
    }
  }

  /** The handle for a name here, whether or not anything binds it. */
  symbol(name: string, role: SymbolRole = SymbolRole.Name): SymbolHandle {
    const key = keyOfSymbol(name, role);
    this.symbols ??= new Map();
    let symbol = this.symbols.get(key);
    if (symbol === undefined) {
      const owner = role === SymbolRole.Attribute && this.parent !== undefined ? this.parent : this;
      symbol = new SymbolHandle(owner, name, role, this);
      this.symbols.set(key, symbol);
    }
    return symbol;
  }
}

export enum SymbolRole {
  Name,
  /** `T` in `def f[T]`, `class C[T]` or `type A[T]`. */
  TypeParameter,
  /** `self.x` as one method assigns it. */
  Attribute,
}

function keyOfSymbol(name: string, role: SymbolRole): string {
  return role === SymbolRole.Name ? name : `${role}${name}`;
}

export class SymbolHandle implements QueryKey, Reference {
  readonly kind = ReferentKind.Symbol;
  readonly id: number = nextHandleId();
  memos: unknown[] = NO_MEMOS;
  readonly module: Module;
  readonly receiver = undefined;
  steps: Map<string, Reference> | undefined = undefined;
  fixedDeclarations: readonly Declaration[] | undefined = undefined;
  private qualified: string | undefined = undefined;

  constructor(
    /** For an attribute assigned through `self`, the class. */
    readonly scope: Scope,
    readonly name: string,
    readonly role: SymbolRole,
    /** The scope whose code binds it: `scope`, or for such an attribute the method. */
    readonly binder: Scope,
  ) {
    this.module = scope.module;
  }

  get fullName(): string {
    this.qualified ??= `${this.scope.fullName}.${this.name}`;
    return this.qualified;
  }

  get stableName(): string {
    return `${this.binder.stableName}.${this.name}`;
  }
}
