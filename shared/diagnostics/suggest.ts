/** Past this many candidates, looking for a near miss costs more than the hint is worth. */
const MAX_SUGGESTION_CANDIDATES = 5000;

/** The candidate that `name` is most likely a misspelling of. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = name.length < 3 ? 0 : name.length < 7 ? 1 : 2;
  let count = 0;
  for (const candidate of candidates) {
    if (++count > MAX_SUGGESTION_CANDIDATES) break;
    if (candidate === name || Math.abs(candidate.length - name.length) > bestDistance) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance || (distance === bestDistance && (best === undefined || candidate < best))) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best;
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const next = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = previous[column - 1] + Number(a[row - 1] !== b[column - 1]);
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      next.push(
        Math.min(replaced, previous[column] + 1, next[column - 1] + 1, isSwap ? older[column - 2] + 1 : replaced),
      );
    }
    [older, previous] = [previous, next];
  }
  return previous[b.length];
}
