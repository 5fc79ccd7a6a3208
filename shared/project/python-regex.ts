// Translates a Python regular expression to JavaScript, one piece at a time. The result has the `u` flag, so that `\w`
// can mean any letter as it does in Python. Node 20 has no flags for single groups, so `i`, `s` and `m` are spelled out.

interface Mode {
  readonly flags: string;
  /** Where in the output the group starts. */
  readonly start: number;
  readonly isAtomic: boolean;
}

const GROUP_OPENING = /^\((?:\?(?:P<([^>]+)>|P=([^)]+)\)|#[^)]*\)|([aiLmsux]*)(?:-([imsx]+))?([:)])|(<?[=!]|>)))?/;
const ESCAPE = /^\\(?:x[\da-f]{2}|u[\da-f]{4}|U[\da-f]{8}|0[0-7]{0,2}|[1-7][0-7]{2}|\d\d?|.)/isu;
const SET = /^\[(\^?)(\]?(?:\\.|[^\]\\])*)\]/su;
const REPEAT = /^(?:[*+?]|\{(?:\d+|\d*,\d*)\})([?+]?)/;
const CONTROL_CHARACTERS: Readonly<Record<string, string>> = { a: "\x07", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The members of `\d`, `\s` and `\w`, as they are written inside a set. */
function classMembers(letter: string, flags: string): string {
  if (flags.includes("a")) return { d: "0-9", s: " \\t-\\r", w: "A-Za-z0-9_" }[letter] ?? "";
  return { d: "\\p{Nd}", s: "\\s", w: "\\p{L}\\p{N}_" }[letter] ?? "";
}

function quoted(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** The character that an escape such as `\n`, `\x2e` or `\-` stands for. */
function escapedCharacter(written: string): string {
  const letter = written.slice(1);
  if (/^[xuU]./.test(letter)) return String.fromCodePoint(Number.parseInt(letter.slice(1), 16));
  if (/^[0-7]+$/.test(letter)) return String.fromCodePoint(Number.parseInt(letter, 8));
  if (/^[A-Za-z\d]/.test(letter) && !(letter in CONTROL_CHARACTERS)) throw new SyntaxError(`${written} means nothing`);
  return CONTROL_CHARACTERS[letter] ?? letter;
}

function otherCase(character: string): string {
  const other = character === character.toLowerCase() ? character.toUpperCase() : character.toLowerCase();
  return other.length === character.length ? other : character;
}

function literal(character: string, flags: string): string {
  return flags.includes("i") ? `[${quoted(character)}${quoted(otherCase(character))}]` : quoted(character);
}

function translateEscape(written: string, flags: string): string {
  const letter = written.slice(1);
  const word = `[${classMembers("w", flags)}]`;
  const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
  if (letter === "A" || letter === "Z" || letter === "z") return letter === "A" ? "^" : "$";
  if (letter === "b" || letter === "B") return `(?${letter === "b" ? ":" : "!"}${boundary})`;
  if (/^[dsw]$/i.test(letter)) return `[${letter < "a" ? "^" : ""}${classMembers(letter.toLowerCase(), flags)}]`;
  return /^[1-9]\d?$/.test(letter) ? `\\k<g${letter}>` : literal(escapedCharacter(written), flags);
}

/** A set becomes a choice, since JavaScript can't put `\W` for all letters inside one. */
function translateSet(isNegated: boolean, body: string, flags: string): string {
  const tokens = body.match(new RegExp(`${ESCAPE.source.slice(1)}|.`, "gisu")) ?? [];
  const characterOf = (token: string): string =>
    token === "\\b" ? "\b" : token[0] === "\\" ? escapedCharacter(token) : token;
  const choices: string[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (/^\\[dsw]$/i.test(tokens[index])) {
      choices.push(translateEscape(tokens[index], flags));
      continue;
    }
    const low = characterOf(tokens[index]);
    if (tokens[index + 1] === "-" && index + 2 < tokens.length) index += 2;
    const high = characterOf(tokens[index]);
    choices.push(`[${quoted(low)}-${quoted(high)}]`);
    if (flags.includes("i") && otherCase(low) <= otherCase(high))
      choices.push(`[${quoted(otherCase(low))}-${quoted(otherCase(high))}]`);
  }
  // Looking ahead keeps choices that overlap from being tried one after another.
  return `(?:(?${isNegated ? "!" : "="}${choices.join("|")})[^])`;
}

function translateCharacter(character: string, flags: string): string {
  if (character === "|") return character;
  if (character === ".") return flags.includes("s") ? "[^]" : "[^\\n]";
  if (character === "^") return flags.includes("m") ? "(?<![^\\n])" : "^";
  if (character === "$") return flags.includes("m") ? "(?![^\\n])" : "(?=\\n?$)";
  return literal(character, flags);
}

class Translation {
  private readonly pieces: string[] = [];
  private readonly open: Mode[] = [];
  private readonly groupNumbers = new Map<string, number>();
  private flags = "";
  private groups = 0;
  private atomics = 0;

  get source(): string {
    if (this.open.length > 0) throw new SyntaxError("a ( is never closed");
    return this.pieces.join("");
  }

  /** Translates the piece at the start of `rest`, and returns its length. */
  read(rest: string): number {
    const [character] = rest;
    const skipped = this.flags.includes("x") ? /^(?:\s+|#[^\n]*)/.exec(rest) : null;
    if (skipped) return skipped[0].length;
    if (character === "(") return this.openGroup(rest);
    const repeat = REPEAT.exec(rest);
    if (repeat) return this.repeatLast(repeat[0], repeat[1] === "+");
    if (character === "\\" || character === "[") {
      const match = (character === "[" ? SET : ESCAPE).exec(rest);
      if (!match || match[2] === "")
        throw new SyntaxError(character === "[" ? "a [ is never closed" : "it ends with a backslash");
      this.pieces.push(
        character === "["
          ? translateSet(match[1] === "^", match[2], this.flags)
          : translateEscape(match[0], this.flags),
      );
      return match[0].length;
    }
    if (character === ")") this.closeGroup();
    else this.pieces.push(translateCharacter(character, this.flags));
    return character.length;
  }

  private openGroup(rest: string): number {
    const [whole = "(", name, reference, added, removed = "", ending, test] = GROUP_OPENING.exec(rest) ?? [];
    if (whole === "(" && rest[1] === "?") throw new SyntaxError(`Eider can't read "${rest.slice(0, 3)}"`);
    if (reference !== undefined) this.pieces.push(`\\k<g${this.groupNumbers.get(reference)}>`);
    if (!whole.endsWith(")")) {
      this.open.push({ flags: this.flags, start: this.pieces.length, isAtomic: test === ">" });
      const captures = ending === undefined && test === undefined;
      if (captures) this.groupNumbers.set(name ?? "", ++this.groups);
      this.pieces.push(captures ? `(?<g${this.groups}>` : `(?${test === undefined || test === ">" ? ":" : test}`);
    }
    this.flags = [...this.flags, ...(added ?? "")].filter((flag) => !removed.includes(flag)).join("");
    return whole.length;
  }

  private closeGroup(): void {
    const group = this.open.pop();
    if (group === undefined) throw new SyntaxError("a ) closes nothing");
    const text = `${this.pieces.splice(group.start).join("")})`;
    this.pieces.push(group.isAtomic ? this.atomic(text) : text);
    this.flags = group.flags;
  }

  private repeatLast(written: string, isPossessive: boolean): number {
    const last = this.pieces.pop();
    if (last === undefined) throw new SyntaxError(`there is nothing before ${written} to repeat`);
    const repeated = last + (isPossessive ? written.slice(0, -1) : written).replace("{,", "{0,");
    this.pieces.push(isPossessive ? this.atomic(repeated) : repeated);
    return written.length;
  }

  /** What a lookahead has matched is never given back. */
  private atomic(text: string): string {
    const name = `a${this.atomics++}`;
    return `(?:(?=(?<${name}>${text}))\\k<${name}>)`;
  }
}

/** Throws a SyntaxError if the pattern is not valid. */
export function compilePythonRegex(pattern: string): RegExp {
  const translation = new Translation();
  for (let at = 0; at < pattern.length; ) at += translation.read(pattern.slice(at));
  return new RegExp(translation.source, "u");
}
