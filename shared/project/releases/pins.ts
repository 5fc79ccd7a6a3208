// Where a project says which mypy it uses: lock files, pinned requirements, and its pre-commit config.
//
// Each file is searched for the one line that matters. A lock file can have 100,000 lines, and parsing it would cost
// more than checking a small project.

import type { Host } from "../host";
import { isRepositoryRoot } from "../host";
import { baseName, foldersUpFrom, joinPath } from "../paths";

export interface Pin {
  readonly version: string;
  readonly path: string;
}

interface PinKind {
  readonly fileName: RegExp;
  /** Its first group that matches is the version. */
  readonly pin: RegExp;
}

const VERSION = String.raw`(\d+\.\d+(?:\.\d+)?)`;
const REQUIREMENT = String.raw`(?<![\w.-])mypy(?:\[[\w, -]*\])? *\(?(?:===? *${VERSION}|~= *(\d+\.\d+\.\d+))`;
/** As Poetry and Pipenv write it: `mypy = "1.19.1"` or `mypy = { version = "==1.19.1" }`. */
const TABLE_ENTRY = String.raw`^mypy *= *(?:\{[^}\n]*?version *= *)?["'](?:==|~)?${VERSION}(?:\.\*)?["']`;
const HOOK_REPOSITORY = String.raw`repo: *\S*mirrors-mypy\S*[^\n]*`;
const HOOK_REVISION = String.raw`rev:[^\n]*?\bv?${VERSION}[^\n]*`;
const SKIPPED_LINES = String.raw`(?:\n *(?:#[^\n]*)?)+`;

/** The most exact kind comes first: a lock file settles what a requirement may leave open. */
const PIN_KINDS: readonly PinKind[] = [
  {
    fileName: /^(uv\.lock|poetry\.lock|pdm\.lock|pylock(\.[^.]+)?\.toml)$/,
    pin: new RegExp(String.raw`^name = "mypy"\s+version = "${VERSION}`, "gm"),
  },
  {
    fileName: /^Pipfile\.lock$/,
    pin: new RegExp(String.raw`"mypy": *\{[^{}]*"version": *"==${VERSION}`, "g"),
  },
  {
    fileName:
      /(requirements|constraints).*\.(txt|in|lock)$|^(pyproject\.toml|setup\.(cfg|py)|tox\.(ini|toml)|hatch\.toml|noxfile\.py|Pipfile)$/,
    pin: new RegExp(String.raw`^[^#\n]{0,1000}?${REQUIREMENT}|${TABLE_ENTRY}`, "gm"),
  },
  {
    fileName: /^\.pre-commit-config\.ya?ml$/,
    pin: new RegExp(
      `^[ -]*(?:${HOOK_REPOSITORY}${SKIPPED_LINES}${HOOK_REVISION}|${HOOK_REVISION}${SKIPPED_LINES}${HOOK_REPOSITORY})`,
      "gm",
    ),
  },
];

const REQUIREMENTS_FOLDER = "requirements";

/** A file in `requirements/` may have any name, such as `lint.txt`. */
function isOfKind(kind: PinKind, path: string): boolean {
  const name = baseName(path);
  return kind.fileName.test(path.endsWith(`/${REQUIREMENTS_FOLDER}/${name}`) ? REQUIREMENTS_FOLDER + name : name);
}

export function mayHoldPin(path: string): boolean {
  return PIN_KINDS.some((kind) => isOfKind(kind, path));
}

function filesIn(host: Host, folder: string): string[] {
  const names = [...host.entries(folder)].flatMap(([name, kind]) => (kind === "file" ? name : []));
  return names.sort().map((name) => joinPath(folder, name));
}

/** A lock for several versions of Python may hold several of mypy. The newest is what a current Python gets. */
function newestVersionIn(text: string, { pin }: PinKind): string | undefined {
  if (!text.includes("mypy")) return undefined;
  const versions = [...text.replaceAll("\r", "").matchAll(pin)].flatMap((match) => match.slice(1).find(Boolean) ?? []);
  return versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
}

/** Outside a repository, what lies above a project belongs to others. */
function foldersOfProject(host: Host, start: string): string[] {
  const folders = [...foldersUpFrom(start)];
  const root = folders.findIndex((folder) => isRepositoryRoot(host, folder));
  return folders.slice(0, Math.max(root, 0) + 1);
}

/** The pin of the nearest folder that has one, at or above `start` in its repository. */
export function findPin(host: Host, start: string): Pin | undefined {
  for (const folder of foldersOfProject(host, start)) {
    const paths = [...filesIn(host, folder), ...filesIn(host, joinPath(folder, REQUIREMENTS_FOLDER))];
    for (const kind of PIN_KINDS) {
      for (const path of paths.filter((each) => isOfKind(kind, each))) {
        const version = newestVersionIn(host.readText(path) ?? "", kind);
        if (version !== undefined) return { version, path };
      }
    }
  }
  return undefined;
}
