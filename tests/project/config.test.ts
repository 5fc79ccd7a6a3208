import { describe, expect, test } from "vitest";
import { moduleOptions } from "../../shared/project/module-options";
import { isCodeEnabled } from "../../shared/project/options";
import { compilePythonRegex } from "../../shared/project/python-regex";
import { projectWith } from "../support/memory-project";

const lines = (...texts: string[]) => `${texts.join("\n")}\n`;

describe("finding the config", () => {
  test("takes the first of mypy's names, and a shared file only if it has a section", () => {
    const cfg = { "setup.cfg": lines("[mypy]"), "pyproject.toml": lines("[tool.ruff]") };
    expect(projectWith(cfg).config?.path).toBe("/project/setup.cfg");
    expect(projectWith({ ...cfg, "pyproject.toml": lines("[tool.mypy]") }).config?.path).toBe(
      "/project/pyproject.toml",
    );
    expect(projectWith({ ...cfg, ".mypy.ini": "", "mypy.ini": "" }).config?.path).toBe("/project/mypy.ini");
  });

  test("climbs to the top of the repository, then takes the user's own", () => {
    const files = { "/mypy.ini": lines("[mypy]"), "/home/.mypy.ini": lines("[mypy]") };
    const variables = { HOME: "/home" };
    expect(projectWith(files, [], { variables }).config?.path).toBe("/mypy.ini");
    expect(projectWith({ ...files, ".git/HEAD": "" }, [], { variables }).config?.path).toBe("/home/.mypy.ini");
  });

  test("an empty --config-file means none, and a missing one is an error", () => {
    expect(projectWith({ "mypy.ini": lines("[mypy]") }, ["--config-file="]).config).toBeUndefined();
    expect(projectWith({}, ["--config-file=gone.ini"]).problems).toMatchObject([
      { severity: "error", path: "/project/gone.ini" },
    ]);
  });
});

describe("reading the config", () => {
  test("takes ini as people save it", () => {
    const text =
      "\ufeff[mypy]\r\n; why\r\nWarn_Unreachable: Yes\r\nallow_untyped_defs = False\r\nalways_true =\r\n  A,\r\n  B,\r\n";
    const { options, problems } = projectWith({ "mypy.ini": text });
    expect(options).toMatchObject({ warnUnreachable: true, disallowUntypedDefs: true, alwaysTrue: ["A", "B"] });
    expect(problems).toEqual([]);
  });

  test("a single option wins over strict, and flags win over the file", () => {
    const files = { "mypy.ini": lines("[mypy]", "warn_return_any = False", "strict = True", "always_true = A") };
    const { options } = projectWith(files, ["--allow-any-generics", "--always-true=B"]);
    expect(options).toMatchObject({
      warnReturnAny: false,
      disallowAnyGenerics: false,
      checkUntypedDefs: true,
      alwaysTrue: ["A", "B"],
    });
  });

  test("[tool.eider] overrides [tool.mypy], wherever it stands", () => {
    const text = lines(
      "[tool.eider]",
      "warn_unreachable = false",
      "typing_spec = true",
      "[tool.mypy]",
      "warn_unreachable = true",
    );
    expect(projectWith({ "pyproject.toml": text }).options).toMatchObject({ warnUnreachable: false, typingSpec: true });
  });

  test("a version that is too old becomes the oldest that is supported", () => {
    expect(projectWith({ "mypy.ini": lines("[mypy]", "python_version = 3.8") }).options.pythonVersion).toEqual([3, 10]);
    const older = projectWith({ "mypy.ini": lines("[mypy]", "python_version = 3.8", "mypy_version = 1.19") });
    expect(older.options.pythonVersion).toEqual([3, 9]);
  });

  test("expands variables in paths", () => {
    const files = { "conf/x.ini": lines("[mypy]", "mypy_path = $MYPY_CONFIG_FILE_DIR/../a:$LIBS/b, ~/c") };
    const { userRoots } = projectWith(files, ["--config-file=conf/x.ini"], {
      variables: { LIBS: "/libs", HOME: "/home", MYPYPATH: "/first" },
    });
    expect(userRoots).toEqual(["/first", "/project/a", "/libs/b", "/home/c", "/project"]);
  });

  test.each([
    ["mypy.ini", lines("[mypy]", "", "warn_unreachble = True"), "warning", 3, 'Did you mean "warn_unreachable"'],
    ["mypy.ini", lines("[mypy]", "strict = maybe"), "warning", 2, "true or false"],
    ["mypy.ini", lines("[mypy]", "html_report = out"), "warning", 2, "no effect"],
    ["mypy.ini", lines("[mypy]", "enable_error_code = truthy-bol"), "warning", 2, '"truthy-bool"'],
    ["mypy.ini", lines("[mypy]", "[mypy-a]", "python_version = 3.12"), "warning", 3, "single modules"],
    ["mypy.ini", lines("[mypy]", "[mypy-test_*]"), "warning", 2, "not a module pattern"],
    ["mypy.ini", lines("strict = True"), "error", 1, "heading"],
    ["pyproject.toml", lines("[tool.mypy]", "python_version = 3.10"), "warning", 2, "quotes"],
    ["pyproject.toml", lines("[tool.mypy]", "strict = True"), "error", 2, "TOML"],
    ["pyproject.toml", lines("[tool.mypy]", "[[tool.mypy.overrides]]", "ignore_errors = true"), "error", 2, '"module"'],
  ])("%s with %j is a %s on line %i", (name, text, severity, line, words) => {
    expect(projectWith({ [name]: text }).problems).toEqual([
      { severity, path: `/project/${name}`, line, text: expect.stringContaining(words) },
    ]);
  });
});

