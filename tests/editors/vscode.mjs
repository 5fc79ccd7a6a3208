// Real VS Code, as code-server on this machine, driven through a browser.

import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { CODE_SERVER, commandPath } from "./install.mjs";

const VSIX = fileURLToPath(new URL("../../eider.vsix", import.meta.url));
const BROWSER_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const SERVER_FLAGS = [
  "--bind-addr",
  "127.0.0.1:0",
  "--auth",
  "none",
  "--disable-telemetry",
  "--disable-update-check",
  "--disable-workspace-trust",
];
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "extensions.ignoreRecommendations": true,
};

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stdout.on("data", (chunk) => {
      output += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (address) resolve(address);
    });
    server.on("exit", () => reject(new Error(`code-server ended early:\n${output}`)));
  });
}

/** Opens a file of a folder with the extension installed, and gives `work` the page. */
export async function inVsCode(scratch, folder, file, work) {
  const env = { ...process.env, XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch, EXTENSIONS_GALLERY: "{}" };
  const folders = ["--user-data-dir", scratch, "--extensions-dir", path.join(scratch, "extensions")];
  fs.mkdirSync(path.join(scratch, "User"), { recursive: true });
  fs.writeFileSync(path.join(scratch, "User/settings.json"), JSON.stringify(SETTINGS));
  execFileSync(CODE_SERVER, [...folders, "--install-extension", VSIX], { env, stdio: "pipe" });
  const server = spawn(CODE_SERVER, [...folders, ...SERVER_FLAGS], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  let browser;
  try {
    const address = await addressOf(server);
    browser = await chromium.launch({ executablePath: commandPath("chromium"), args: BROWSER_FLAGS });
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(180_000);
    const payload = JSON.stringify([
      ["openFile", `vscode-remote://${new URL(address).host}${path.join(folder, file)}`],
    ]);
    await page.goto(`${address}/?${new URLSearchParams({ folder, payload })}`);
    await work(page);
  } finally {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
  }
}

export async function hoverOver(page, locator) {
  const { x, y, width, height } = await locator.boundingBox();
  await page.mouse.move(x + Math.min(width / 2, 20), y + height / 2, { steps: 3 });
}

export function testVsCode(scratch, folder) {
  return inVsCode(scratch, folder, "loud.py", async (page) => {
    const squiggle = page.locator(".squiggly-error").first();
    await squiggle.waitFor({ state: "attached" });
    await page.locator(".statusbar-item", { hasText: /Eider: 3\.\d+/ }).waitFor();
    await hoverOver(page, squiggle);
    await page
      .locator(".monaco-hover:visible", { hasText: "assignment" })
      .filter({ hasText: "Says it loudly." })
      .waitFor();
    await page
      .locator(".editor-instance .monaco-editor")
      .first()
      .click({ position: { x: 600, y: 500 } });
    await page.keyboard.press("Control+End");
    await page.keyboard.type("volume.");
    await page.locator(".suggest-widget .monaco-list-row", { hasText: "bit_length" }).waitFor();
    await page.keyboard.press("Escape");
    await page.keyboard.press("Shift+Home");
    await page.keyboard.press("Shift+ArrowUp");
    await page.keyboard.press("Delete");
    await squiggle.waitFor({ state: "detached" });
  });
}
