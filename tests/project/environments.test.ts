import { describe, expect, test, vi } from "vitest";
import { isProjectOutdated, projectForFile } from "../../shared/project/live-project";
import { createProject } from "../../shared/project/project";
import { createMemoryHost } from "../support/memory-host";

const venv = (prefix: string, version = "3.12", extra = "") => ({
  [`${prefix}/pyvenv.cfg`]: `home = /usr/bin\nversion_info = ${version}.1\n${extra}`,
  [`${prefix}/bin/python`]: "",
  [`${prefix}/lib/python${version}/site-packages/x.py`]: "",
});
const flags = { settings: {} };

describe("choosing an environment", () => {
  test("goes down the list as each choice is taken away", () => {
    const variables: Record<string, string> = {
      VIRTUAL_ENV: "/active",
      CONDA_PREFIX: "/conda",
      HOME: "/home",
      PATH: "/nothing:/usr/bin",
    };
    const hash = createMemoryHost({}).digest?.("/app").slice(0, 8);
    const poetry = `/home/.cache/pypoetry/virtualenvs/app-${hash}-py3.12`;
    const memory = createMemoryHost(
      {
        ...venv("/named"),
        ...venv("/active"),
        ...venv("/app/.venv"),
        ...venv(poetry),
        "/conda/lib/python3.11/site-packages/x.py": "",
        "/app/poetry.lock": "",
        "/app/.python-version": "3.13\n",
        "/home/.pyenv/versions/3.13.9/lib/python3.13/site-packages/x.py": "",
        "/home/.pyenv/versions/3.13.10/lib/python3.13/site-packages/x.py": "",
        "/usr/bin/python3": "",
        "/usr/lib/python3/dist-packages/x.py": "",
      },
      { variables },
    );
    const host = { ...memory, realPath: (path: string) => path.replace(/bin\/python3$/, "bin/python3.10") };
    const chosen = (settings = {}) => {
      const { environment, options } = createProject({ host, cwd: "/app", flags: { settings } });
      return `${environment?.location} ${options.pythonVersion.join(".")}`;
    };
    expect(chosen({ pythonExecutable: "/named/bin/python" })).toBe("/named 3.12");
    const steps = [
      ["/active 3.12", () => delete variables.VIRTUAL_ENV],
      ["/conda 3.11", () => delete variables.CONDA_PREFIX],
      [
        "/app/.venv 3.12",
        () => [...host.files.keys()].filter((path) => path.includes(".venv")).map((path) => host.files.delete(path)),
      ],
      [`${poetry} 3.12`, () => host.files.delete("/app/poetry.lock")],
      ["/home/.pyenv/versions/3.13.10 3.13", () => host.files.delete("/app/.python-version")],
      ["/usr/bin/python3 3.10", () => delete variables.PATH],
    ] as const;
    for (const [expected, takeAway] of steps) {
      expect(chosen()).toBe(expected);
      takeAway();
    }
    expect(chosen()).toBe("undefined 3.14");
  });

  test("includes the system's packages where the environment asks for them", () => {
    const host = createMemoryHost({
      ...venv("/app/venv", "3.12", "include-system-site-packages = true"),
      "/usr/lib/python3.12/site-packages/y.py": "",
    });
    expect(createProject({ host, cwd: "/app", flags }).installed.roots).toEqual([
      "/app/venv/lib/python3.12/site-packages",
      "/usr/lib/python3.12/site-packages",
    ]);
  });

  test("knows Windows layouts", () => {
    const files = {
      "C:/app/.venv/pyvenv.cfg": "home = C:\\Python311\r\nversion = 3.11.4\r\n",
      "C:/app/.venv/Scripts/python.exe": "",
      "C:/app/.venv/Lib/site-packages/e.pth": "D:\\work\r\n",
      "C:/app/mypy.ini": "[mypy]\nmypy_path = D:\\stubs, typings\\extra",
      "C:/other/a.py": "",
      "D:/work/g.py": "",
      "C:/Python312/python.exe": "",
      "C:/Python312/python312.dll": "",
      "C:/Python312/Lib/site-packages/x.py": "",
    };
    const host = createMemoryHost(files, { platform: "win32", variables: { PATH: "C:\\Windows;c:\\Python312\\" } });
    const app = createProject({
      host,
      cwd: "C:/app",
      flags: { settings: { pythonExecutable: ".venv\\Scripts\\python" } },
    });
    expect(app.installed.roots).toEqual(["C:/app/.venv/Lib/site-packages", "D:/work"]);
    expect(app.userRoots).toEqual(["D:/stubs", "C:/app/typings/extra", "C:/app"]);
    expect(app.options).toMatchObject({ pythonVersion: [3, 11], platform: "win32" });
    expect(createProject({ host, cwd: "C:/other", flags }).environment).toMatchObject({
      version: [3, 12],
      siteFolders: ["C:/Python312/Lib/site-packages"],
    });
  });

  test.each(["tools/python", "/opt/python"])(
    "runs %s, named by a workspace, only once that is trusted",
    (executable) => {
      const files = {
        "/app/tools/python": "",
        "/opt/python": "",
        "/app/mypy.ini": `[mypy]\npython_executable = ${executable}`,
      };
      const askInterpreter = vi.fn(() => ({ version: [3, 11] as const, paths: ["/site"] }));
      const host = { ...createMemoryHost(files), askInterpreter };
      const open = (trusted: boolean) =>
        projectForFile(new Map(), { host, workspaceFolder: "/app", flags, trusted }, "/app/a.py");
      expect(open(false).problems).toHaveLength(1);
      expect(askInterpreter).not.toHaveBeenCalled();
      expect(open(true).project.installed.roots).toEqual(["/site"]);
    },
  );
});

describe("in an editor", () => {
  const monorepo = () => {
    const host = createMemoryHost({
      ...venv("/repo/.venv"),
      ...venv("/repo/b/.venv", "3.11"),
      "/repo/a/mypy.ini": "[mypy]\nstrict = True",
      "/repo/a/src/x.py": "",
      "/repo/b/y.py": "",
    });
    const known = new Map();
    return {
      host,
      open: (path: string) => projectForFile(known, { host, workspaceFolder: "/repo", flags, trusted: true }, path),
    };
  };

  test("each file has its nearest config and environment", () => {
    const { open } = monorepo();
    expect(open("/repo/a/src/x.py").project).toMatchObject({
      cwd: "/repo/a",
      options: { checkUntypedDefs: true, pythonVersion: [3, 12] },
    });
    expect(open("/repo/b/y.py").project).toMatchObject({
      cwd: "/repo/b",
      options: { checkUntypedDefs: false, pythonVersion: [3, 11] },
    });
    expect(open("/repo/a/other.py")).toBe(open("/repo/a/src/x.py"));
    expect(open("/elsewhere/z.py")).toBe(open("/repo/top.py"));
  });

  test.each([
    ["/repo/a/src/x.py", false],
    ["/repo/a/src/new.py", false],
    ["/repo/a/notes.txt", false],
    ["/repo/a/scripts/new.py", true],
    ["/repo/a/src/__init__.py", true],
    ["/repo/a/mypy.ini", true],
    ["/repo/a/eider-baseline.json", true],
    ["/repo/.venv/lib/python3.12/site-packages/new/__init__.py", true],
  ])("writing %s outdates the project: %s", (path, expected) => {
    const { host, open } = monorepo();
    const live = open("/repo/a/src/x.py");
    host.files.set(path, "");
    expect(isProjectOutdated(live, [path])).toBe(expected);
  });
});
