import type { Message } from "../diagnostic";
import { blockingError, error } from "../diagnostic";

function hint(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : `; did you mean "${suggestion}"?`;
}

export function undefinedName(name: string, suggestion?: string): Message {
  return error("name-defined", `"${name}" is not defined${hint(suggestion)}`);
}

export function undefinedGlobal(name: string): Message {
  return error("name-defined", `The global "${name}" is not defined; declare it at the top level of the module`);
}

export function unimportedReveal(name: string): Message {
  return error("unimported-reveal", `"${name}" exists only while checking; import it from typing, or remove the call`);
}

export function usedBeforeDefinition(name: string): Message {
  return error("used-before-def", `"${name}" is read before it is assigned`);
}

export function possiblyUndefined(name: string): Message {
  return error("possibly-undefined", `"${name}" is not assigned on every path that leads here`);
}

export function nameRedefined(name: string): Message {
  return error("no-redef", `"${name}" is defined a second time; the first definition is the one that counts`);
}

export function importedNameMissing(module: string, name: string, suggestion?: string): Message {
  return error("attr-defined", `Module "${module}" has no "${name}" to import${hint(suggestion)}`);
}

export function importedNameNotExported(module: string, name: string): Message {
  return error(
    "attr-defined",
    `Module "${module}" imports "${name}" but does not export it`,
    `Import it from where it is defined, or add it to "__all__" there`,
  );
}

export function importNotFollowed(module: string): Message {
  return error("misc", `"${module}" is not among the files to check, and follow_imports is "error"`);
}

export function importAboveTopPackage(): Message {
  return blockingError("misc", "This relative import climbs out of the top-level package");
}

export function unknownFutureFeature(name: string): Message {
  return error("misc", `"${name}" is not a feature of __future__`);
}

export function importInClassBody(name: string): Message {
  return error(
    "misc",
    `Importing the function "${name}" in a class body would make it a method; import it outside the class`,
  );
}

export function moduleAliasReassigned(name: string): Message {
  return error("misc", `"${name}" stands for another module; annotate it as "types.ModuleType" to let it hold several`);
}
