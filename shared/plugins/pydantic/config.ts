// Which classes are pydantic models, and how each is configured: by class keywords, `model_config` or a nested
// `Config` class, over what its bases say.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { writtenBoolean } from "../../declarations/syntax-shapes";
import { defineQuery } from "../../engine/query";
import { optionsOf } from "../../names/fingerprints";
import { classBodyOf, classSyntax } from "../../names/syntax-access";
import type { Project } from "../../project/project";
import type { Argument, Block, ClassDef, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { classScope, liveClassStatements } from "../records/arguments";

export const BASE_MODEL = "pydantic.main.BaseModel";

export function usesPydanticPlugin(project: Project): boolean {
  return project.options.plugins.includes("pydantic.mypy");
}

/** A switch in the `[pydantic-mypy]` section. */
export function pydanticSetting(
  cls: ClassHandle,
  name: "init_typed" | "init_forbid_extra" | "warn_required_dynamic_aliases",
): boolean {
  const value = cls.module.program.project.config?.pluginSettings.get("pydantic-mypy")?.get(name);
  return value === true || (typeof value === "string" && /^(1|yes|true|on)$/i.test(value));
}

/** Whether this plugin takes over from the `dataclass_transform` of pydantic's metaclass. */
export function isLeftToPydantic(cls: ClassHandle): boolean {
  if (cls.origin.form !== "statement" || !usesPydanticPlugin(cls.module.program.project)) return false;
  return classHierarchy(cls).mro.some((base) => base.fullName === BASE_MODEL);
}

export function isPydanticModel(cls: ClassHandle): boolean {
  return cls.fullName !== BASE_MODEL && isLeftToPydantic(cls);
}

export interface ModelConfig {
  readonly forbidsExtra?: boolean;
  readonly hasAliasGenerator?: boolean;
  readonly frozen?: boolean;
  readonly strict?: boolean;
  readonly fromAttributes?: boolean;
  readonly byName?: boolean;
  readonly byAlias?: boolean;
}

const FLAGS: ReadonlyMap<string, keyof ModelConfig> = new Map([
  ["frozen", "frozen"],
  ["strict", "strict"],
  ["from_attributes", "fromAttributes"],
  ["populate_by_name", "byName"],
  ["validate_by_name", "byName"],
  ["validate_by_alias", "byAlias"],
]);

export type ConfigEntry = readonly [name: string, value: Expression];

export function writtenConfigEntries(cls: ClassHandle, node: ClassDef, body: Block): readonly ConfigEntry[] {
  const options = optionsOf(cls.module);
  const entries = keywordEntries(node.args);
  for (const statement of liveClassStatements(body, options)) {
    if (statement.kind === NodeKind.ClassDef && statement.name.id === "Config") {
      entries.push(...liveClassStatements(statement.body, options).flatMap(assignmentEntry));
    }
    for (const [name, value] of assignmentEntry(statement))
      if (name === "model_config") entries.push(...mappingEntries(value));
  }
  return entries;
}

function keywordEntries(args: readonly Argument[]): ConfigEntry[] {
  return args.flatMap(({ name, value }) => (name === undefined ? [] : [[name.id, value] as const]));
}

function assignmentEntry(statement: Statement): ConfigEntry[] {
  if (statement.kind !== NodeKind.Assign || statement.value === undefined) return [];
  const [target] = statement.targets;
  return target.kind === NodeKind.Name ? [[target.id, statement.value]] : [];
}

function mappingEntries(node: Expression): ConfigEntry[] {
  if (node.kind === NodeKind.Call) return keywordEntries(node.args);
  if (node.kind !== NodeKind.Dict) return [];
  return node.entries.flatMap(({ key, value }) => (key?.kind === NodeKind.Str ? [[key.value, value] as const] : []));
}

function configOfEntry([name, value]: ConfigEntry): ModelConfig {
  if (name === "alias_generator") return { hasAliasGenerator: value.kind !== NodeKind.None };
  if (name === "extra" && value.kind === NodeKind.Str) return { forbidsExtra: value.value === "forbid" };
  if (name === "extra" && value.kind === NodeKind.Attribute) return { forbidsExtra: value.name.id === "forbid" };
  const [key, flag] = [FLAGS.get(name), writtenBoolean(value)];
  return key === undefined || flag === undefined ? {} : { [key]: flag };
}

export function isInvalidConfigEntry([name, value]: ConfigEntry): boolean {
  if (name === "extra") return writtenBoolean(value) !== undefined || value.kind === NodeKind.Int;
  return FLAGS.has(name) && writtenBoolean(value) === undefined;
}

export const modelConfig = defineQuery(
  "modelConfig",
  (cls: ClassHandle): ModelConfig => {
    if (!isPydanticModel(cls)) return {};
    const scope = classScope(cls);
    const inherited = classHierarchy(cls)
      .mro.slice(1)
      .reverse()
      .map((base) => modelConfig(base));
    const own = writtenConfigEntries(cls, classSyntax(scope), classBodyOf(scope)).map(configOfEntry);
    return Object.assign({}, ...inherited, ...own);
  },
  { onCycle: () => ({}) },
);