describe("a module's options", () => {
  const sections = { "a.b.c": "exact", "a.*.c": "early", "*.c": "late", "a.b.*": "near", "a.*": "far" };
  const ini = lines(
    "[mypy]",
    ...Object.entries(sections).flatMap(([pattern, name]) => [`[mypy-${pattern}]`, `always_true = ${name}`]),
  );

  test.each([
    ["a", "far"],
    ["a.b", "near"],
    ["a.b.d", "near"],
    ["a.b.x.c", "late"],
    ["a.b.c", "exact"],
    ["ab", undefined],
  ])("%s takes the section %s", (name, winner) =>
    expect(moduleOptions(projectWith({ "mypy.ini": ini }), name, "").options.alwaysTrue[0]).toBe(winner),
  );

  test("comments win, and equal inputs give the same object", () => {
    const project = projectWith({ "mypy.ini": ini });
    const comment = '# mypy: always-true="X,Y", no-warn-no-return\n';
    const { options } = moduleOptions(project, "a", comment);
    expect(options).toMatchObject({ alwaysTrue: ["X", "Y"], warnNoReturn: false });
    expect(moduleOptions(project, "a.z", `x = 1\n${comment}`).options).toBe(options);
    expect(moduleOptions(project, "other", `x = 1  ${comment}`).options).toBe(project.options);
  });

  test("each bad comment is reported on its line", () => {
    const text = lines("", "# mypy: loud", "# mypy: strict", '# mypy: always-true="A', "# mypy: warn-unreachable");
    expect(moduleOptions(projectWith({}), "a", text).problems.map(({ line }) => line)).toEqual([2, 3, 4]);
  });

  test("error codes add up, and a code follows its parent unless it is named", () => {
    const text = lines(
      "[mypy]",
      "enable_error_code = truthy-bool, import-untyped",
      "disable_error_code = import",
      "[mypy-a]",
      "disable_error_code = truthy-bool",
    );
    const project = projectWith({ "mypy.ini": text });
    const codes = ["truthy-bool", "import-untyped", "import-not-found", "misc", "redundant-expr"] as const;
    const enabledIn = (name: string) =>
      codes.filter((code) => isCodeEnabled(moduleOptions(project, name, "").options, code));
    expect(enabledIn("a")).toEqual(["import-untyped", "misc"]);
    expect(enabledIn("b")).toEqual(["truthy-bool", "import-untyped", "misc"]);
  });
});

