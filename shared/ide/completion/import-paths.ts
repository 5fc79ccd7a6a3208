// The modules and names that may come next in an import statement.

import { type Module, ReferentKind } from "../../names/handles";
import { absoluteModuleName } from "../../names/imports";
import { parentFolder } from "../../project/paths";
import { moduleNamesIn } from "../index/library-index";
import type { WorkspaceIndex } from "../index/workspace-index";
import { importDeclarationOf, offeredModuleNames, reachModule, reachModuleMember } from "../insight/untyped-modules";
import { lineStartAt } from "../source/place";
import type { Suggestion, Typing } from "./suggestion";
import { privacyScore, quickKindOf } from "./suggestion";

/** Absent where the cursor is in no import. */
export function importSuggestions(typing: Typing): Suggestion[] | undefined {
  const { text, wordStart, module, brackets } = typing;
  const before = text.slice(lineStartAt(text, brackets.at(0)?.offset ?? wordStart), wordStart).replace(/#.*/g, "");
  const path =
    /^\s*(?:import\s+(?:[^,]*,\s*)*|from\s+(\.*))((?:\w+\.)*)$/.exec(before) ?? /^\s*from(\.+)()$/.exec(before);
  if (path) {
    const level = path[1]?.length ?? 0;
    const parent = path[2].slice(0, -1);
    return submoduleSuggestions(
      module,
      level === 0 && parent === "" ? undefined : (absoluteModuleName(module, level, parent) ?? "."),
      typing.analysis.index,
    );
  }
  if (/^\s*from\s+[\w.]+\s+$/.test(before)) return [{ label: "import", kind: "keyword", score: 0 }];
  const names = /^\s*from\s*(\.*)([\w.]*)\s+import[\s(]([^;]*)$/.exec(before);
  if (!names) return /^\s*import\s[^;]*$/.test(before) ? [] : undefined;
  if (/\w\s+$/.test(names[3])) return /\bas\s+$/.test(names[3]) ? [] : [{ label: "as", kind: "keyword", score: 0 }];
  const from = absoluteModuleName(module, names[1].length, names[2]);
  const source = from === undefined ? undefined : reachModule(module, from);
  const listed: readonly string[] = names[3].match(/\w+/g) ?? [];
  const members = (source === undefined || source === module ? [] : offeredModuleNames(source)).map(
    (label): Suggestion => {
      const referent = source && reachModuleMember(source, label);
      const isPassedOn =
        referent?.kind === ReferentKind.Symbol && importDeclarationOf(referent) !== undefined && !source?.isPackage;
      return {
        label,
        kind: referent ? quickKindOf(referent) : "variable",
        referent,
        score: privacyScore(label) + (isPassedOn ? -2 : 1),
      };
    },
  );
  return [...members, ...submoduleSuggestions(module, from ?? ".", typing.analysis.index)].filter(
    ({ label }) => !listed.includes(label),
  );
}

/** With no parent, the top-level modules. */
function submoduleSuggestions(importer: Module, parent: string | undefined, index: WorkspaceIndex): Suggestion[] {
  const { project, sources } = importer.program;
  const named = (label: string, score: number): Suggestion => ({
    label,
    kind: "module",
    score: score + privacyScore(label),
  });
  if (parent === undefined || parent === "") {
    const own = project.userRoots
      .flatMap((root) => moduleNamesIn(sources, root))
      .filter((name) => name !== importer.fullName);
    return [
      ...own.map((name) => named(name, 1)),
      ...index.libraries
        .moduleNames()
        .filter((name) => !name.includes("."))
        .map((name) => named(name, 0)),
    ];
  }
  const owner = reachModule(importer, parent);
  if (!owner?.isPackage) return [];
  const folder = owner.isNamespace ? owner.path : parentFolder(owner.path);
  return moduleNamesIn(project.host, folder).map((name) => named(name, 0));
}
