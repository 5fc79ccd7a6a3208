// The body of a function: skipped and parsed on demand where the function is outermost, parsed at once inside another.

import { Fingerprint } from "../text/fingerprint";
import { parseStatements, parseSuite } from "./blocks";
import { blockEnd } from "./compound-statements";
import type { Dialect } from "./dialect";
import { NO_ITEMS, Parser, trimmed } from "./parser";
import type { PlainHeader } from "./recycler";
import type { SkimmedBody } from "./skim";
import { skimBody, skipToCode } from "./skim";
import type { Block, FunctionBody, SyntaxProblem } from "./tree";

/** For tests that count work. */
export const parseCounts = { files: 0, bodies: 0 };

class ParsedBody implements FunctionBody {
  constructor(
    readonly start: number,
    readonly end: number,
    private readonly text: string,
    private readonly block: Block,
    private readonly hasYield: boolean,
  ) {}

  fingerprint(): number {
    return new Fingerprint().addText(this.text, this.start, this.end).value;
  }

  statements(): Block {
    return this.block;
  }

  problems(): readonly SyntaxProblem[] {
    return NO_ITEMS;
  }

  isGenerator(): boolean {
    return this.hasYield;
  }

  release(): void {}
}

interface BodyContents {
  readonly block: Block;
  readonly problems: readonly SyntaxProblem[];
  readonly hasYield: boolean;
}

class SkippedBody implements FunctionBody {
  private contents: BodyContents | undefined = undefined;

  readonly start: number;
  readonly end: number;

  constructor(
    private readonly text: string,
    private readonly skim: SkimmedBody,
    private readonly dialect: Dialect,
    private readonly isInClass: boolean,
  ) {
    this.start = skim.start;
    this.end = skim.end;
  }

  fingerprint(): number {
    this.skim.fingerprint ??= new Fingerprint().addText(this.text, this.start, this.end).value;
    return this.skim.fingerprint;
  }

  statements(): Block {
    return this.parse().block;
  }

  problems(): readonly SyntaxProblem[] {
    return this.parse().problems;
  }

  isGenerator(): boolean {
    return (
      this.contents?.hasYield ?? (this.text.slice(this.start, this.end).includes("yield") && this.parse().hasYield)
    );
  }

  release(): void {
    this.contents = undefined;
  }

  private parse(): BodyContents {
    if (this.contents) return this.contents;
    parseCounts.bodies++;
    const parser = new Parser(this.text, this.start, this.end, this.dialect);
    parser.isInClass = this.isInClass;
    parser.indent = this.skim.indent;
    parser.resumeAt(this.start, 0);
    let block = parseSuite(parser);
    if (parser.indent >= 0) {
      // Indented lines after a body on the header's own line, or lines that broken brackets drew in.
      const all = [...block];
      parseStatements(parser, -1, 0, all);
      block = all;
    }
    this.contents = { block, problems: trimmed(parser.problems), hasYield: parser.sawYield };
    return this.contents;
  }
}

/** The body that starts at `start`, just after the header. */
export function parseFunctionBody(parser: Parser, start: number, header: PlainHeader | undefined): FunctionBody {
  const { text, indent, isInClass, sawYield } = parser;
  // The native parser lets the signature comment of any function within a class leave out the first type.
  const staysInClass = isInClass && parser.dialect.isNative;
  const skimmed = parser.skipsBodies
    ? (parser.recycler?.bodyAt(start, indent, header) ?? skimBody(text, start, indent))
    : undefined;
  // A missing body is the header's error, and is reported with the file's.
  if (skimmed && skipToCode(text, start, skimmed.end) < skimmed.end) {
    for (const comment of skimmed.directiveComments) parser.directiveComments.push(comment);
    parser.isDamaged = false;
    parser.resumeAt(skimmed.end, 0);
    parser.next();
    return new SkippedBody(text, skimmed, parser.dialect, staysInClass);
  }
  parser.isInClass = staysInClass;
  parser.sawYield = false;
  parser.resumeAt(start, 0);
  const block = parseSuite(parser);
  const body = new ParsedBody(start, blockEnd(parser, block), text, block, parser.sawYield);
  parser.isInClass = isInClass;
  parser.sawYield = sawYield;
  return body;
}
