import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";

const ROOT = join(import.meta.dirname, "..");
const namesIn = (path, pattern) => [...readFileSync(join(ROOT, path), "utf8").matchAll(pattern)].map((m) => m[1]);

it("docs/limits.md lists each limit in the source, and no other", () => {
  const declared = ["shared", "server"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((path) => path.endsWith(".ts"))
      .flatMap((path) => namesIn(join(folder, path), /\bconst (MAX_\w+|\w+_TIMEOUT_MS|NEARBY_LENGTH)\b/g)),
  );
  expect(namesIn("docs/limits.md", /^\| `(\w+)` \|/gm).sort()).toEqual(declared.sort());
});
