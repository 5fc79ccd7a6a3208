import * as fs from "node:fs";
import * as nodePath from "node:path";
import type { ProjectProblem } from "../../shared/project/problem";
import { causeOfFailure } from "./node-host";

/** Replaces the file whole or not at all, and makes its folder if need be. Returns what went wrong, if anything did. */
export function writeFileAtomically(path: string, text: string | Uint8Array): ProjectProblem | undefined {
  let draft: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // Such as /dev/stdout, which must be written to rather than replaced.
      fs.writeFileSync(path, text);
      return undefined;
    }
    const target = existing ? fs.realpathSync(path) : path;
    fs.mkdirSync(nodePath.dirname(target), { recursive: true });
    draft = `${target}.${process.pid}.tmp`;
    fs.writeFileSync(draft, text, { flush: true, mode: existing?.mode });
    fs.renameSync(draft, target);
    return undefined;
  } catch (failure) {
    if (draft) fs.rmSync(draft, { force: true });
    return { severity: "error", path, text: `Can't write this file: ${causeOfFailure(failure)}` };
  }
}
