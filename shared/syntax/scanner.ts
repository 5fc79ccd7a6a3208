// Reads one token at a time, on demand. The current token is a few fields of the scanner, so no token is ever allocated.
// There are no INDENT or DEDENT tokens: the parser compares the `indent` of each logical line.
// A line break inside brackets is white space, unless the next line looks like a new statement and the brackets are never
// closed. Then the logical line ends there, so that a half-typed call damages no other statement.
import { internString, slotOfWord, slotTokens, slotWords } from "./name-table";
import { findClosingBracket, indentAt, skipComment, skipString, skipToCode, typeCommentContent } from "./skim";
import { Char, endsLine, isLineBreak, isNameCharacter, KEYWORDS, NAME_CHARACTERS, Token } from "./tokens";

const UNICODE_NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const STRING_PREFIX = /^([bfrtu]|[bftu]r|r[bft])$/i;
const NUMBER =
  /0[xX](?:_?[\da-fA-F])+|0[oO](?:_?[0-7])+|0[bB](?:_?[01])+|((?:\d(?:_?\d)*)?\.\d(?:_?\d)*|\d(?:_?\d)*\.?)([eE][-+]?\d(?:_?\d)*)?([jJ])?/y;

export class Scanner {
  token = Token.Newline;
  start: number;
  end: number;
  /** Where the token before this one ended. */
  previousEnd: number;
  /** The text of a name or a keyword. */
  word = "";
  /** The operator of an augmented assignment. */
  augmented = Token.Plus;
  /** Where the first quote of a string is, after its prefix. */
  quoteAt = 0;
  isBrokenString = false;
  /** The start of a `# type:` comment between the previous token and this one, or -1. */
  typeCommentAt = -1;
  /** The indentation of the current logical line, or -1 at the end. */
  indent = 0;
  /** The number of open brackets. */
  depth = 0;
  /** The open brackets are known to close by here. */
  closedAt = 0;
  /** Whether the logical line is the header of a compound statement, which a colon may end. */
  isHeader = false;
  /** The start of every comment passed so far that has `# type:` or `# mypy:` in it. */
  readonly directiveComments: number[] = [];

  constructor(
    readonly text: string,
    start: number,
    public limit: number,
  ) {
    this.start = start;
    this.end = start;
    this.previousEnd = start;
  }

  /** Goes on from `offset`, as if in the middle of a line with `depth` brackets open. */
  resumeAt(offset: number, depth: number): void {
    this.token = Token.Unknown;
    this.end = offset;
    this.depth = depth;
    this.next();
  }

  /** Goes on from `offset` in text where line breaks mean nothing: a field of an f-string, or a type in quotes. */
  enterFragment(offset: number, limit: number): void {
    this.limit = limit;
    this.closedAt = limit + 1;
    this.resumeAt(offset, 1);
  }

  next(): void {
    const { text, limit } = this;
    let at = this.end;
    this.typeCommentAt = -1;
    if (endsLine(this.token)) {
      at = skipToCode(text, at, limit, this.directiveComments);
      this.indent = at < limit ? indentAt(text, at) : -1;
      this.isHeader = false;
      if (at >= limit) {
        this.set(Token.End, limit, 0);
        return;
      }
    } else this.previousEnd = at;
    let lineBreak = -1;
    while (at < limit) {
      const code = text.charCodeAt(at);
      if (code === Char.Space) at++;
      else if (code > Char.Hash && code !== Char.Backslash) break;
      else if (isLineBreak(code)) {
        if (this.depth === 0 || (lineBreak < 0 && this.isLeftOpen(at))) {
          this.endLine(at);
          return;
        }
        if (lineBreak < 0) lineBreak = at;
        at++;
      } else if (code === Char.Hash) {
        if (this.typeCommentAt < 0 && typeCommentContent(text, at, limit) >= 0) this.typeCommentAt = at;
        at = skipComment(text, at, limit, this.directiveComments);
      } else if (code === Char.Tab || code === Char.FormFeed) at++;
      else if (code === Char.Backslash && at + 1 < limit && isLineBreak(text.charCodeAt(at + 1))) {
        at += text.startsWith("\r\n", at + 1) ? 3 : 2;
      } else break;
    }
    if (at >= limit) {
      this.endLine(limit);
      return;
    }
    this.scanToken(at);
    const startsStatement = lineBreak >= 0 && this.token >= Token.Assert && this.token <= Token.With;
    if (startsStatement && !this.bracketsClose(lineBreak)) this.endLine(lineBreak);
  }

