export enum Token {
  End,
  Newline,
  Unknown,
  // From Name to Yield: what an expression can start with.
  Name,
  Int,
  Float,
  Imaginary,
  String,
  Ellipsis,
  LeftParen,
  LeftBracket,
  LeftBrace,
  Backtick,
  Tilde,
  Plus,
  Minus,
  Star,
  False,
  None,
  True,
  Await,
  Lambda,
  Not,
  Yield,
  // From False to With: the keywords.
  And,
  As,
  Async,
  Else,
  For,
  From,
  If,
  In,
  Is,
  Or,
  // From Assert to With: the keywords that can't be inside brackets.
  Assert,
  Break,
  Class,
  Continue,
  Def,
  Del,
  Elif,
  Except,
  Finally,
  Global,
  Import,
  Nonlocal,
  Pass,
  Raise,
  Return,
  Try,
  While,
  With,
  RightParen,
  RightBracket,
  RightBrace,
  Comma,
  Colon,
  Semicolon,
  Dot,
  Arrow,
  Equal,
  Walrus,
  Bang,
  AugmentedEqual,
  Slash,
  DoubleSlash,
  Percent,
  At,
  DoubleStar,
  LeftShift,
  RightShift,
  Ampersand,
  Bar,
  Caret,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  EqualEqual,
  NotEqual,
  LessGreater,
}

export enum Char {
  Tab = 9,
  LineFeed = 10,
  FormFeed = 12,
  Return = 13,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Percent = 37,
  Ampersand = 38,
  Quote = 39,
  LeftParen = 40,
  RightParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equal = 61,
  Greater = 62,
  At = 64,
  UpperN = 78,
  LeftBracket = 91,
  Backslash = 92,
  RightBracket = 93,
  Caret = 94,
  Backtick = 96,
  B = 98,
  F = 102,
  R = 114,
  T = 116,
  U = 117,
  LeftBrace = 123,
  Bar = 124,
  RightBrace = 125,
  Tilde = 126,
  FirstNonAscii = 128,
  ByteOrderMark = 0xfeff,
}

/** Or-ing this into an ASCII letter makes it lower case. */
export const LOWER_CASE_BIT = 0x20;

export const KEYWORDS: ReadonlyMap<string, Token> = new Map(
  Object.entries({
    False: Token.False,
    None: Token.None,
    True: Token.True,
    and: Token.And,
    as: Token.As,
    assert: Token.Assert,
    async: Token.Async,
    await: Token.Await,
    break: Token.Break,
    class: Token.Class,
    continue: Token.Continue,
    def: Token.Def,
    del: Token.Del,
    elif: Token.Elif,
    else: Token.Else,
    except: Token.Except,
    finally: Token.Finally,
    for: Token.For,
    from: Token.From,
    global: Token.Global,
    if: Token.If,
    import: Token.Import,
    in: Token.In,
    is: Token.Is,
    lambda: Token.Lambda,
    nonlocal: Token.Nonlocal,
    not: Token.Not,
    or: Token.Or,
    pass: Token.Pass,
    raise: Token.Raise,
    return: Token.Return,
    try: Token.Try,
    while: Token.While,
    with: Token.With,
    yield: Token.Yield,
  }),
);

/** 1 for each ASCII character that a name can hold. */
export const NAME_CHARACTERS = Uint8Array.from({ length: Char.FirstNonAscii }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);

export function isNameCharacter(code: number): boolean {
  return code >= Char.FirstNonAscii || NAME_CHARACTERS[code] === 1;
}

export function isLineBreak(code: number): boolean {
  return code === Char.LineFeed || code === Char.Return;
}

export function startsExpression(token: Token): boolean {
  return token >= Token.Name && token <= Token.Yield;
}

export function isKeyword(token: Token): boolean {
  return token >= Token.False && token <= Token.With;
}

export function isOpener(token: Token): boolean {
  return token >= Token.LeftParen && token <= Token.LeftBrace;
}

export function isCloser(token: Token): boolean {
  return token >= Token.RightParen && token <= Token.RightBrace;
}

export function endsLine(token: Token): boolean {
  return token <= Token.Newline;
}
