import { expect, test } from "vitest";
import { Workspace } from "../../shared/workspace/workspace";
import { workDoneBy } from "../support/live-workspace";
import { projectWith } from "../support/memory-project";

const METHODS = 1500;
const method = (n) =>
  `    def step${n}(self) -> int:\n        total = self.size + ${n}\n        return total * len(self.label)\n`;

test("a one-shot check parses each body once, although it frees them as it goes", () => {
  const text = [
    "class Long:",
    "    def __init__(self) -> None:\n        self.size = 0\n        self.label = ''\n        self.late = [1.5]\n",
    ...Array.from({ length: METHODS }, (_, n) => method(n)),
    "    def last(self) -> str:\n        return self.late[0]\n",
  ].join("\n");
  const project = projectWith({ "main.py": text }, ["--no-site-packages", "main.py"]);
  let codes = [];
  const { bodies } = workDoneBy(() => {
    const [file] = new Workspace(project, { live: false }).check(project.sources);
    codes = file.diagnostics.map(({ code }) => code);
  });
  expect(codes).toEqual(["return-value"]);
  expect(bodies).toBe(METHODS + 2);
});
