// Edits of the kinds that people make, half-typed ones too. `pick(n)` gives an integer below n.

const WORD = /[A-Za-z_]\w*/g;

function replaceWord(text, pick) {
  const words = [...text.matchAll(WORD)];
  if (words.length === 0) return text;
  const [old, other] = [words[pick(words.length)], words[pick(words.length)]];
  return text.slice(0, old.index) + other[0] + text.slice(old.index + old[0].length);
}

const onLines = (change) => (text, pick) => {
  const lines = text.split("\n");
  change(lines, pick(lines.length), pick);
  return lines.join("\n");
};

const EDITS = [
  replaceWord,
  replaceWord,
  replaceWord,
  onLines((lines, at) => lines.splice(at, 1)),
  onLines((lines, at) => lines.splice(at, 0, "")),
  onLines((lines, at, pick) => lines.splice(at, 0, lines[pick(lines.length)])),
  onLines((lines, at, pick) => lines.splice(pick(lines.length), 0, ...lines.splice(at, 1 + pick(4)))),
  onLines((lines, at, pick) => lines.splice(at, 1, lines[at].slice(0, pick(lines[at].length + 1)))),
  onLines((lines, at) => lines.splice(at, 1, `    ${lines[at]}`)),
  onLines((lines, at) => lines.splice(at, 1, lines[at].replace(/^ {4}/, ""))),
  onLines((lines, at) => lines.splice(at, 1, `${lines[at]}  # type: ignore`)),
  onLines((lines, at) =>
    lines.splice(
      at,
      1,
      lines[at].replace(/\b(int|str)\b|\b\d+\b/, (old) => (old === "int" ? "str" : "None")),
    ),
  ),
];

export function randomEdit(text, pick) {
  return EDITS[pick(EDITS.length)](text, pick);
}

export function seededPicker(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

export function shuffled(items, pick) {
  const rest = [...items];
  return items.map(() => rest.splice(pick(rest.length), 1)[0]);
}
