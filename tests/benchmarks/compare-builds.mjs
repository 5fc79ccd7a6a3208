// Compares the cold checks of several builds: node tests/benchmarks/compare-builds.mjs PACKAGE DIST DIST...
//
// A shared machine changes speed from one second to the next, which hides any difference under about 10%. So the builds
// all run at once, taking turns in short slices, and meet the same conditions. It needs SIGSTOP, so not Windows.

import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const ROUNDS = 6;
const SLICE_MS = 100;

const [project, ...builds] = process.argv.slice(2).map((name) => path.resolve(name));
if (builds.length < 2) {
  console.error("Give a package, and then two or more copies of dist/");
  process.exit(2);
}

function start(build) {
  const args = [path.join(build, "eider.js"), "check", "--cache-dir=/dev/null", path.basename(project)];
  const child = spawn(process.execPath, args, { cwd: path.dirname(project), stdio: ["ignore", "ignore", "inherit"] });
  return { child, ended: once(child, "exit") };
}

/** False once the run has ended. */
async function giveSlice(run) {
  const began = performance.now();
  run.process ??= start(run.build);
  const { child, ended } = run.process;
  child.kill("SIGCONT");
  const end = await Promise.race([ended, sleep(SLICE_MS)]);
  child.kill("SIGSTOP");
  run.ms += performance.now() - began;
  if (end !== undefined && end[0] !== 0 && end[0] !== 1) throw new Error(`${run.build} ended with ${end[0] ?? end[1]}`);
  return end === undefined;
}

async function timeRound() {
  const runs = builds.map((build) => ({ build, ms: 0 }));
  const running = new Set(runs);
  try {
    while (running.size > 0) for (const run of running) if (!(await giveSlice(run))) running.delete(run);
  } finally {
    for (const run of running) run.process?.child.kill("SIGKILL");
  }
  return runs.map((run) => run.ms);
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

const rounds = [];
while (rounds.length < ROUNDS) rounds.push(await timeRound());
builds.forEach((build, index) => {
  const ratios = rounds.map((times) => times[index] / times[0]);
  const error = Math.sqrt(mean(ratios.map((ratio) => (ratio - mean(ratios)) ** 2)) / (ROUNDS - 1));
  const ms = mean(rounds.map((times) => times[index]));
  console.log(`${mean(ratios).toFixed(3)} ± ${error.toFixed(3)}  ${ms.toFixed(0)} ms  ${build}`);
});
