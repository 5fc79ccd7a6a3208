// The state of a parse, and what every rule of the grammar shares: reporting, expecting and recovering.
// No rule throws. The first error in a statement is reported and marks it as damaged, which mutes the rest. A missing
// piece becomes an `Invalid` node or an empty name, and what can't be understood is skipped up to the next comma or line.

import type { Span } from "../text/span";
import { type Dialect, PYTHON_DIALECT } from "./dialect";
import { MAX_EXPRESSION_NESTING } from "./limits";
import type { Recycler } from "./recycler";
import { Scanner } from "./scanner";
import { endsLine, isCloser, isKeyword, isOpener, Token } from "./tokens";
import { type Identifier, type InvalidExpr, NodeKind, type SyntaxProblem } from "./tree";

export const NO_ITEMS: readonly never[] = [];

/** A copy without the spare room that a growing array has. Trees are long-lived, and most lists are short. */
export function trimmed<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NO_ITEMS : items.slice();
}

export class Parser extends Scanner {
  readonly problems: SyntaxProblem[] = [];
  isDamaged = false;
  expressionNesting = 0;
  blockNesting = 0;
  isInClass = false;
  sawYield = false;
  /** False inside a function, where bodies are parsed at once. */
  skipsBodies = false;
  /** The text is known to have no errors and no type comments that matter, so definitions need not be read. */
  isTrusted = false;
  recycler: Recycler | undefined = undefined;

  constructor(
    text: string,
    start: number,
    limit: number,
    readonly dialect: Dialect = PYTHON_DIALECT,
  ) {
    super(text, start, limit);
  }

  /** A call, so that TypeScript doesn't go on assuming a token after the parser has moved. */
  at(token: Token): boolean {
    return this.token === token;
  }

  atWord(word: string): boolean {
    return this.token === Token.Name && this.word === word;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: Token, description: string): boolean {
    if (this.accept(token)) return true;
    this.failExpecting(description);
    return false;
  }

  /** Returns a function that takes the parser back to the current token, and forgets the errors since. */
  mark(): () => void {
    const { token, start, end, previousEnd, word, augmented, quoteAt, isBrokenString, typeCommentAt } = this;
    const { limit, indent, depth, closedAt, isHeader, isDamaged } = this;
    const problemCount = this.problems.length;
    const commentCount = this.directiveComments.length;
    return () => {
      Object.assign(this, {
        token,
        start,
        end,
        previousEnd,
        word,
        augmented,
        quoteAt,
        isBrokenString,
        typeCommentAt,
        limit,
        indent,
        depth,
        closedAt,
        isHeader,
        isDamaged,
      });
      this.problems.length = problemCount;
      this.directiveComments.length = commentCount;
    };
  }

  /** Grows with each error and each directive comment, which are what a recycled part must not have. */
  remarkCount(): number {
    return this.problems.length + this.directiveComments.length + Number(this.isDamaged);
  }

  fail(message: string, at: Span = this): void {
    if (!this.isDamaged) this.report(message, at, true);
    this.isDamaged = true;
  }

  /** Reports an error that leaves the statement whole. */
  report(message: string, at: Span, isBlocking: boolean, code: SyntaxProblem["code"] = "syntax"): void {
    this.problems.push({ start: at.start, end: at.end, message, code, isBlocking, since: undefined });
  }

  requireVersion(since: number, feature: string, at: Span = this): void {
    this.problems.push({
      start: at.start,
      end: at.end,
      message: `${feature} needs Python 3.${since} or newer`,
      code: "syntax",
      isBlocking: !this.dialect.isNative,
      since,
    });
  }

  failExpecting(expected: string): void {
    if (this.isDamaged) return;
    if (endsLine(this.token)) this.fail(`Expected ${expected}`, this.lastCharacter());
    else if (this.token === Token.Unknown)
      this.fail(`Python code can't contain ${describeCharacter(this.text, this.start)} here`);
    else
      this.fail(
        `Expected ${expected}, found ${this.token === Token.String ? "a string" : `"${this.text.slice(this.start, this.end)}"`}`,
      );
  }

  lastCharacter(): Span {
    return { start: Math.max(this.previousEnd - 1, 0), end: this.previousEnd };
  }

  spanFrom(start: number): Span {
    return { start, end: this.previousEnd };
  }

  /** An empty node at the current token. The nodes around it stretch to hold it. */
  missing(): InvalidExpr {
    this.previousEnd = this.start;
    return { kind: NodeKind.Invalid, start: this.start, end: this.start };
  }

  identifier(): Identifier {
    const { start, end, word } = this;
    if (this.accept(Token.Name)) return { start, end, id: word };
    this.failExpecting("a name");
    this.previousEnd = start;
    return { start, end: start, id: "" };
  }

  /** The name after a dot. A keyword that touches the dot is the start of a name being typed, as in `word.is`. */
  memberName(): Identifier {
    if (this.token === Token.Name) return this.identifier();
    const { start, end, word, previousEnd } = this;
    this.failExpecting('a name after "."');
    if (!isKeyword(this.token) || start !== previousEnd) return { start: previousEnd, end: previousEnd, id: "" };
    this.next();
    return { start, end, id: word };
  }

  /** Counts one more level, which the caller takes off again. Past the limit it gives up on the line and returns false. */
  nest(): boolean {
    if (this.expressionNesting < MAX_EXPRESSION_NESTING) {
      this.expressionNesting++;
      return true;
    }
    this.fail(`This is nested more than ${MAX_EXPRESSION_NESTING} levels deep. Move a part of it into a variable`);
    this.skipLine();
    return false;
  }

  skipLine(): void {
    while (!endsLine(this.token)) this.next();
  }

  /** Whether the list in the current brackets has no more items. */
  atListEnd(): boolean {
    return isCloser(this.token) || endsLine(this.token);
  }

  /** Steps over the comma after an item in brackets, and says whether another item follows. */
  nextItem(): boolean {
    if (this.token !== Token.Comma) {
      if (this.atListEnd()) return false;
      if (this.token >= Token.Name && this.token <= Token.String) {
        this.fail("Expected a comma or a closing bracket after this", this.lastCharacter());
        if (this.token === Token.Name) return true;
      }
      this.failExpecting("a comma or a closing bracket");
      this.skipInBrackets(Token.Comma);
    }
    return this.accept(Token.Comma) && !this.atListEnd();
  }

  /** Takes the bracket that closes the one at `opener`. */
  closeBracket(closer: Token, opener: number): void {
    if (this.accept(closer)) return;
    if (!this.atListEnd()) this.failExpecting("a closing bracket");
    this.skipInBrackets(closer);
    const bracket = this.text[opener];
    if (endsLine(this.token)) {
      this.fail(`This "${bracket}" is never closed`, { start: opener, end: opener + 1 });
      this.previousEnd = this.start;
    } else {
      this.fail(`"${this.text[this.start]}" doesn't match the opening "${bracket}"`);
      this.next();
    }
  }

  private skipInBrackets(until: Token): void {
    for (let depth = 0; !endsLine(this.token); this.next()) {
      if (depth === 0 && (this.token === until || isCloser(this.token))) return;
      if (isOpener(this.token)) depth++;
      else if (isCloser(this.token)) depth--;
    }
  }
}

function describeCharacter(text: string, at: number): string {
  const code = text.codePointAt(at) ?? 0;
  const character = String.fromCodePoint(code);
  const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{Z}]/u.test(character) ? `the invisible character ${number}` : `"${character}" (${number})`;
}
