// Writes annotations into a module so that running it does just what it did before. Only `typing` and
// `collections.abc` are imported for real. Any other import goes under `if TYPE_CHECKING`, where it can't make a cycle,
// and an annotation that might not evaluate at its `def` is put in quotes.

import { classOfSymbol } from "../../../declarations/classes/handles";
import { contextOf } from "../../../declarations/context";
import { classTypeParameters } from "../../../declarations/generics/class-parameters";
import { optionsOf } from "../../../names/fingerprints";
import { type Module, ReferentKind, type Scope, type SymbolHandle } from "../../../names/handles";
import { lookupGlobal } from "../../../names/lookup";
import { librarySymbol } from "../../../names/module-members";
import { declarationsOf, topLevelOf } from "../../../names/syntax-access";
import { docstringOf, dottedName } from "../../../syntax/shapes";
import type { Block, Expression, IfStatement, Statement } from "../../../syntax/tree";
import { NodeKind } from "../../../syntax/tree";
import { walk } from "../../../syntax/walk";
import type { Type } from "../../../types/type";
import { reachDotted } from "../../insight/untyped-modules";
import type { Edit } from "../../source/place";
import {
  indentationAt,
  insertionIn,
  lineBreakOf,
  lineEndAt,
  lineStartAt,
  moduleText,
  oneLineSource,
} from "../../source/place";
import { importEditFor } from "../add-import";
import { writeType } from "../annotation";
import { existingNameOf, importHomeOf, isShadowedIn, spellNested } from "./spelling";

/** Their classes exist at run time, take type arguments, and support `|`. */
const DEPENDABLE_MODULES: ReadonlySet<string> = new Set(["builtins", "typing", "collections", "collections.abc"]);
/** The builtins that are generic in the stubs and can also be subscripted when run. */
const SUBSCRIPTABLE_BUILTINS: ReadonlySet<string> = new Set(["list", "dict", "set", "frozenset", "tuple", "type"]);

export class ImportPlan {
  /** The module that each new name comes from. */
  private readonly homes: Map<string, string> = new Map();
  private readonly postponesAnnotations: boolean;

  constructor(private readonly module: Module) {
    this.postponesAnnotations =
      module.isStub ||
      optionsOf(module).pythonVersion[1] >= 14 ||
      topLevelOf(module).some(
        (statement) =>
          statement.kind === NodeKind.ImportFrom &&
          statement.module.id === "__future__" &&
          statement.names.some(({ name }) => name.id === "annotations"),
      );
  }

