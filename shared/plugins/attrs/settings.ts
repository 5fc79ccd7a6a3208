// Whether a class is an attrs class, and with which options.

import { decoratorName } from "../../checking/functions/decorator-marks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { cmpWithEqOrOrder, orderWithoutEquality } from "../../diagnostics/messages/records";
import { defineQuery } from "../../engine/query";
import { classSyntax } from "../../names/syntax-access";
import type { ClassDef } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { decoratorArguments, flagArgument, scopeAround } from "../records/arguments";

export interface AttrsSettings {
  /** Whether annotations alone make attributes. Unset, that depends on how the body is written. */
  readonly autoAttribs: boolean | undefined;
  readonly init: boolean;
  readonly eq: boolean;
  readonly order: boolean;
  readonly frozen: boolean;
  readonly slots: boolean;
  readonly kwOnly: boolean;
  readonly matchArgs: boolean;
  readonly hash: boolean | undefined;
}

type DecoratorDefaults = Pick<AttrsSettings, "autoAttribs" | "frozen" | "slots">;

const CLASSIC: DecoratorDefaults = { autoAttribs: false, frozen: false, slots: false };
const MODERN: DecoratorDefaults = { autoAttribs: undefined, frozen: false, slots: true };

const DECORATORS: ReadonlyMap<string, DecoratorDefaults> = new Map([
  ["attr.s", CLASSIC],
  ["attr.attrs", CLASSIC],
  ["attr.attributes", CLASSIC],
  ["attr.dataclass", { ...CLASSIC, autoAttribs: true }],
  ["attr.define", MODERN],
  ["attr.mutable", MODERN],
  ["attr.frozen", { ...MODERN, frozen: true }],
  ["attrs.define", MODERN],
  ["attrs.mutable", MODERN],
  ["attrs.frozen", { ...MODERN, frozen: true }],
]);

export function isAttrsDecorator(fullName: string): boolean {
  return DECORATORS.has(fullName);
}

export function readAttrsSettings(cls: ClassHandle, node: ClassDef, report: Report): AttrsSettings | undefined {
  for (const decorator of node.decorators) {
    const defaults = DECORATORS.get(decoratorName(scopeAround(cls), decorator) ?? "");
    if (defaults === undefined) continue;
    const args = decoratorArguments(decorator);
    const flag = (name: string): boolean | undefined => flagArgument(args, name, report);
    const optionalFlag = (name: string): boolean | undefined => flagArgument(args, name, report, true);
    const [cmp, eq, order] = ["cmp", "eq", "order"].map(optionalFlag);
    if (cmp !== undefined && (eq !== undefined || order !== undefined)) report(decorator, cmpWithEqOrOrder());
    else if (eq === false && order === true) report(decorator, orderWithoutEquality());
    return {
      autoAttribs: optionalFlag("auto_attribs") ?? defaults.autoAttribs,
      init: flag("init") ?? true,
      eq: cmp ?? eq ?? true,
      order: cmp ?? order ?? eq ?? true,
      frozen:
        (flag("frozen") ?? defaults.frozen) ||
        classHierarchy(cls)
          .mro.slice(1, -1)
          .some((base) => attrsSettings(base)?.frozen),
      slots: flag("slots") ?? defaults.slots,
      kwOnly: flag("kw_only") ?? false,
      matchArgs: flag("match_args") ?? true,
      hash: optionalFlag("unsafe_hash") ?? optionalFlag("hash"),
    };
  }
  return undefined;
}

/** Undefined if the class is no attrs class. */
export const attrsSettings = defineQuery(
  "attrsSettings",
  (cls: ClassHandle): AttrsSettings | undefined =>
    cls.origin.form === "statement" ? readAttrsSettings(cls, classSyntax(cls.origin.scope), ignoreReports) : undefined,
  { onCycle: () => undefined },
);
