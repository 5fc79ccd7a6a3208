import { expect, test } from "vitest";
import { parseCommandLine } from "../../server/cli/arguments";
import { checkHelp, optionsManual } from "../../server/cli/help";

test("docs/options.md is what the table of options gives", () =>
  expect(optionsManual()).toMatchFileSnapshot("../../docs/options.md"));

test("every flag in the help is understood", () => {
  const flags = checkHelp().match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm) ?? [];
  expect(flags.length).toBeGreaterThan(60);
  expect(
    flags.flatMap((flag) => parseCommandLine([flag]).problems).filter(({ text }) => !text.includes("needs a value")),
  ).toEqual([]);
});

test("flags take mypy's forms", () => {
  const args = [
    "--warn-unreach",
    "--strict-optional",
    "-mfirst",
    "-m",
    "second",
    "--python-version",
    "3.11",
    "--python-version=3.12",
    "@more",
  ];
  const { flags, problems } = parseCommandLine(args, () => "--allow-redefinition-new\r\n--no-local-partial-types\n");
  expect(problems).toEqual([]);
  expect(flags.settings).toEqual({
    warnUnreachable: true,
    strictOptional: true,
    modules: ["first", "second"],
    pythonVersion: [3, 12],
    allowRedefinitionNew: true,
    localPartialTypes: false,
  });
  expect(parseCommandLine(["a", "--", "--strict"]).flags.paths).toEqual(["a", "--strict"]);
});

test.each([
  [["--strickt"], "error", "Did you mean --strict?"],
  [["--warn-un"], "error", "could be any of"],
  [["--strict=yes"], "error", "takes no value"],
  [["--platform", "--strict"], "error", "needs a value"],
  [["--follow-imports=never"], "error", "one of normal"],
  [["--python-version=3.8"], "error", "not supported"],
  [["--mypy-version=latest"], "error", "such as 2.5"],
  [["--disable-error-code=argtype"], "error", '"arg-type"'],
  [["a.py", "-m", "b"], "error", "either"],
  [["--html-report", "out"], "warning", "no effect"],
])("%j gets one %s", (args, severity, words) => {
  expect(parseCommandLine(args).problems).toEqual([{ severity, text: expect.stringContaining(words) }]);
});
