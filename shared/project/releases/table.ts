// The releases of mypy that Eider follows, oldest first. A row says what changed since the row above it.
//
// A rule is a piece of behaviour with a name, and holds from its row on. The checker asks `options.rules.name`, and
// never compares versions. docs/mypy-releases.md is made from this table, and says how to add a row.

import type { ErrorCode } from "../../diagnostics/codes";
import type { Options, PythonVersion } from "../options";
import type { Settings } from "../settings";
import { RULES_1_20 } from "./rules/mypy-1.20";
import { RULES_2_0 } from "./rules/mypy-2.0";
import { RULES_2_1 } from "./rules/mypy-2.1";
import { RULES_2_2 } from "./rules/mypy-2.2";
import { RULES_2_3 } from "./rules/mypy-2.3";
import { RULES_2_4 } from "./rules/mypy-2.4";
import { RULES_2_5 } from "./rules/mypy-2.5";
import { INFERENCE_RULES_2_5 } from "./rules/mypy-2.5-inference";
import { SPECIFICATION_RULES } from "./rules/specification";

export interface ReleaseRow {
  readonly name: string;
  readonly oldestPython?: PythonVersion;
  readonly defaults?: Settings;
  /** What `strict` turns on beyond the checks that it has in every release. */
  readonly strict?: Settings;
  /** The option that each flag sets from here on. Before the first row that names it, a flag has no effect. */
  readonly flags?: { readonly [Flag in keyof Settings]?: keyof Options };
  /** The new error codes, each with the code that earlier releases give its errors. */
  readonly codes?: { readonly [Code in ErrorCode]?: ErrorCode };
  /** The folder of bundled stubs that scripts/typeshed-as-in-mypy.mjs makes for this release and later ones. */
  readonly stubFolder?: string;
  /** How the list in `stub-packages.ts` changes. */
  readonly stubPackages?: string;
  /** Each new rule, with what it says. Two rows may name the same one. */
  readonly rules?: Readonly<Record<string, string>>;
}

export const MYPY_ROWS = [
  {
    name: "1.19",
    oldestPython: [3, 9],
    stubFolder: "mypy",
    defaults: { localPartialTypes: false, strictBytes: false },
    strict: { strictBytes: true, warnUnusedConfigs: true },
    flags: { allowRedefinition: "allowRedefinitionOld", allowRedefinitionNew: "allowRedefinition" },
  },
  {
    name: "1.20",
    strict: { strictBytes: true },
    flags: { nativeParser: "nativeParser" },
    codes: { "nonetype-type": "valid-type", "str-unpack": "misc" },
    stubPackages: `atheris colorful ephem et_xmlfile gunicorn punq simple_websocket
      tzdata webencodings www_authenticate xmldiff -exifread`,
    rules: RULES_1_20,
  },
  {
    name: "2.0",
    oldestPython: [3, 10],
    defaults: { localPartialTypes: true, strictBytes: true },
    strict: {},
    flags: { allowRedefinition: "allowRedefinition" },
    rules: RULES_2_0,
  },
  {
    name: "2.1",
    rules: RULES_2_1,
  },
  {
    name: "2.2",
    rules: RULES_2_2,
  },
  {
    name: "2.3",
    rules: RULES_2_3,
  },
  {
    name: "2.4",
    stubFolder: "mypy-2.4",
    defaults: { nativeParser: true },
    flags: { checkUnreachable: "checkUnreachable" },
    rules: RULES_2_4,
  },
  {
    name: "2.5",
    stubFolder: "mypy-2.5",
    stubPackages: `behave cups=types-pycups datauri geojson httpretty ibm_db_ctx=types-ibm-db kafka=types-kafka-python
      pyogrio pyphen rasterio resampy scp tinycss2 titlecase webtest
      -auth0 -binaryornot -cachetools -fpdf -icalendar -passlib -pyrfc3339 -pysftp -ujson`,
    rules: { ...INFERENCE_RULES_2_5, ...RULES_2_5 },
  },
] as const satisfies readonly ReleaseRow[];

/** `--typing-spec` lays this row over that of the release. */
export const SPECIFICATION_ROW = {
  name: "typing-spec",
  // The specification has no unchecked functions.
  defaults: { checkUntypedDefs: true, enableErrorCode: ["deprecated"] },
  rules: SPECIFICATION_RULES,
} as const satisfies ReleaseRow;

/** Where nothing names a release. It stays, so that no verdict moves when a row is added. */
export const DEFAULT_VERSION = "2.3.1";
