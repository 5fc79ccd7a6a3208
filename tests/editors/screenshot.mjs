// Takes docs/images/vscode.png in a copy of Flask's sources: node tests/editors/screenshot.mjs ENV/lib/python3.X/site-packages/flask

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { installEditor } from "./install.mjs";
import { hoverOver, inVsCode } from "./vscode.mjs";

const ADDED = `

def describe_request() -> str:
    """Say who is asking, for the log."""
    link = url_for("index", _external=True)
    agent = request.headers.get("User-Agent")

    # Such as "Mozilla/5.0".
    browser = agent.split("/")[0]

    return f"{browser} at {link}"
`;

const [flask] = process.argv.slice(2);
if (flask === undefined || !fs.existsSync(path.join(flask, "helpers.py")))
  throw new Error("Name the folder of an installed flask package");
installEditor("vscode");
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "eider-editor-"));
try {
  const folder = path.join(scratch, "flask");
  fs.cpSync(flask, path.join(folder, "flask"), {
    recursive: true,
    filter: (source) => !source.endsWith("__pycache__"),
  });
  fs.symlinkSync(path.resolve(flask, "../../../.."), path.join(folder, ".venv"));
  fs.writeFileSync(path.join(folder, "pyproject.toml"), "[tool.mypy]\n");
  fs.appendFileSync(path.join(folder, "flask/helpers.py"), ADDED);
  await inVsCode(scratch, folder, "flask/helpers.py", async (page) => {
    await page.locator(".statusbar-item", { hasText: /Eider: 3\.\d+/ }).waitFor();
    await page.locator(".editor-instance .monaco-editor").first().click();
    for (const key of ["Control+End", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
    for (let line = 0; line < 12; line++) await page.keyboard.press("Control+ArrowDown");
    await page.locator(".squiggly-error").last().waitFor({ state: "attached" });
    await page.keyboard.type("    request.", { delay: 100 });
    await page.locator(".suggest-widget .monaco-list-row", { hasText: "method" }).first().waitFor();
    await hoverOver(page, page.locator(".view-line", { hasText: "agent.split" }).getByText("agent", { exact: true }));
    await page.locator(".monaco-hover:visible", { hasText: "None" }).waitFor();
    await page.locator(".statusbar-item", { hasText: "Checking the workspace" }).waitFor({ state: "detached" });
    await page.waitForTimeout(1000);
    await page.screenshot({ path: fileURLToPath(new URL("../../docs/images/vscode.png", import.meta.url)) });
  });
} finally {
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
