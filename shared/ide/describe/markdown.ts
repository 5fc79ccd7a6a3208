// Docstrings as Markdown. Code, headings, lists and fields are recognised; all else is escaped, so that text stays text.

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>&|~#!]/g, "\\$&");
}

/** The fence is longer than any run of backticks inside. */
export function fencedCode(code: string, language = "python"): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

const INLINE =
  /(?::[\w:]+:)?``([^`]+)``|(?::[\w:]+:)?`~?([^`]+)`_{0,2}|(?<![\w*])(\*\*?)(\w(?:[\w ,.:'-]*[\w.:])?)\3(?![\w*])|(https?:\/\/[^\s<>`[\]]*[\w/])/g;

function inlineMarkdown(text: string): string {
  let [result, from] = ["", 0];
  for (const match of text.matchAll(INLINE)) {
    const [whole, literal, role, stars, emphasised, address] = match;
    const code = literal ?? role;
    result += escapeMarkdown(text.slice(from, match.index));
    result += address
      ? `<${address}>`
      : code === undefined
        ? stars + escapeMarkdown(emphasised) + stars
        : `\`${code.replace(/ <.*>$/, "")}\``;
    from = match.index + whole.length;
  }
  return result + escapeMarkdown(text.slice(from));
}

const indentOf = (line: string): number => (line.trim() === "" ? Number.POSITIVE_INFINITY : line.search(/\S/));
const SECTION =
  /^(Args|Arguments|Attributes|Examples?|Keyword Args|Notes?|Parameters|Raises|Returns|See Also|Warnings?|Yields):$/;
const LISTING_SECTION = /^(Args|Arguments|Attributes|Keyword Args|Parameters|Other Parameters|Raises|Returns|Yields)/;

export function docstringAsMarkdown(docstring: string): string {
  const lines = docstring.split("\n");
  const output: string[] = [];
  let isListing = false;
  let at = 0;
  const takeCode = (belongs: (line: string) => boolean, language?: string): void => {
    const start = at;
    while (at < lines.length && belongs(lines[at])) at++;
    const block = lines.slice(start, at);
    const indent = block.reduce((least, line) => Math.min(least, indentOf(line)), Number.POSITIVE_INFINITY);
    const code = block
      .map((line) => line.slice(indent))
      .join("\n")
      .replace(/^\n+|\n+$/g, "");
    if (code !== "") output.push("", fencedCode(code, language), "");
  };
  while (at < lines.length) {
    const line = lines[at];
    const text = line.trim();
    if (text.startsWith(">>>")) {
      takeCode((next) => next.trim() !== "");
      continue;
    }
    at++;
    const directive = /^\.\. +([\w-]+):: *(.*)/.exec(text);
    const field = /^[:@](\w+)([^:`]*):(?!`) *(.*)/.exec(text);
    const entry = isListing ? /^(\*{0,2}[\w.]+)( *\(.*?\))? *:(?: +(.*))?$/.exec(text) : null;
    if (text.startsWith("```")) {
      takeCode((next) => !next.trim().startsWith("```"), /^`+(\w*)/.exec(text)?.[1]);
      at++;
    } else if (SECTION.test(text) || (text !== "" && /^ *([-=~^])\1{2,}$/.test(lines[at] ?? ""))) {
      if (!SECTION.test(text)) at++;
      isListing = LISTING_SECTION.test(text);
      output.push("", `**${escapeMarkdown(text.replace(/:$/, ""))}**`, "");
    } else if (directive && /code|math|doctest/.test(directive[1])) takeCode((next) => indentOf(next) > indentOf(line));
    else if (directive) output.push("", `**${escapeMarkdown(directive[1])}** ${inlineMarkdown(directive[2])}`);
    else if (text.endsWith("::")) {
      output.push(inlineMarkdown(text.slice(0, -1)));
      takeCode((next) => indentOf(next) > indentOf(line));
    } else if (field)
      output.push(
        `- ${/^(param|arg)$/.test(field[1]) ? "" : `*${field[1]}* `}${field[2].trim() && `\`${field[2].trim()}\``}: ${inlineMarkdown(field[3])}`,
      );
    else if (entry)
      output.push(`- \`${entry[1]}\`${inlineMarkdown(entry[2] ?? "")}: ${inlineMarkdown(entry[3] ?? "")}  `);
    else output.push(/^[-*+] /.test(text) ? `- ${inlineMarkdown(text.slice(2))}` : inlineMarkdown(text));
  }
  return output
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
