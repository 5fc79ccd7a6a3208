// One thread's share of a check. The main thread and each worker have a runner of their own.

import type { Host, ReadResult } from "../../../shared/project/host";
import { isWithin, resolvePath } from "../../../shared/project/paths";
import type { Project } from "../../../shared/project/project";
import { createProject } from "../../../shared/project/project";
import type { FileJob, FileOutcome } from "../../../shared/workspace/check-plan";
import type { Evidence, Fact } from "../../../shared/workspace/evidence";
import { Workspace } from "../../../shared/workspace/workspace";
import { digestOfBytes, UNREADABLE } from "../../node/digest";
import { readSourceFromDisk } from "../../node/node-host";
import type { CommandLine } from "../arguments";

export interface JobResult extends FileOutcome {
  /** What the outcome rests on in other files. Absent where it is not to be cached. */
  readonly facts: readonly Fact[] | undefined;
}

/** What all of one runner's results rest on. */
export interface RunnerReadings {
  /** The digest of each file that was read, as it was read. */
  readonly digests: ReadonlyMap<string, string>;
  /** Those of the files that are libraries, whose uses nothing records. */
  readonly libraries: readonly string[];
  readonly pinned: readonly Fact[];
}

export function projectOfCommand(machine: Host, cwd: string, { flags, shadowFiles }: CommandLine): Project {
  const shadows = new Map([...shadowFiles].map(([path, other]) => [resolvePath(cwd, path), resolvePath(cwd, other)]));
  const host: Host = { ...machine, readSource: (path) => machine.readSource(shadows.get(path) ?? path) };
  return createProject({ host, cwd, flags });
}

export class JobRunner {
  readonly workspace: Workspace;
  readonly evidence: Evidence;
  private readonly digests: Map<string, string> = new Map();

  constructor(
    project: Project,
    private readonly recordsEvidence: boolean,
  ) {
    const host = recordsEvidence
      ? { ...project.host, readSource: (path: string): ReadResult => this.read(project.host, path) }
      : project.host;
    this.workspace = new Workspace({ ...project, host }, { live: false, recordsEvidence });
    this.evidence = this.workspace.evidence();
  }

  run(job: FileJob): JobResult {
    if (!this.recordsEvidence) return { ...this.workspace.runJob(job), facts: undefined };
    const { value, facts } = this.evidence.record(job.path, () => this.workspace.runJob(job));
    // A failure may have been the machine's, such as a lack of stack.
    const hasFailed = value.diagnostics?.some(({ code }) => code === "internal-error");
    return { ...value, facts: hasFailed ? undefined : facts };
  }

  readings(): RunnerReadings {
    const libraries = this.evidence.libraryPaths().filter((path) => this.digests.has(path));
    return { digests: this.digests, libraries, pinned: this.recordsEvidence ? this.evidence.pinnedFacts() : [] };
  }

  private read(host: Host, path: string): ReadResult {
    if (isWithin(host.typeshed, path)) return host.readSource(path);
    this.digests.set(path, UNREADABLE);
    return readSourceFromDisk(path, (bytes) => this.digests.set(path, digestOfBytes(bytes)));
  }
}