  private set(token: Token, start: number, length: number): void {
    this.token = token;
    this.start = start;
    this.end = start + length;
  }

  private endLine(at: number): void {
    this.depth = 0;
    this.set(Token.Newline, at, 0);
  }

  private isLeftOpen(lineBreak: number): boolean {
    if (lineBreak < this.closedAt) return false;
    const next = skipToCode(this.text, lineBreak, this.limit);
    const mayEnd =
      next >= this.limit || indentAt(this.text, next) <= this.indent || (this.isHeader && this.token === Token.Colon);
    return mayEnd && !this.bracketsClose(lineBreak);
  }

  private bracketsClose(from: number): boolean {
    if (from >= this.closedAt) this.closedAt = findClosingBracket(this.text, from, this.limit, this.depth);
    return this.closedAt >= 0;
  }

  private codeAt(at: number): number {
    return at < this.limit ? this.text.charCodeAt(at) : 0;
  }

  private scanToken(at: number): void {
    const code = this.text.charCodeAt(at);
    if (code >= Char.Zero && code <= Char.Nine) this.scanNumber(at);
    else if (isNameCharacter(code)) this.scanWord(at);
    else if (code === Char.Quote || code === Char.DoubleQuote) this.scanString(at, at);
    else this.scanPunctuation(at, code, this.codeAt(at + 1));
  }

