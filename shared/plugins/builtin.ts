import type { Plugin } from "../checking/plugin-hooks";
import type { Project } from "../project/project";

/** The library support that a project gets with no plugin of its own. */
export function builtinPlugins(project: Project): readonly Plugin[] {
  return [attrsPlugin, dataclassPlugin, totalOrderingPlugin, enumPlugin, partialPlugin, singledispatchPlugin, ctypesPlugin, ...(usesPydanticPlugin(project) ? [pydanticPlugin] : [])];
}
