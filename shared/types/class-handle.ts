import type { QueryKey } from "../engine/cell";
import { NO_MEMOS } from "../engine/memo-slots";
import { type Module, nextHandleId, type Scope, type SymbolHandle } from "../names/handles";
import { internString } from "../syntax/name-table";
import type { Instance, NamedType } from "./type";

export type ClassOrigin =
  | { readonly form: "statement"; readonly scope: Scope }
  /** `X = NamedTuple(...)`, `TypedDict(...)`, `NewType(...)` or `Enum(...)`. */
  | { readonly form: "call"; readonly symbol: SymbolHandle }
  /** A call such as `namedtuple(...)` among the bases of a class statement. */
  | { readonly form: "base-call"; readonly scope: Scope; readonly index: number }
  /** Made by the checker or a plugin, such as the `<subclass of "A" and "B">` that `isinstance` narrows to. */
  | { readonly form: "synthetic"; readonly bases: readonly Instance[]; readonly members: readonly NamedType[] };

/** A class, by identity. All else about it is a query. */
export class ClassHandle implements QueryKey {
  readonly id: number = nextHandleId();
  memos: unknown[] = NO_MEMOS;
  readonly fullName: string;
  /** Its instance without arguments, kept here by `instanceOf` because it is asked for so often. */
  plainInstance: Instance | undefined = undefined;

  constructor(
    readonly module: Module,
    readonly name: string,
    fullName: string,
    readonly origin: ClassOrigin,
  ) {
    // It is often compared with a constant, which then takes one step.
    this.fullName = internString(fullName);
  }

  get stableName(): string {
    return this.origin.form === "statement" ? this.origin.scope.stableName : this.fullName;
  }
}

export const SENTINEL_CLASSES: ReadonlySet<string> = new Set([
  "typing_extensions.Sentinel",
  "typing_extensions.sentinel",
  "builtins.sentinel",
]);

/** Whether this is the class made for one sentinel. It has that sentinel's name. */
export function isSentinelClass({ origin }: ClassHandle): boolean {
  return origin.form === "synthetic" && origin.bases.length === 1 && SENTINEL_CLASSES.has(origin.bases[0].cls.fullName);
}
