import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import {
  importAboveTopPackage,
  importedNameMissing,
  importedNameNotExported,
  importInClassBody,
  importNotFollowed,
  unknownFutureFeature,
} from "../../diagnostics/messages/names";
import { closestName } from "../../diagnostics/suggest";
import { optionsOf } from "../../names/fingerprints";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { absoluteModuleName, importModule, resolveImport, withAncestors } from "../../names/imports";
import { exportedSymbol, moduleMemberNames, namespaceSymbol } from "../../names/module-members";
import { importFromModule, isImportCycle, resolveSymbol } from "../../names/resolve";
import { ownSymbol } from "../../names/syntax-access";
import type { ModuleSearch } from "../../project/find-module";
import { missingModuleMessage } from "../../project/find-module";
import { configuredOptions } from "../../project/module-options";
import { reportsDeprecatedUses } from "../../project/options";
import type { Project } from "../../project/project";
import { hadBundledStubs } from "../../project/stub-packages";
import type { ImportedName, ImportFromStatement, ImportStatement, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { createChecker } from "../checker";
import { reportDeprecated } from "../members/deprecation";
import type { NamesSite } from "./names-pass";
import { checkImportRedefinition } from "./redefinition";

const FUTURE_FEATURES: ReadonlySet<string> = new Set([
  "absolute_import",
  "annotations",
  "barry_as_FLUFL",
  "division",
  "generator_stop",
  "generators",
  "nested_scopes",
  "print_function",
  "unicode_literals",
  "with_statement",
]);

export function checkImport(site: NamesSite, statement: ImportStatement | ImportFromStatement): void {
  if (statement.kind === NodeKind.Import) {
    for (const { name } of statement.names) {
      for (const module of modulesToReport(site.scope.module, name.id))
        checkModuleExists(site, statement, module, name);
    }
  } else {
    checkImportFrom(site, statement);
  }
  for (const imported of statement.names) checkImportRedefinition(site, statement, imported);
}

/** As in mypy, a file reports a missing module at its first import alone, and handlers come before their `try`. */
function checkModuleExists(
  { scope, reportAlways, handlers }: NamesSite,
  statement: Statement,
  name: string,
  focus: Span,
): void {
  const { program } = scope.module;
  const resolution = name === "" || name === scope.module.fullName ? undefined : resolveImport(program, name);
  if (resolution === undefined || resolution.outcome === "found") return;
  if (handlers.some(({ body }) => body.some((fallback) => importsModule(scope.module, fallback, name)))) return;
  const details = { focus, oncePerFile: [name] };
  if (resolution.outcome === "skipped") {
    if (resolution.isError) reportAlways(statement, importNotFollowed(name), details);
  } else if (
    !isMissingImportIgnored(program.project, name, resolution.search) &&
    !isInIncompleteStubs(scope.module, name)
  ) {
    const { search } = resolution;
    // No package of stubs can add a submodule to a package that is already here.
    const isInKnownPackage =
      !search.found &&
      search.reason === "stubs-not-installed" &&
      name.includes(".") &&
      importModule(scope.module, withAncestors(name)[0])?.isNamespace === false;
    const cause: ModuleSearch = isInKnownPackage ? { ...search, reason: "not-found" } : search;
    reportAlways(statement, missingModuleMessage(program.project, name, cause), details);
  }
}

function isMissingImportIgnored(project: Project, name: string, search: ModuleSearch): boolean {
  const { ignoreMissingImports, rules } = configuredOptions(project, name);
  if (!ignoreMissingImports || rules.everyMissingImportIgnored) return ignoreMissingImports;
  const lacksStubs = !search.found && search.reason === "stubs-not-installed" && hadBundledStubs(name);
  return !lacksStubs || project.moduleOptions.isSetBySection(name, "ignoreMissingImports");
}

/** `import a.b` needs `a` too, unless `a.b` is found without it, as in a namespace package. */
function modulesToReport(importer: Module, name: string): string[] {
  return importModule(importer, name) === undefined ? withAncestors(name).reverse() : [];
}

function importsModule(importer: Module, statement: Statement, name: string): boolean {
  if (statement.kind === NodeKind.Import) return statement.names.some((imported) => imported.name.id === name);
  return (
    statement.kind === NodeKind.ImportFrom &&
    absoluteModuleName(importer, statement.level, statement.module.id) === name
  );
}

/** A stub package with a `__getattr__` is incomplete, so it may have any submodule. */
function isInIncompleteStubs(importer: Module, name: string): boolean {
  const nearest = withAncestors(name)
    .map((ancestor) => importModule(importer, ancestor))
    .findLast((module) => module !== undefined);
  return nearest?.isStub === true && nearest.isPackage && ownSymbol(nearest.scope, "__getattr__") !== undefined;
}

function checkImportFrom(site: NamesSite, statement: ImportFromStatement): void {
  const importer = site.scope.module;
  const from = absoluteModuleName(importer, statement.level, statement.module.id);
  if (from === undefined) {
    site.reportAlways(statement, importAboveTopPackage());
    return;
  }
  const source = importModule(importer, from);
  if (source === undefined) {
    const areSubmodules =
      !statement.isStar && statement.names.every(({ name }) => importModule(importer, `${from}.${name.id}`));
    if (!areSubmodules) checkModuleExists(site, statement, from, statement.module);
    return;
  }
  for (const imported of statement.names) checkImportedName(site, statement, source, imported);
}

function checkImportedName(
  site: NamesSite,
  statement: ImportFromStatement,
  source: Module,
  imported: ImportedName,
): void {
  const { scope, report } = site;
  const name = imported.name.id;
  const details = { focus: imported.name };
  if (name === "") return;
  if (source.fullName === "__future__") {
    if (!FUTURE_FEATURES.has(name)) report(statement, unknownFutureFeature(name), details);
    return;
  }
  const found = importFromModule(scope.module, source, name);
  if ("cause" in found) {
    if (found.cause === "missing-module")
      checkModuleExists(site, statement, `${source.fullName}.${name}`, imported.name);
    if (found.cause !== "missing-name") return;
    const isPrivate = namespaceSymbol(source, name) !== undefined;
    const message = isPrivate
      ? importedNameNotExported(source.fullName, name)
      : importedNameMissing(source.fullName, name, closestName(name, moduleMemberNames(source)));
    report(statement, message, details);
  } else if (found.kind === ReferentKind.Symbol) {
    if (source !== scope.module && exportedSymbol(source, name)?.isExported === false)
      report(statement, importedNameNotExported(source.fullName, name), details);
    else if (isImportCycle(found)) report(statement, importedNameMissing(source.fullName, name), details);
    else if (scope.kind === ScopeKind.Class && isFunction(resolveSymbol(found)))
      report(statement, importInClassBody(name), details);
    checkDeprecatedImport(site, statement, found);
  }
}

function checkDeprecatedImport({ scope, report }: NamesSite, statement: Statement, imported: SymbolHandle): void {
  const referent = reportsDeprecatedUses(optionsOf(scope.module)) ? resolveSymbol(imported) : undefined;
  if (referent?.kind !== ReferentKind.Symbol) return;
  reportDeprecated(createChecker(scope, { report }), referent, statement);
}

function isFunction(referent: Referent): boolean {
  return referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Function;
}
