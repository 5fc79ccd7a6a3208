// Which release of mypy a project uses: the one that it names, else the one installed, else the one that it pins.

import type { Environment } from "../environment";
import type { Host } from "../host";
import { displayPath, joinPath } from "../paths";
import type { ProjectProblem } from "../problem";
import { findPin } from "./pins";
import type { Release } from "./release";
import { compareWithRelease, releaseOf } from "./release";
import { DEFAULT_VERSION } from "./table";

export interface MypyChoice {
  /** As it was found, such as `2.4.1`. It may be outside the releases that Eider follows. */
  readonly version: string;
  readonly release: Release;
  /** Why this one was chosen. */
  readonly reason: string;
  /** The stubs that it carries, where it is installed. */
  readonly typeshed: string | undefined;
}

export interface MypySearch {
  readonly host: Host;
  readonly cwd: string;
  readonly environment: Environment | undefined;
  readonly byFlag: string | undefined;
  readonly byConfig: string | undefined;
}

interface InstalledMypy {
  readonly version: string;
  readonly typeshed: string;
}

/** An installer names the folder of a package's metadata after its version, so nothing need be read or run. */
function installedMypy(host: Host, environment: Environment | undefined): InstalledMypy | undefined {
  for (const site of environment?.siteFolders ?? []) {
    const names = [...host.entries(site).keys()].sort();
    const version = names
      .map((name) => /^mypy-(\d+\.\d+(?:\.\d+)?).*\.(?:dist|egg)-info$/.exec(name)?.[1])
      .find(Boolean);
    if (version !== undefined) return { version, typeshed: joinPath(site, "mypy/typeshed") };
  }
  return undefined;
}

function findVersion(search: MypySearch, installed: InstalledMypy | undefined): [version: string, reason: string] {
  const { host, cwd, byFlag, byConfig } = search;
  if (byFlag !== undefined) return [byFlag, "from --mypy-version"];
  if (byConfig !== undefined) return [byConfig, "from the config"];
  if (installed !== undefined) return [installed.version, "installed in the environment"];
  const pin = findPin(host, cwd);
  if (pin !== undefined) return [pin.version, `pinned in ${displayPath(cwd, pin.path)}`];
  return [DEFAULT_VERSION, "by default: none is named, installed or pinned"];
}

export function chooseMypy(search: MypySearch): MypyChoice {
  const installed = installedMypy(search.host, search.environment);
  const [version, reason] = findVersion(search, installed);
  const release = releaseOf(version);
  // The stubs of a mypy older than the table lack classes that the checker relies on.
  const isUsable =
    installed !== undefined &&
    releaseOf(installed.version) === release &&
    compareWithRelease(installed.version, release) >= 0 &&
    search.host.kindOf(joinPath(installed.typeshed, "stdlib/VERSIONS")) === "file";
  return { version, release, reason, typeshed: isUsable ? installed.typeshed : undefined };
}

/** The version that the verdicts are those of. */
export function followedVersion({ version, release }: MypyChoice): string {
  return compareWithRelease(version, release) === 0 ? version : release.name;
}

/** Why that version is followed. */
export function reasonForVersion(choice: MypyChoice): string {
  const { version, reason } = choice;
  return followedVersion(choice) === version ? reason : `the nearest to ${version}, ${reason}`;
}

export function unknownReleaseNote(choice: MypyChoice): ProjectProblem[] {
  const { version, release, reason } = choice;
  if (followedVersion(choice) === version) return [];
  const age = compareWithRelease(version, release) < 0 ? "oldest" : "newest";
  const text = `Eider doesn't know mypy ${version} (${reason}). It follows ${release.name}, the ${age} that it knows`;
  return [{ severity: "note", text }];
}
