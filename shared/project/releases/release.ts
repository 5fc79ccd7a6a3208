// What a release of mypy amounts to: the rows of `table.ts` up to its own, added up.

import type { ErrorCode } from "../../diagnostics/codes";
import type { Options, PythonVersion } from "../options";
import type { Settings } from "../settings";
import type { ReleaseRow } from "./table";
import { DEFAULT_VERSION, MYPY_ROWS, SPECIFICATION_ROW } from "./table";

type RulesOfRow<Row> = Row extends { readonly rules: infer Named } ? keyof Named : never;
export type RuleName = RulesOfRow<(typeof MYPY_ROWS)[number] | typeof SPECIFICATION_ROW>;
export type Rules = Readonly<Record<RuleName, boolean>>;

export interface Release {
  readonly name: string;
  readonly oldestPython: PythonVersion;
  readonly defaults: Settings;
  readonly strict: Settings;
  /** The flags whose meaning depends on the release, with the option that each sets here, if any. */
  readonly flags: ReadonlyMap<keyof Settings, keyof Options | undefined>;
  /** The codes that only later releases have, with what this one reports in their place. */
  readonly laterCodes: ReadonlyMap<ErrorCode, ErrorCode>;
  /** The bundled stubs that stand in for its own, in the order to search them. */
  readonly stubFolders: readonly string[];
  readonly stubPackages: readonly string[];
  readonly rules: Rules;
  readonly rulesWithSpecification: Rules;
}

const ROWS: readonly ReleaseRow[] = MYPY_ROWS;

function entriesOf<Key extends string, Value>(table: { readonly [Each in Key]?: Value } | undefined): [Key, Value][] {
  return Object.entries(table ?? {}) as [Key, Value][];
}

function rulesOf(rows: readonly ReleaseRow[]): Rules {
  const namesIn = (some: readonly ReleaseRow[]): string[] => some.flatMap((row) => Object.keys(row.rules ?? {}));
  const held = new Set(namesIn(rows));
  return Object.fromEntries(namesIn([...ROWS, SPECIFICATION_ROW]).map((name) => [name, held.has(name)])) as Rules;
}

function addUp(index: number): Release {
  const [rows, later] = [ROWS.slice(0, index + 1), ROWS.slice(index + 1)];
  const flagsIn = (some: readonly ReleaseRow[]): [keyof Settings, keyof Options][] =>
    some.flatMap((row) => entriesOf(row.flags));
  return {
    name: ROWS[index].name,
    oldestPython: rows.findLast((row) => row.oldestPython)?.oldestPython ?? OLDEST_PYTHON,
    defaults: Object.assign({}, ...rows.map((row) => row.defaults)),
    strict: rows.findLast((row) => row.strict)?.strict ?? {},
    flags: new Map([...flagsIn(later).map(([flag]) => [flag, undefined] as const), ...flagsIn(rows)]),
    laterCodes: new Map(later.flatMap((row) => entriesOf(row.codes))),
    stubFolders: rows.flatMap((row) => row.stubFolder ?? []).reverse(),
    stubPackages: rows.flatMap((row) => row.stubPackages ?? []),
    rules: rulesOf(rows),
    rulesWithSpecification: rulesOf([...rows, SPECIFICATION_ROW]),
  };
}

/** The oldest Python that any release checks for. */
export const OLDEST_PYTHON: PythonVersion = MYPY_ROWS[0].oldestPython;

const releases = new Map<number, Release>();

/** Orders `X.Y[.Z]` by its first two numbers, as text would not: 1.9 is before 1.19. */
function featureNumber(version: string): number {
  const [major, minor] = version.split(".").map((part) => Number.parseInt(part, 10));
  return major * 1000 + minor;
}

/** The release that a version such as `2.4.1` belongs to, or else the nearest one. */
export function releaseOf(version: string): Release {
  const index = Math.max(
    ROWS.findLastIndex((row) => featureNumber(row.name) <= featureNumber(version)),
    0,
  );
  const release = releases.get(index) ?? addUp(index);
  releases.set(index, release);
  return release;
}

/** Below zero where the version is older than the release, and zero where it is one of the release's own. */
export function compareWithRelease(version: string, release: Release): number {
  return featureNumber(version) - featureNumber(release.name);
}

export const DEFAULT_RELEASE: Release = releaseOf(DEFAULT_VERSION);
