// What a docstring says of parameters and of the result, in the styles of Sphinx, Google and NumPy.

export interface DocumentedParameter {
  readonly type: string | undefined;
  readonly description: string | undefined;
}

/** The rest of a line, and the lines after it that are indented further. */
function paragraphAt(docstring: string, match: RegExpExecArray, rest: string): string | undefined {
  const indent = match[0].search(/\S/);
  const following = docstring
    .slice(match.index + match[0].length)
    .split("\n")
    .slice(1);
  const end = following.findIndex((line) => line.search(/\S/) <= indent);
  return (
    [rest, ...following.slice(0, end < 0 ? undefined : end)]
      .map((line) => line.trim())
      .join(" ")
      .trim() || undefined
  );
}

export function documentedParameter(docstring: string, name: string): DocumentedParameter | undefined {
  if (!/^\w+$/.test(name) || !docstring.includes(name)) return undefined;
  const find = (pattern: string): RegExpExecArray | null => new RegExp(`^ *${pattern}`, "m").exec(docstring);
  const sphinx = find(`[:@](?:param|arg|keyword) +(?:([^:\\n]+) +)?\\**${name} *:(.*)`);
  const sphinxType = find(`[:@]type +${name} *:(.*)`)?.[1].trim();
  if (sphinx || sphinxType)
    return {
      type: sphinxType ?? sphinx?.[1],
      description: sphinx ? paragraphAt(docstring, sphinx, sphinx[2]) : undefined,
    };
  if (/^ *(Args|Arguments|Parameters|Keyword Args):$/m.test(docstring)) {
    const google = find(` \\**${name}(?: *\\((.*?)\\))?:(.*)`);
    return google ? { type: google[1], description: paragraphAt(docstring, google, google[2]) } : undefined;
  }
  const numpy = /^ *Parameters\n *[-=]{3}/m.test(docstring)
    ? find(`(?:\\w+, *)*\\**${name}(?:, *\\w+)* *(?::(.*))?$`)
    : null;
  return numpy ? { type: numpy[1]?.trim(), description: paragraphAt(docstring, numpy, "") } : undefined;
}

export function documentedReturn(docstring: string): string | undefined {
  const styles = [/^ *[:@]rtype:(.*)/m, /^ *Returns:\n +([^:\n]+):/m, /^ *Returns\n *[-=]{3,}\n+ *(?:\w+ *: *)?(.*)/m];
  return styles.map((style) => style.exec(docstring)?.[1].trim()).find(Boolean);
}
