import { observeQueries } from "../../shared/engine/query";
import { parseCounts } from "../../shared/syntax/parse";
import { Workspace } from "../../shared/workspace/workspace";
import { absolutePath, projectWith } from "./memory-project";

const ARGS = ["--python-version=3.13", "--no-site-packages"];

/** A live workspace over in-memory files. */
export function openWorkspace(files, args = []) {
  const project = projectWith(files, [...ARGS, ...args], { isLive: true });
  const workspace = new Workspace(project, { live: true });
  const errorsIn = (name) => {
    while (workspace.advance(absolutePath(name)));
    return workspace.diagnostics(absolutePath(name)).map((d) => `${name}:${d.line}:${d.code}`);
  };
  return {
    workspace,
    host: project.host,
    type: (name, text) => workspace.setText(absolutePath(name), text),
    errors: (names = Object.keys(files)) => names.flatMap(errorsIn),
  };
}

/** The targets that `action` checks, and how many function bodies it parses. */
export function workDoneBy(action) {
  const targets = [];
  const before = parseCounts.bodies;
  observeQueries((query, key) => query === "target" && targets.push(key));
  try {
    action();
  } finally {
    observeQueries(undefined);
  }
  return { targets: targets.sort(), bodies: parseCounts.bodies - before };
}
