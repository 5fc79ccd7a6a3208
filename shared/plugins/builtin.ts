import type { Plugin } from "../checking/plugin-hooks";
import type { Project } from "../project/project";

/** The library support that a project gets without asking for it. */
export function builtinPlugins(_project: Project): readonly Plugin[] {
  return [attrsPlugin, dataclassPlugin, totalOrderingPlugin, enumPlugin, partialPlugin, singledispatchPlugin, ctypesPlugin];
}
