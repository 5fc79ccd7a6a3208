// Reads a Markdown fixture into cases. docs/testing.md describes the format.

import { readdirSync, readFileSync, statSync } from "node:fs";

export interface SourceLine {
  readonly text: string;
  /** Its line in the Markdown file. */
  readonly line: number;
}

export interface FixtureCase {
  readonly path: string;
  readonly title: string;
  readonly line: number;
  readonly flags: string[];
  readonly files: Map<string, SourceLine[]>;
  isKnownWrong: boolean;
}

export function fixturePaths(path: string): string[] {
  if (statSync(path).isFile()) return path.endsWith(".md") ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => fixturePaths(`${path.replace(/\/$/, "")}/${name}`));
}

const DEFAULT_NAMES: Record<string, string> = {
  py: "main.py",
  python: "main.py",
  pyi: "main.pyi",
  ini: "mypy.ini",
  toml: "pyproject.toml",
};

export function readFixture(path: string, markdown: string = readFileSync(path, "utf8")): FixtureCase[] {
  const cases: FixtureCase[] = [];
  const enclosing: { level: number; flags: string[] }[] = [];
  let block: SourceLine[] | undefined;
  for (const [index, text] of markdown.split(/\r?\n/).entries()) {
    const line = index + 1;
    const current = cases.at(-1);
    const heading = /^(#+) (.*)/.exec(text);
    const fence = /^```(\w*) *(?:path=)?(\S*)/.exec(text);
    if (block) {
      if (fence) block = undefined;
      else block.push({ text, line });
    } else if (heading) {
      const level = heading[1].length;
      while ((enclosing.at(-1)?.level ?? 0) >= level) enclosing.pop();
      const flags = [...(enclosing.at(-1)?.flags ?? [])];
      enclosing.push({ level, flags });
      cases.push({ path, title: heading[2], line, flags, files: new Map(), isKnownWrong: false });
    } else if (fence) {
      if (!current) throw new Error(`${path}:${line}: a code block needs a heading above it`);
      const name = fence[2] || DEFAULT_NAMES[fence[1]];
      block = current.files.get(name) ?? [];
      if (name) current.files.set(name, block);
    } else if (current && /^Flags:/i.test(text)) {
      current.flags.push(...text.slice("Flags:".length).replaceAll("`", " ").trim().split(/\s+/));
    } else if (current && /^Known wrong:/i.test(text)) {
      current.isKnownWrong = true;
    }
  }
  return cases.filter((fixture) => fixture.files.size > 0);
}
