import type { Message } from "../diagnostic";
import { blockingError } from "../diagnostic";

export function pluginFailed(plugin: string, hook: string, cause: string): Message {
  return blockingError("plugin-error", `The plugin "${plugin}" failed in ${hook}: ${cause.split("\n")[0]}`);
}
