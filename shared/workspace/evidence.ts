// What a file's diagnostics rest on, in a form that outlives the process.
//
// Every query reaches the user's text through firewalls: the hash of one declaration, whether a scope binds a name,
// what an import finds. A result stands as long as the firewalls behind it give the same answers, so a disk cache
// stores those, and after a change asks only the changed files' firewalls again.

import type { Cell, QueryKey } from "../engine/cell";
import { firewallsBehind } from "../engine/evaluate";
import { askFirewall, questionOf } from "../engine/query";
import { Module, Scope, SymbolHandle, type SymbolRole } from "../names/handles";
import { resolveImport } from "../names/imports";
import { bindingsOf, childScope, ModuleSyntax, moduleSyntax } from "../names/module-syntax";
import { Program } from "../names/program";
import type { Options } from "../project/options";
import { displayPath, resolvePath } from "../project/paths";
import { textFingerprint } from "../text/fingerprint";

export interface Fact {
  /** The file that it is about, relative to the project. Empty for what an import finds. */
  readonly path: string;
  readonly question: string;
  readonly answer: string;
}

type Address = [
  query: string,
  module: string,
  scopes: string[] | null,
  symbol: [string, SymbolRole] | null,
  detail: string | null,
];

export class Evidence {
  private readonly facts: Map<Cell, Fact> = new Map();

  constructor(private readonly program: Program) {}

  /** Runs `work`, and finds the facts about other files that it used. They are absent if any can't be written down. */
  record<Value>(ownPath: string, work: () => Value): { value: Value; facts: Fact[] | undefined } {
    const { value, firewalls } = firewallsBehind(work);
    const facts: Fact[] = [];
    for (const cell of firewalls ?? []) {
      if (moduleOfKey(questionOf(cell)?.key)?.path === ownPath) continue;
      const fact = this.facts.get(cell) ?? this.describe(cell);
      if (fact === undefined) return { value, facts: undefined };
      this.facts.set(cell, fact);
      facts.push(fact);
    }
    return { value, facts: firewalls && facts };
  }

  libraryPaths(): string[] {
    return [...this.program.knownModules()].flatMap(({ origin, path }) => (origin === "user" ? [] : [path]));
  }

  /** What the imports of libraries found. Nothing records who used these, so all results rest on them. */
  pinnedFacts(): Fact[] {
    return [...this.program.pinnedImports.keys()].map((name) => ({
      path: "",
      question: name,
      answer: this.importAnswer(name),
    }));
  }

  holds({ path, question, answer }: Fact): boolean {
    if (path === "") return this.importAnswer(question) === answer;
    const [query, moduleName, scopes, symbol, detail]: Address = JSON.parse(question);
    const module = this.program.module(moduleName, resolvePath(this.program.project.cwd, path), "user");
    const scope = scopeAt(module, scopes ?? []);
    if (scope === undefined) return false;
    const key = scopes === null ? module : symbol === null ? scope : scope.symbol(...symbol);
    return this.spell(askFirewall({ query, key, detail: detail ?? undefined })) === answer;
  }

  /** Relative where it is in the project, so that a checkout can move. */
  portablePath(path: string): string {
    return displayPath(this.program.project.cwd, path);
  }

  private importAnswer(name: string): string {
    return this.spell(resolveImport(this.program, name));
  }

  private describe(cell: Cell): Fact | undefined {
    const { query, key, detail } = questionOf(cell) ?? {};
    if (query === undefined || (detail !== undefined && typeof detail !== "string")) return undefined;
    if (key instanceof Program) return { path: "", question: detail ?? "", answer: this.spell(cell.value) };
    const scope = key instanceof SymbolHandle ? key.binder : key instanceof Scope ? key : undefined;
    const module = moduleOfKey(key);
    if (module === undefined) return undefined;
    const symbol: Address[3] = key instanceof SymbolHandle ? [key.name, key.role] : null;
    const address: Address = [
      query,
      module.fullName,
      scope === undefined ? null : keysOf(scope),
      symbol,
      detail ?? null,
    ];
    return { path: this.portablePath(module.path), question: JSON.stringify(address), answer: this.spell(cell.value) };
  }

  private spell(value: unknown): string {
    if (typeof value === "string") return `${textFingerprint(value)}`;
    if (typeof value !== "object") return String(value);
    if (value instanceof ModuleSyntax) return `${textFingerprint(value.file.text)}`;
    const text = JSON.stringify(value, (field, part: unknown) => {
      if (part instanceof Module) return `${part.fullName} ${part.origin} ${this.portablePath(part.path)}`;
      if (part instanceof Scope || part instanceof SymbolHandle) return part.stableName;
      if (field === "untypedPath" || NO_BEARING_ON_VERDICTS.has(field)) return undefined;
      return part instanceof Set || part instanceof Map ? [...part] : part;
    });
    return `${textFingerprint(text)}`;
  }
}

/** The options that say which files to check and how to print, and the paths that act only through imports. */
export const NO_BEARING_ON_VERDICTS: ReadonlySet<string> = new Set<keyof Options>([
  "files",
  "modules",
  "packages",
  "exclude",
  "excludeGitignore",
  "mypyPath",
  "pythonExecutable",
  "output",
  "showColumnNumbers",
  "showErrorEnd",
  "hideErrorCodes",
  "pretty",
  "colorOutput",
  "errorSummary",
  "showAbsolutePath",
  "junitXml",
  "linecountReport",
  "coberturaXmlReport",
  "installTypes",
  "nonInteractive",
  "junitFormat",
  "verbosity",
  "incremental",
  "cacheDir",
  "numWorkers",
  "baseline",
]);

function moduleOfKey(key: QueryKey | undefined): Module | undefined {
  return key instanceof Module ? key : key instanceof Scope || key instanceof SymbolHandle ? key.module : undefined;
}

function keysOf(scope: Scope): string[] {
  return scope.parent === undefined ? [] : [...keysOf(scope.parent), scope.key];
}

function scopeAt(module: Module, keys: readonly string[]): Scope | undefined {
  let { scope } = module;
  for (const key of keys) {
    const child = bindingsOf(moduleSyntax.peek(module), scope).childWithKey(/^[^:=#]*/.exec(key)?.[0] ?? key, key);
    if (child === undefined) return undefined;
    scope = childScope(scope, child);
  }
  return scope;
}