  private scanWord(start: number): void {
    const { text, limit } = this;
    let at = start;
    let hash = 0;
    let code = 0;
    for (; at < limit; at++) {
      code = text.charCodeAt(at);
      if (code >= Char.FirstNonAscii || NAME_CHARACTERS[code] === 0) break;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    if (code >= Char.FirstNonAscii) this.scanUnicodeWord(start);
    else if ((code === Char.Quote || code === Char.DoubleQuote) && STRING_PREFIX.test(text.slice(start, at)))
      this.scanString(start, at);
    else {
      const slot = slotOfWord(text, start, at, hash);
      this.word = slotWords[slot];
      this.set(slotTokens[slot], start, at - start);
    }
  }

  private scanUnicodeWord(start: number): void {
    UNICODE_NAME.lastIndex = start;
    const written = UNICODE_NAME.exec(this.text)?.[0].slice(0, this.limit - start);
    if (written) {
      this.word = internString(written.normalize("NFKC"));
      this.set(KEYWORDS.get(written) ?? Token.Name, start, written.length);
    } else this.set(Token.Unknown, start, (this.text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
  }

  private scanString(start: number, quoteAt: number): void {
    const end = skipString(this.text, quoteAt, this.limit);
    this.quoteAt = quoteAt;
    this.isBrokenString = end < 0;
    this.set(Token.String, start, (end < 0 ? ~end : end) - start);
  }

  private scanNumber(start: number): void {
    let at = start;
    while (this.codeAt(at) >= Char.Zero && this.codeAt(at) <= Char.Nine) at++;
    if (this.codeAt(at) !== Char.Dot && !isNameCharacter(this.codeAt(at))) {
      this.set(Token.Int, start, at - start);
      return;
    }
    NUMBER.lastIndex = start;
    const [written, digits, exponent, imaginary] = NUMBER.exec(this.text) ?? ["0"];
    const isFloat = exponent !== undefined || digits?.includes(".");
    this.set(imaginary ? Token.Imaginary : isFloat ? Token.Float : Token.Int, start, written.length);
  }

  private scanPunctuation(at: number, code: number, following: number): void {
    switch (code) {
      case Char.LeftParen:
        this.open(Token.LeftParen, at);
        break;
      case Char.LeftBracket:
        this.open(Token.LeftBracket, at);
        break;
      case Char.LeftBrace:
        this.open(Token.LeftBrace, at);
        break;
      case Char.RightParen:
        this.close(Token.RightParen, at);
        break;
      case Char.RightBracket:
        this.close(Token.RightBracket, at);
        break;
      case Char.RightBrace:
        this.close(Token.RightBrace, at);
        break;
      case Char.Comma:
        this.set(Token.Comma, at, 1);
        break;
      case Char.Semicolon:
        this.set(Token.Semicolon, at, 1);
        break;
      case Char.Tilde:
        this.set(Token.Tilde, at, 1);
        break;
      case Char.Backtick:
        this.set(Token.Backtick, at, 1);
        break;
      case Char.Dot:
        if (following >= Char.Zero && following <= Char.Nine) this.scanNumber(at);
        else if (following === Char.Dot && this.codeAt(at + 2) === Char.Dot) this.set(Token.Ellipsis, at, 3);
        else this.set(Token.Dot, at, 1);
        break;
      case Char.Colon:
        this.oneOrWithEqual(Token.Colon, Token.Walrus, at);
        break;
      case Char.Equal:
        this.oneOrWithEqual(Token.Equal, Token.EqualEqual, at);
        break;
      case Char.Bang:
        this.oneOrWithEqual(Token.Bang, Token.NotEqual, at);
        break;
      case Char.Less:
        if (following === code) this.operator(Token.LeftShift, at, 2);
        else if (following === Char.Greater) this.set(Token.LessGreater, at, 2);
        else this.oneOrWithEqual(Token.Less, Token.LessEqual, at);
        break;
      case Char.Greater:
        if (following === code) this.operator(Token.RightShift, at, 2);
        else this.oneOrWithEqual(Token.Greater, Token.GreaterEqual, at);
        break;
      case Char.Minus:
        if (following === Char.Greater) this.set(Token.Arrow, at, 2);
        else this.operator(Token.Minus, at, 1);
        break;
      case Char.Star:
        if (following === code) this.operator(Token.DoubleStar, at, 2);
        else this.operator(Token.Star, at, 1);
        break;
      case Char.Slash:
        if (following === code) this.operator(Token.DoubleSlash, at, 2);
        else this.operator(Token.Slash, at, 1);
        break;
      case Char.Plus:
        this.operator(Token.Plus, at, 1);
        break;
      case Char.Percent:
        this.operator(Token.Percent, at, 1);
        break;
      case Char.At:
        this.operator(Token.At, at, 1);
        break;
      case Char.Ampersand:
        this.operator(Token.Ampersand, at, 1);
        break;
      case Char.Bar:
        this.operator(Token.Bar, at, 1);
        break;
      case Char.Caret:
        this.operator(Token.Caret, at, 1);
        break;
      default:
        this.set(Token.Unknown, at, 1);
    }
  }

  private open(token: Token, at: number): void {
    this.depth++;
    this.set(token, at, 1);
  }

  private close(token: Token, at: number): void {
    if (this.depth > 0) this.depth--;
    this.set(token, at, 1);
  }

  private oneOrWithEqual(alone: Token, withEqual: Token, at: number): void {
    if (this.codeAt(at + 1) === Char.Equal) this.set(withEqual, at, 2);
    else this.set(alone, at, 1);
  }

  private operator(token: Token, at: number, length: number): void {
    this.augmented = token;
    if (this.codeAt(at + length) === Char.Equal) this.set(Token.AugmentedEqual, at, length + 1);
    else this.set(token, at, length);
  }
}
