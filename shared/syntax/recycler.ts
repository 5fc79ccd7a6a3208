// Spares a parse after an edit the parts that the edit left alone: function bodies, their headers, and imports.
// What it keeps of a parse holds no text, so no old version of a file stays alive.

import { commonEnds } from "../text/common-ends";
import type { SkimmedBody } from "./skim";
import { skimBody } from "./skim";
import { isLineBreak } from "./tokens";
import type { ImportFromStatement } from "./tree";

/** A `def` up to its colon, with no error and no type comment. Its offsets count from its own start. */
export interface PlainHeader {
  readonly id: string;
  readonly nameStart: number;
  readonly nameEnd: number;
  readonly length: number;
}

/** What one parse leaves for the next. */
export interface Leftovers {
  readonly bodies: SkimmedBody[];
  /** For each body. */
  readonly headers: (PlainHeader | undefined)[];
  readonly imports: ImportFromStatement[];
}

export const NO_LEFTOVERS: Leftovers = { bodies: [], headers: [], imports: [] };

/** It must be asked in source order. */
export class Recycler {
  readonly leftovers: Leftovers = { bodies: [], headers: [], imports: [] };
  /** The edit, in the new text. */
  private readonly editStart: number;
  private readonly editEnd: number;
  private readonly growth: number;
  private nextBody = 0;
  private nextImport = 0;
  private recycledBodies = 0;
  private editedBody = -1;

  constructor(
    private readonly text: string,
    oldText: string,
    private readonly old: Leftovers,
  ) {
    const { prefix, suffix } = commonEnds(oldText, text);
    this.editStart = prefix;
    this.editEnd = text.length - suffix;
    this.growth = text.length - oldText.length;
  }

  /** Only one before the edit, which has not moved. */
  importAt(start: number): ImportFromStatement | undefined {
    const { imports } = this.old;
    while (this.nextImport < imports.length && imports[this.nextImport].start < start) this.nextImport++;
    const found = imports.at(this.nextImport);
    if (found?.start !== start) return undefined;
    return found.end < this.editStart && isLineBreak(this.text.charCodeAt(found.end)) ? found : undefined;
  }

  /** Only that of a function which is unchanged as a whole: a comment in the body can be part of the header. */
  headerAt(start: number, indent: number): PlainHeader | undefined {
    const shift = start > this.editEnd ? this.growth : 0;
    const body = this.oldBodyFrom(start, shift);
    const header = body && this.old.headers[this.nextBody];
    if (body === undefined || header === undefined || body.indent !== indent) return undefined;
    const isUnchanged = start > this.editEnd || body.readUntil <= this.editStart;
    return isUnchanged && body.start + shift === start + header.length ? header : undefined;
  }

  bodyAt(start: number, indent: number, header: PlainHeader | undefined): SkimmedBody {
    const body = this.unchangedBodyAt(start, indent) ?? skimBody(this.text, start, indent);
    this.leftovers.bodies.push(body);
    this.leftovers.headers.push(header);
    return body;
  }

  /** After the parse: the body that holds the whole edit, if each other one is as it was. */
  onlyEditedBody(): SkimmedBody | undefined {
    const { bodies } = this.leftovers;
    const isOne =
      this.editedBody >= 0 && bodies.length === this.old.bodies.length && this.recycledBodies === bodies.length - 1;
    if (!isOne) return undefined;
    const [before, after] = [this.old.bodies[this.editedBody], bodies[this.editedBody]];
    const isInPlace = after.start === before.start && after.end === before.end + this.growth;
    return isInPlace && this.editEnd <= after.end ? after : undefined;
  }

  /** The first old body from this offset on. Absent within the edit. */
  private oldBodyFrom(start: number, shift: number): SkimmedBody | undefined {
    if (start >= this.editStart && start <= this.editEnd) return undefined;
    const { bodies } = this.old;
    while (this.nextBody < bodies.length && bodies[this.nextBody].start < start - shift) this.nextBody++;
    return this.nextBody < bodies.length ? bodies[this.nextBody] : undefined;
  }

  private unchangedBodyAt(start: number, indent: number): SkimmedBody | undefined {
    const shift = start > this.editEnd ? this.growth : 0;
    const old = this.oldBodyFrom(start, shift);
    if (old?.start !== start - shift || old.indent !== indent) return undefined;
    if (start < this.editStart && old.readUntil > this.editStart) {
      this.editedBody = this.nextBody;
      return undefined;
    }
    this.recycledBodies++;
    if (shift === 0) return old;
    return {
      start,
      end: old.end + shift,
      indent,
      readUntil: old.readUntil + shift,
      directiveComments:
        old.directiveComments.length === 0 ? old.directiveComments : old.directiveComments.map((at) => at + shift),
      fingerprint: old.fingerprint,
    };
  }
}
