// One thread's share of a check. The main thread and each worker have a runner of their own.

import { withFixedInputs } from "../../../shared/engine/evaluate";
import type { Host, ReadResult } from "../../../shared/project/host";
import { isWithin, resolvePath } from "../../../shared/project/paths";
import type { Project } from "../../../shared/project/project";
import { createProject } from "../../../shared/project/project";
import type { FileJob, FileOutcome } from "../../../shared/workspace/check-plan";
import type { Evidence, Fact } from "../../../shared/workspace/evidence";
import { Workspace } from "../../../shared/workspace/workspace";
import { digestOfBytes, UNREADABLE } from "../../node/digest";
import { readSourceFromDisk, sizeOfFile } from "../../node/node-host";
import { heapLimit } from "../../node/tune-engine";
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

/** About twice the most heap that a workspace has been seen to keep for each byte of source that it checked. */
const HEAP_PER_SOURCE_BYTE = 200;

/** Files are checked together up to this size. More gains nothing, and shows progress too rarely. */
const BATCH_BYTES = 512 * 1024;

interface Stretch {
  readonly workspace: Workspace;
  readonly evidence: Evidence;
}

export class JobRunner {
  private readonly project: Project;
  private readonly digests: Map<string, string> = new Map();
  private readonly libraries: Set<string> = new Set();
  private readonly pinned: Fact[] = [];
  private current: Stretch | undefined;
  private bytesChecked = 0;

  constructor(
    project: Project,
    private readonly recordsEvidence: boolean,
  ) {
    const readSource = (path: string): ReadResult => this.read(project.host, path);
    this.project = recordsEvidence ? { ...project, host: { ...project.host, readSource } } : project;
  }

  createWorkspace(): Workspace {
    return new Workspace(this.project, { live: false, recordsEvidence: this.recordsEvidence });
  }

  /** Does the jobs that `take` hands out, until it has no more. It takes at most `most` of them at a time. */
  runAll(take: () => FileJob | undefined, most: number): JobResult[] {
    const results: JobResult[] = [];
    for (let batch = this.takeBatch(take, most); batch.length > 0; batch = this.takeBatch(take, most)) {
      this.current ??= this.start();
      const { workspace } = this.current;
      withFixedInputs(() => workspace.prepare(batch));
      for (const job of batch) results.push(this.run(job, this.current));
      // Results don't depend on what was checked before, so a project too large for the heap is checked in stretches.
      if (this.bytesChecked > BATCH_BYTES && this.bytesChecked * HEAP_PER_SOURCE_BYTE > heapLimit())
        this.dropWorkspace();
    }
    return results;
  }

  private takeBatch(take: () => FileJob | undefined, most: number): FileJob[] {
    const batch: FileJob[] = [];
    const full = this.bytesChecked + BATCH_BYTES;
    for (
      let job = take();
      job !== undefined;
      job = this.bytesChecked < full && batch.length < most ? take() : undefined
    ) {
      batch.push(job);
      this.bytesChecked += sizeOfFile(job.path);
    }
    return batch;
  }

  private start(): Stretch {
    const workspace = this.createWorkspace();
    return { workspace, evidence: workspace.evidence() };
  }

  private run(job: FileJob, { workspace, evidence }: Stretch): JobResult {
    if (!this.recordsEvidence) return { ...workspace.runJob(job), facts: undefined };
    const { value, facts } = evidence.record(job.path, () => workspace.runJob(job));
    // A failure may have been the machine's, such as a lack of stack.
    const hasFailed = value.diagnostics?.some(({ code }) => code === "internal-error");
    return { ...value, facts: hasFailed ? undefined : facts };
  }

  readings(): RunnerReadings {
    this.dropWorkspace();
    return { digests: this.digests, libraries: [...this.libraries], pinned: this.pinned };
  }

  private dropWorkspace(): void {
    if (this.current !== undefined && this.recordsEvidence) {
      const { evidence } = this.current;
      for (const path of evidence.libraryPaths()) if (this.digests.has(path)) this.libraries.add(path);
      for (const fact of evidence.pinnedFacts()) this.pinned.push(fact);
    }
    this.current = undefined;
    this.bytesChecked = 0;
  }

  private read(host: Host, path: string): ReadResult {
    if (isWithin(host.typeshed, path)) return host.readSource(path);
    let digest = UNREADABLE;
    const result = readSourceFromDisk(path, (bytes) => {
      digest = digestOfBytes(bytes);
    });
    // A file that changed between two readings matches neither text, so the next run counts it as changed.
    this.digests.set(path, (this.digests.get(path) ?? digest) === digest ? digest : "unsettled");
    return result;
  }
}
