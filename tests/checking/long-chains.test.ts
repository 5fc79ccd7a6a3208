import { expect, it } from "vitest";
import { openWorkspace } from "../support/live-workspace";
import { absolutePath } from "../support/memory-project";

it("checks a chain of thousands of method calls from end to end", () => {
  const text = `def tidy(text: str) -> int:\n    return text.strip(1)${".strip()".repeat(3000)}\n`;
  const { workspace } = openWorkspace({ "main.py": text });
  const codes = workspace.diagnostics(absolutePath("main.py")).map((diagnostic) => diagnostic.code);
  expect(codes.sort()).toEqual(["arg-type", "return-value"]);
});
