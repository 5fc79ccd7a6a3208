// Translates a Python regular expression to JavaScript: leading flags, verbose mode, named groups, comments and anchors.

const GROUP_OPENING = /^\(\?(?:P<|P=(\w+)\)|#[^)]*\)|([aiLmsux]+)([:)]))/;
const ESCAPES: Readonly<Record<string, string>> = { A: "^", Z: "$", z: "$" };

/** Throws a SyntaxError if the pattern is not valid. */
export function compilePythonRegex(pattern: string): RegExp {
  const flags = new Set<string>();
  const outerVerbose: boolean[] = [];
  let isVerbose = false;
  let source = "";
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === "\\") {
      const next = pattern[++at] ?? "";
      source += ESCAPES[next] ?? `\\${next}`;
    } else if (character === "[") {
      // In Python a `]` that comes first is a member of the set.
      const set = /^\[(\^?)(\]?)((?:\\.|[^\]\\])*)\]/s.exec(pattern.slice(at));
      if (!set) throw new SyntaxError("a [ is never closed");
      source += `[${set[1]}${set[2] && "\\]"}${set[3]}]`;
      at += set[0].length - 1;
    } else if (character === "(") {
      const [whole = "(", reference, letters, ending] = GROUP_OPENING.exec(pattern.slice(at)) ?? [];
      at += whole.length - 1;
      if (!whole.endsWith(")")) outerVerbose.push(isVerbose);
      for (const letter of letters ?? "") {
        if (letter === "x") isVerbose = true;
        else if ("ims".includes(letter)) flags.add(letter);
      }
      if (reference) source += `\\k<${reference}>`;
      else if (ending === ":") source += "(?:";
      else if (!whole.endsWith(")")) source += whole.replace("P", "");
    } else if (character === ")") {
      isVerbose = outerVerbose.pop() ?? isVerbose;
      source += character;
    } else if (isVerbose && character === "#") {
      while (at < pattern.length && pattern[at] !== "\n") at++;
    } else if (character === "{" && /^\{,\d+\}/.test(pattern.slice(at))) {
      source += "{0";
    } else if (!isVerbose || !/\s/.test(character)) {
      source += character;
    }
  }
  return new RegExp(source, [...flags].join(""));
}
