import type { Plugin } from "../checking/plugin-hooks";
import type { Project } from "../project/project";
import { attrsPlugin } from "./attrs/plugin";
import { ctypesPlugin } from "./ctypes";
import { dataclassPlugin } from "./dataclasses/plugin";
import { enumPlugin } from "./enum-attributes";
import { partialPlugin } from "./partial";
import { usesPydanticPlugin } from "./pydantic/config";
import { pydanticPlugin } from "./pydantic/plugin";
import { singledispatchPlugin } from "./singledispatch";
import { totalOrderingPlugin } from "./total-ordering";

/** The library support that a project gets with no plugin of its own. */
export function builtinPlugins(project: Project): readonly Plugin[] {
  return [
    attrsPlugin,
    dataclassPlugin,
    totalOrderingPlugin,
    enumPlugin,
    partialPlugin,
    singledispatchPlugin,
    ctypesPlugin,
    ...(usesPydanticPlugin(project) ? [pydanticPlugin] : []),
  ];
}
