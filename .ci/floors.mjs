// Runs each measure named in floors.json, where the yardstick is present, and fails if a figure is worse than its bound.
// The floor of `check` is a percentage, because without the yardstick's environment some cases are left out.

import { execFileSync } from "node:child_process";
import fs from "node:fs";

const YARDSTICK = "../shared/yardstick/run";
const floors = JSON.parse(fs.readFileSync(new URL("floors.json", import.meta.url), "utf8"));

if (!fs.existsSync(YARDSTICK)) {
  console.log("No yardstick beside the project: its measures are skipped.");
  process.exit(0);
}
for (const [measure, { atLeast = {}, atMost = {} }] of Object.entries(floors)) {
  const output = execFileSync(process.execPath, [YARDSTICK, measure, "--json"], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  const figures = JSON.parse(output.trim().split("\n").at(-1));
  const faults = [
    ...Object.entries(atLeast).flatMap(([name, bound]) =>
      figures[name] >= bound ? [] : `${name} must be at least ${bound}`,
    ),
    ...Object.entries(atMost).flatMap(([name, bound]) =>
      figures[name] <= bound ? [] : `${name} must be at most ${bound}`,
    ),
  ];
  console.log(`${measure}: ${JSON.stringify(figures)}${faults.map((fault) => `\n  FAILED: ${fault}`).join("")}`);
  if (faults.length > 0) process.exitCode = 1;
}
