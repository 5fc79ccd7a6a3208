// The part of docs/mypy-releases.md that lists what each release changes.

import { allOptionSpecs } from "../../shared/project/option-table";
import type { ReleaseRow } from "../../shared/project/releases/table";
import { MYPY_ROWS, SPECIFICATION_ROW } from "../../shared/project/releases/table";

const keyOf = (field: string) => `\`${allOptionSpecs.find((spec) => spec.field === field)?.key}\``;

function settingsOf(row: ReleaseRow): string[] {
  const strict = Object.keys(row.strict ?? {}).map(keyOf);
  return [
    ...(row.oldestPython ? [`The oldest Python to check for is ${row.oldestPython.join(".")}`] : []),
    ...Object.entries(row.defaults ?? {}).map(([field, value]) => `${keyOf(field)} is \`${value}\` by default`),
    ...(strict.length > 0 ? [`Beyond the usual checks, \`strict\` turns on ${strict.join(" and ")}`] : []),
    ...Object.entries(row.flags ?? {}).flatMap(([flag, option]) => {
      const isNew = !MYPY_ROWS.slice(
        0,
        MYPY_ROWS.findIndex(({ name }) => name === row.name),
      ).some((each: ReleaseRow) => each.flags?.[flag]);
      if (flag === "allowRedefinitionNew") return [];
      if (flag !== option) return `${keyOf(flag)} means ${keyOf(option)}`;
      return isNew ? `${keyOf(flag)} is new` : `${keyOf(flag)} has its present meaning`;
    }),
    ...Object.entries(row.codes ?? {}).map(
      ([code, older]) => `The code \`${code}\` is new. Its errors had \`${older}\``,
    ),
  ];
}

function changesOf(row: ReleaseRow): string {
  return [...settingsOf(row), ...Object.values(row.rules ?? {})].map((text) => `- ${text}.`).join("\n");
}

export function releaseLists(): string {
  const [oldest, ...later] = MYPY_ROWS;
  const sections = [
    ...later.toReversed().map((row) => `## New in ${row.name}\n\n${changesOf(row)}`),
    `## In ${oldest.name}\n\n${changesOf(oldest)}`,
    "## `--typing-spec`",
    "Where mypy contradicts the [typing specification](https://typing.python.org/en/latest/spec/), the default follows mypy.\n" +
      "`--typing-spec` follows the specification: it is one more row, laid over that of the release.",
    changesOf(SPECIFICATION_ROW),
  ];
  return `\n${sections.join("\n\n")}\n`;
}
