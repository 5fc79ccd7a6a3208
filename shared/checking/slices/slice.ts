// Picks the statements that must run for one statement to get the types that the whole pass gives it.
//
//     def __init__(self, size: int | None, log: Log) -> None:
//         log.start()              # left out: it changes nothing that the goal reads
//         if size is None:         # it tests `size`, so it runs whole, with whatever its own statements need
//             log.fail()
//         if log.is_open:          # it holds the goal, so its test runs
//             log.flush()          # left out
//             self.size = size     # the goal
//
// Nothing here guesses where control goes. The blocks that hold the goal are one straight path to it, on which a
// statement either changes a reference or doesn't. One that does runs whole, so the pass itself finds which of its
// branches end. One that doesn't could only end the path, and then the whole pass has no type to differ from.

import { type Scope, ScopeKind } from "../../names/handles";
import { dottedName } from "../../syntax/shapes";
import type { Block, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock } from "../../syntax/walk";
import type { FlowIndex } from "./flow-index";
import { flowIndexOf, forEachRead } from "./flow-index";

/** `earlier` are statements before the goal that must run too. */
export function sliceOf(target: Scope, goal: Statement, earlier: readonly Statement[] = []): Set<Statement> {
  const index = flowIndexOf(target);
  const slice = new Slice(index, repeatedAround(index, goal) ?? goal);
  for (const statement of [goal, ...earlier]) slice.add(statement);
  // For each reference, how many of its effects have been added.
  const added = new Map<string, number>();
  for (const statement of slice.statements) {
    if (statement.kind === NodeKind.ClassDef) continue;
    const horizon = Math.min(statement.end, slice.last.end);
    forEachRead(statement, (reference) => {
      const effects = index.effects.get(reference);
      if (effects === undefined || (target.kind === ScopeKind.Module && isMereDefinition(effects))) return;
      let count = added.get(reference) ?? 0;
      while (count < effects.length && effects[count].start < horizon) slice.add(effects[count++]);
      added.set(reference, count);
    });
  }
  return slice.statements;
}

class Slice {
  readonly statements = new Set<Statement>();
  /** The blocks that hold the last statement. */
  private readonly path = new Set<Block>();
  /** The statements of those blocks that hold it. They run without their other blocks. */
  private readonly holders = new Set<Statement>();
  private readonly whole = new Set<Statement>();

  constructor(
    private readonly index: FlowIndex,
    readonly last: Statement,
  ) {
    for (let holder: Statement | undefined = last; holder !== undefined; holder = index.places.get(holder)?.parent) {
      this.statements.add(holder);
      this.holders.add(holder);
      this.path.add(index.places.get(holder)?.block ?? []);
    }
  }

  /** Adds the statement, and all of the statement on the path that it is a part of. */
  add(statement: Statement): void {
    if (this.holders.has(statement) && !isLoop(statement)) return;
    let unit = statement;
    for (let place = this.index.places.get(unit); place?.parent !== undefined && !this.path.has(place.block); ) {
      if (hasOwnFlow(place.parent)) this.addWhole(unit);
      unit = place.parent;
      place = this.index.places.get(unit);
    }
    this.addWhole(unit);
  }

  private addWhole(statement: Statement): void {
    if (this.whole.has(statement) || statement.start >= this.last.end) return;
    this.whole.add(statement);
    this.statements.add(statement);
    if (hasOwnFlow(statement)) return;
    forEachBlock(statement, (block) => {
      for (const inner of block) this.addWhole(inner);
    });
  }
}

function isLoop({ kind }: Statement): boolean {
  return kind === NodeKind.For || kind === NodeKind.While;
}

/** The body of a class or a function can't end the block around it, so its statements are picked one by one. */
function hasOwnFlow({ kind }: Statement): boolean {
  return kind === NodeKind.ClassDef || kind === NodeKind.FunctionDef;
}

/** The outermost statement that runs the goal more than once: a loop, or the `try` of its `finally`. No path through that is straight. */
function repeatedAround({ places }: FlowIndex, goal: Statement): Statement | undefined {
  let found: Statement | undefined;
  for (let place = places.get(goal); place?.parent !== undefined; place = places.get(place.parent)) {
    const { block, parent } = place;
    if (isLoop(parent) || (parent.kind === NodeKind.Try && block === parent.finalBody)) found = parent;
  }
  return found;
}

/** A variable of the top level that only its definition touches has one type throughout, and a query of its own. */
function isMereDefinition(effects: readonly Statement[]): boolean {
  const [first] = effects;
  if (effects.length > 1) return false;
  return first.kind !== NodeKind.Assign
    ? first.kind === NodeKind.FunctionDef
    : first.annotation === undefined && !mayBePartial(first.value);
}

/** Whether a function further down may yet give the variable another type than it has here. */
function mayBePartial(value: Expression | undefined): boolean {
  switch (value?.kind) {
    case NodeKind.None:
      return true;
    case NodeKind.List:
      return value.items.length === 0;
    case NodeKind.Dict:
      return value.entries.length === 0;
    case NodeKind.Call:
      return /\b(list|set|dict|OrderedDict|defaultdict)$/.test(dottedName(value.callee) ?? "");
    default:
      return false;
  }
}

/** The index of the block's first statement, from `from` on, that is in the slice; or else the block's length. */
export function nextInSlice(slice: ReadonlySet<Statement>, block: Block, from: number): number {
  // Searching pays only where the block is much longer than the slice.
  if (slice.size * slice.size > block.length - from) return from;
  let start = Number.POSITIVE_INFINITY;
  for (const statement of slice) if (statement.start >= block[from].start) start = Math.min(start, statement.start);
  let [low, high] = [from, block.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (block[middle].start < start) low = middle + 1;
    else high = middle;
  }
  return low;
}
