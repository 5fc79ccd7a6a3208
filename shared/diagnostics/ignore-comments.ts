// `# type: ignore` comments: which diagnostics they silence, and which of them silence nothing.

import type { IgnoreComment } from "../syntax/tree";
import type { ErrorCode } from "./codes";
import { isErrorCode, PARENT_CODES } from "./codes";
import type { Message } from "./diagnostic";
import { unusedIgnore } from "./messages/files";

export interface PlacedComment extends IgnoreComment {
  readonly line: number;
}

export function parentCodeOf(message: Message): ErrorCode | undefined {
  return message.parent ?? (message.code && PARENT_CODES[message.code]);
}

/** A line may have both `# type: ignore` and `# mypy: ignore`. If either is bare, so is the whole. */
function merged(first: PlacedComment, second: PlacedComment): PlacedComment {
  if (first.codes.length === 0 || second.codes.length === 0) return { ...first, codes: [], markedCodes: [] };
  return {
    ...first,
    codes: [...first.codes, ...second.codes],
    markedCodes: [...first.markedCodes, ...second.markedCodes],
  };
}

export class IgnoreComments {
  private readonly byLine: Map<number, PlacedComment> = new Map();
  private readonly silenced: Map<PlacedComment, Map<ErrorCode, ErrorCode | undefined>> = new Map();

  constructor(comments: readonly PlacedComment[]) {
    for (const comment of comments) {
      const first = this.byLine.get(comment.line);
      this.byLine.set(comment.line, first === undefined ? comment : merged(first, comment));
    }
  }

  has(line: number): boolean {
    return this.byLine.has(line);
  }

  /** Whether the comment on this line silences the message. If so, the comment counts as used. */
  silences(line: number, message: Message): boolean {
    const comment = this.byLine.get(line);
    if (comment === undefined) return false;
    const code = message.code ?? "misc";
    const parent = parentCodeOf(message);
    const { noteCode } = message;
    if (noteCode !== undefined && comment.codes.includes(noteCode)) this.markUsed(comment, noteCode, undefined);
    if (comment.codes.length > 0 && !comment.codes.some((named) => named === code || named === parent)) return false;
    this.markUsed(comment, code, parent);
    return true;
  }

  private markUsed(comment: PlacedComment, code: ErrorCode, parent: ErrorCode | undefined): void {
    this.silenced.set(comment, (this.silenced.get(comment) ?? new Map()).set(code, parent));
  }

  comments(): Iterable<PlacedComment> {
    return this.byLine.values();
  }

  /** What is wrong with a comment that is wholly or partly needless. */
  unusedMessage(comment: PlacedComment, sparesForeignCodes: boolean): Message | undefined {
    const used = this.silenced.get(comment);
    if (comment.codes.includes("unused-ignore")) return undefined;
    if (comment.codes.length === 0) return used === undefined ? unusedIgnore([], []) : undefined;
    // mypy may still need `has-type` silenced where Eider works the type out.
    const unused = comment.codes.filter(
      (code) => code !== "has-type" && (isErrorCode(code) ? !used?.has(code) : !sparesForeignCodes),
    );
    if (unused.length === 0) return undefined;
    const narrower = [...(used ?? [])].flatMap(([code, parent]) =>
      parent !== undefined && unused.includes(parent) ? [code] : [],
    );
    return unusedIgnore(comment.codes.length > 1 || narrower.length > 0 ? unused : [], narrower);
  }

  silencedCodes(comment: PlacedComment): ErrorCode[] {
    return [...(this.silenced.get(comment)?.keys() ?? [])].sort();
  }
}
