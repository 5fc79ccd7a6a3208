// Reads ini files as Python's configparser does: `=` or `:`, whole-line comments, and indented continuation lines.

export interface ConfigEntry {
  readonly key: string;
  readonly value: unknown;
  readonly line: number;
}

export interface IniSection {
  readonly name: string;
  readonly line: number;
  readonly entries: ConfigEntry[];
}

export interface IniFile {
  readonly sections: readonly IniSection[];
  /** Lines that are neither a heading, an entry nor a comment. */
  readonly badLines: readonly { readonly line: number; readonly section: string | undefined }[];
}

export function parseIni(text: string): IniFile {
  const sections: IniSection[] = [];
  const badLines: { line: number; section: string | undefined }[] = [];
  let open: { key: string; value: string; line: number } | undefined;
  let openIndent = 0;
  for (const [index, raw] of text.split(/\r\n|\r|\n/).entries()) {
    const content = raw.trim();
    if (content === "" || content[0] === "#" || content[0] === ";") continue;
    const indent = raw.length - raw.trimStart().length;
    if (open && indent > openIndent) {
      open.value += `\n${content}`;
      continue;
    }
    open = undefined;
    const line = index + 1;
    const name = /^\[(.+)\]/.exec(content)?.[1];
    const separator = content.search(/[=:]/);
    const section = sections.at(-1);
    if (name !== undefined) {
      sections.push({ name, line, entries: [] });
    } else if (section && separator > 0) {
      open = {
        key: content.slice(0, separator).trim().toLowerCase(),
        value: content.slice(separator + 1).trim(),
        line,
      };
      openIndent = indent;
      section.entries.push(open);
    } else {
      badLines.push({ line, section: section?.name });
    }
  }
  return { sections, badLines };
}
