// Makes random edits to a real project in a live workspace, compares it with a cold check from time to time,
// and watches the heap. Run it with: npm run soak -- FOLDER [EDITS] [SEED]

import { setImmediate } from "node:timers/promises";
import { parseCommandLine } from "../../server/cli/arguments";
import { corePath, createNodeHost } from "../../server/node/node-host";
import { createProject } from "../../shared/project/project";
import { Workspace } from "../../shared/workspace/workspace";
import { randomEdit, seededPicker, shuffled } from "../support/random-edits";

const EDITS_BETWEEN_COMPARISONS = 50;
const WARM_AFTER = 1000;

const [folder, edits = "10000", seed = "1"] = process.argv.slice(2);
const host = createNodeHost({ live: true });
const { flags } = parseCommandLine(["--strict", "--warn-unreachable"]);
const project = createProject({ host, cwd: corePath(folder), flags, isLive: true });
const paths = project.sources.map((source) => source.path);
const pick = seededPicker(Number(seed));
const texts = new Map();

const verdictOf = (workspace, path) =>
  workspace.diagnostics(path).map((d) => `${path}:${d.line}:${d.column} [${d.code}] ${d.message}`);
const originalText = (path) => host.readSource(path).text;

async function heapMegabytes() {
  // What is held weakly is kept until the event loop turns, as a server's does after every message.
  // One collection leaves what was made while the one before it was under way.
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    globalThis.gc();
  }
  return Math.round((10 * process.memoryUsage().heapUsed) / 2 ** 20) / 10;
}

function differencesFromCold(shown) {
  const cold = new Workspace(project, { live: false });
  for (const [path, text] of texts) cold.setText(path, text);
  const expected = new Set(shuffled(paths, pick).flatMap((path) => verdictOf(cold, path)));
  const actual = new Set([...shown.values()].flat());
  const onlyIn = (a, b, label) => [...a].filter((line) => !b.has(line)).map((line) => `${label} ${line}`);
  return [...onlyIn(expected, actual, "missing"), ...onlyIn(actual, expected, "stale")];
}

async function soak() {
  const live = new Workspace(project, { live: true });
  const shown = new Map(paths.map((path) => [path, verdictOf(live, path)]));
  const failures = new Set();
  let [differing, warmHeap] = [0, 0];
  for (let edit = 1; edit <= Number(edits); edit++) {
    // Going back to the original now and then keeps the project close to real code.
    const isUndo = texts.size > 0 && pick(3) === 0;
    const path = isUndo ? [...texts.keys()][pick(texts.size)] : paths[pick(paths.length)];
    if (isUndo) texts.delete(path);
    else texts.set(path, randomEdit(texts.get(path) ?? originalText(path), pick));
    live.setText(path, texts.get(path));
    for (const stale of shuffled(live.takeStaleFiles(), pick)) {
      while (live.advance(stale));
      shown.set(stale, verdictOf(live, stale));
      for (const line of shown.get(stale)) if (line.includes("[internal-error]")) failures.add(line);
    }
    if (edit % EDITS_BETWEEN_COMPARISONS === 0) {
      const differences = differencesFromCold(shown);
      if (differences.length > 0) console.log(`after edit ${edit}:\n${differences.slice(0, 5).join("\n")}`);
      differing += Number(differences.length > 0);
    }
    await setImmediate();
    if (edit === WARM_AFTER) warmHeap = await heapMegabytes();
  }
  for (const line of failures) console.log(line);
  const heap = `heap ${warmHeap} MB after ${WARM_AFTER} edits, ${await heapMegabytes()} MB at the end`;
  console.log(
    `soak: ${edits} edits in ${live.project.sources.length} files; ${differing} comparisons differed; ${failures.size} internal errors; ${heap}`,
  );
  process.exitCode = differing + failures.size > 0 ? 1 : 0;
}

void soak();