  /** The annotation for a statement at this offset of `scope`. Its imports are planned only if it can be written. */
  annotation(type: Type, scope: Scope, at: number): string | undefined {
    const { module } = this;
    const wanted = new Map(this.homes);
    let [isSafe, isSafeInParts] = [true, true];
    const spell = (symbol: SymbolHandle): string | undefined => {
      isSafeInParts &&= composesWhenRun(symbol);
      const existing = existingNameOf(scope, symbol);
      if (existing !== undefined) {
        // In an import cycle, a module may not have all its classes yet.
        const isReady =
          !existing.text.includes(".") || (symbol.module.origin === "typeshed" && composesWhenRun(symbol));
        isSafe &&= isReady && this.isBoundBy(existing.root, at);
        return existing.text;
      }
      const { name } = symbol;
      const home = importHomeOf(module, symbol);
      if (home === undefined || (wanted.get(name) ?? home) !== home) return undefined;
      if (lookupGlobal(module, name) !== undefined || isShadowedIn(scope, name)) return undefined;
      wanted.set(name, home);
      isSafe &&= isImportedForReal([name, home]);
      return name;
    };
    const text = writeType(contextOf(module), type, (symbol) => spellNested(symbol, spell));
    if (text === undefined) return undefined;
    for (const [name, home] of wanted) this.homes.set(name, home);
    return isSafe && (isSafeInParts || !/[[|]/.test(text)) ? text : this.quoted(text);
  }

  /** The type in a comment as an annotation. Nothing ever evaluated it, so nothing says that it can be. */
  uncommented(node: Expression, scope: Scope, at: number): string {
    const text = oneLineSource(this.module, node);
    let isSafe = true;
    walk(node, (part) => {
      if (part.kind === NodeKind.Str) isSafe &&= !text.includes("|");
      if (part.kind !== NodeKind.Name && part.kind !== NodeKind.Attribute) return true;
      const name = dottedName(part)?.split(".")[0] ?? "";
      const root = isShadowedIn(scope, name) ? undefined : lookupGlobal(this.module, name);
      const referent = reachDotted(scope, part);
      const isPlain = part === node && part.kind === NodeKind.Name;
      const composes = referent?.kind === ReferentKind.Symbol && composesWhenRun(referent);
      const isThroughUserModule = part.kind === NodeKind.Attribute && !(composes && referent.module.isStub);
      isSafe &&= root !== undefined && this.isBoundBy(root, at) && (isPlain || composes) && !isThroughUserModule;
      return false;
    });
    return isSafe || node.kind === NodeKind.Str ? text : this.quoted(text);
  }

  /** The edits that add the planned imports. */
  edits(): Edit[] {
    const { module } = this;
    const planned = [...this.homes].sort(([a, aHome], [b, bHome]) => (`${aHome} ${a}` < `${bHome} ${b}` ? -1 : 1));
    const real = planned.filter(isImportedForReal);
    const guarded = importLines(planned.filter((entry) => !isImportedForReal(entry)));
    const text = moduleText(module);
    const lineBreak = lineBreakOf(text);
    const body = topLevelOf(module);
    const indented = (indent: string): string => guarded.map((line) => lineBreak + indent + line).join("");
    const guard = body.findLast((statement) => isImportGuard(text, statement))?.branches[0].body.at(-1);
    const edits: Edit[] = [];
    let block = "";
    if (guarded.length > 0 && guard !== undefined) {
      edits.push(insertionIn(module, lineEndAt(text, guard.end), indented(indentationAt(text, guard.start))));
    } else if (guarded.length > 0) {
      block = `${lineBreak.repeat(2)}if ${this.checkerFlag(real)}:${indented(/^\t/m.test(text) ? "\t" : "    ")}`;
    }
    const opening = leadingImports(body);
    if (opening.length > 0) {
      edits.push(...mergedImportEdits(module, real));
      if (block !== "") edits.push(insertionIn(module, lineEndAt(text, opening[opening.length - 1].end), block));
    } else if (real.length > 0) {
      const lines = importLines(real).join(lineBreak) + block;
      const first = importEditFor(module, "typing", "TYPE_CHECKING");
      edits.push({ ...first, text: first.text.replace("from typing import TYPE_CHECKING", () => lines) });
    }
    return edits;
  }

  /** How to write `TYPE_CHECKING` right after the leading imports. If they lack it, it is added to `real`. */
  private checkerFlag(real: [name: string, home: string][]): string {
    const flag = librarySymbol(this.module.program, "typing.TYPE_CHECKING");
    const existing = flag && existingNameOf(this.module.scope, flag);
    const end = leadingImports(topLevelOf(this.module)).at(-1)?.end ?? 0;
    if (existing !== undefined && this.isBoundBy(existing.root, end)) return existing.text;
    const firstOfTyping = real.findIndex(([, home]) => home === "typing");
    real.splice(firstOfTyping < 0 ? real.length : firstOfTyping, 0, ["TYPE_CHECKING", "typing"]);
    return "TYPE_CHECKING";
  }

  private quoted(text: string): string {
    if (this.postponesAnnotations) return text;
    return text.includes('"') && !/['\\]/.test(text) ? `'${text}'` : JSON.stringify(text);
  }

  /** Whether the global surely has its value once the module has run up to this offset. */
  private isBoundBy(root: SymbolHandle, at: number): boolean {
    if (root.module !== this.module) return root.module.fullName === "builtins";
    const declarations = declarationsOf(root);
    const statement = declarations[0] && "statement" in declarations[0] ? declarations[0].statement : undefined;
    const isRebound = declarations.some(({ kind }) => kind !== declarations[0].kind);
    return statement !== undefined && !isRebound && statement.end <= at && topLevelOf(this.module).includes(statement);
  }
}

/** `Self` is too new for a project that also runs on an older Python than it is checked for. */
function isImportedForReal([name, home]: readonly [string, string]): boolean {
  return home === "collections.abc" || (home === "typing" && name !== "Self");
}

/** Whether it can take part in `X[...]` and `X | None` at run time. What a stub calls a class may be a function. */
function composesWhenRun(symbol: SymbolHandle): boolean {
  const { module, name } = symbol;
  const cls = classOfSymbol(symbol);
  if (!module.isStub) return cls !== undefined && classTypeParameters(cls).length === 0;
  if (module.fullName !== "builtins") return DEPENDABLE_MODULES.has(module.fullName) && !name.startsWith("_");
  return cls === undefined || classTypeParameters(cls).length === 0 || SUBSCRIPTABLE_BUILTINS.has(name);
}

function leadingImports(body: Block): Block {
  const rest = body.slice(Number(docstringOf(body) !== undefined));
  const count = rest.findIndex(({ kind }) => kind !== NodeKind.Import && kind !== NodeKind.ImportFrom);
  return count < 0 ? rest : rest.slice(0, count);
}

/** An `if TYPE_CHECKING:` whose last line is an import of its own. */
function isImportGuard(text: string, statement: Statement): statement is IfStatement {
  if (statement.kind !== NodeKind.If) return false;
  const [{ test, body }] = statement.branches;
  const last = body.at(-1);
  return (
    /(^|\.)TYPE_CHECKING$/.test(dottedName(test) ?? "") &&
    (last?.kind === NodeKind.Import || last?.kind === NodeKind.ImportFrom) &&
    text.slice(lineStartAt(text, last.start), last.start).trim() === ""
  );
}

function namesByHome(imports: readonly (readonly [name: string, home: string])[]): Map<string, string[]> {
  const names = new Map<string, string[]>();
  for (const [name, home] of imports) names.set(home, [...(names.get(home) ?? []), name]);
  return names;
}

export function importLines(imports: readonly (readonly [name: string, home: string])[]): string[] {
  return [...namesByHome(imports)].map(([home, names]) => `from ${home} import ${names.join(", ")}`);
}

/** Names join an existing import of their module one by one, and otherwise share a new line. */
function mergedImportEdits(module: Module, imports: readonly (readonly [name: string, home: string])[]): Edit[] {
  const edits = [...namesByHome(imports)].flatMap(([home, names]) => {
    const whole = importEditFor(module, home, names.join(", "));
    return whole.text.includes(" import ") ? [whole] : names.map((name) => importEditFor(module, home, name));
  });
  // Two new lines at one place need no blank line between them.
  return edits.map((edit, index) => {
    const opened = edits[index - 1]?.start === edit.start ? edit.text.replace(/^(\r\n|\r|\n)\1/, "$1") : edit.text;
    return { ...edit, text: edits[index + 1]?.start === edit.start ? opened.replace(/(\r\n|\r|\n)\1$/, "$1") : opened };
  });
}