test.each([
  ["(?x)( ^gen/  # made ) by a tool\n | [ #]x )", "a #x", "a/gen/"],
  ["(?P<n>a+)-(?P=n)\\Z", "aa-aa", "a-b"],
  ["(?i)\\Abuild(?#note)/", "BUILD/", "x/build/"],
  ["^[]a]{,2}$", "]a", "aaa"],
  ["(?x:a b) c", "ab c", "abc"],
])("the Python pattern %j matches %j but not %j", (pattern, hit, miss) => {
  expect([hit, miss].map((text) => compilePythonRegex(pattern).test(text))).toEqual([true, false]);
});

describe("reading a config as mypy does", () => {
  const optionsOfShop = (files: Record<string, string>) => moduleOptions(projectWith(files), "shop", "").options;

  test("a later ini section replaces an earlier one, while TOML overrides and Eider's sections add up", () => {
    const [silent, other] = ["ignore_errors = true", "warn_unreachable = true"];
    const ini = (heading: string) => ({ "mypy.ini": lines("[mypy]", "[mypy-shop,farm]", silent, heading, other) });
    expect(optionsOfShop(ini("[mypy-shop]"))).toMatchObject({ ignoreErrors: false, warnUnreachable: true });
    expect(optionsOfShop(ini("[eider-shop]"))).toMatchObject({ ignoreErrors: true, warnUnreachable: true });
    const override = lines("[[tool.mypy.overrides]]", 'module = "shop"');
    expect(optionsOfShop({ "pyproject.toml": lines(override + silent, override + other) })).toMatchObject({
      ignoreErrors: true,
      warnUnreachable: true,
    });
  });

  test("each of mypy's sections starts from [DEFAULT]", () => {
    const files = {
      "setup.cfg": lines(
        "[DEFAULT]",
        "warn_unreachable = true",
        "[mypy]",
        "warn_unreachable = false",
        "[mypy-shop]",
        "[eider]",
      ),
    };
    expect(projectWith(files).options.warnUnreachable).toBe(false);
    expect(optionsOfShop(files).warnUnreachable).toBe(true);
  });

  test("a file with only Eider's table adds to mypy's config", () => {
    const files = {
      "pyproject.toml": lines("[tool.eider]", "warn_return_any = false"),
      "setup.cfg": lines("[mypy]", "strict = true", "[mypy-shop]", "warn_unreachable = true"),
    };
    expect(optionsOfShop(files)).toMatchObject({
      disallowUntypedDefs: true,
      warnReturnAny: false,
      warnUnreachable: true,
    });
    expect(projectWith(files).config).toMatchObject({
      path: "/project/pyproject.toml",
      basePath: "/project/setup.cfg",
    });
  });

  test("TOML may have a name in capitals, and large integers for other tools", () => {
    const text = lines("[tool.mypy]", "warn_unreachable = true", "[tool.dice]", "seed = 9007199254740993");
    expect(projectWith({ "LINT.TOML": text }, ["--config-file=LINT.TOML"])).toMatchObject({
      options: { warnUnreachable: true },
      problems: [],
    });
  });

  test("a config that sets nothing by mistake says so", () => {
    expect(projectWith({ "mypy.ini": lines("[Mypy]", "strict = true") }).problems).toMatchObject([
      { severity: "warning", text: expect.stringContaining("no [mypy] section") },
    ]);
    expect(projectWith({ "pyproject.toml": lines("[tool.mypy", "strict = true") }).problems).toMatchObject([
      { severity: "error", path: "/project/pyproject.toml" },
    ]);
  });
});
