// Messages about pydantic models, under the codes that users of its mypy plugin already ignore or disable.

import { error, type Message } from "../diagnostic";

export const modelFieldNeedsAnnotation = (name: string): Message =>
  error("pydantic-field", `Field "${name}" needs a type annotation`, 'If it is not a field, annotate it as "ClassVar"');

export const requiredDynamicAlias = (): Message =>
  error("pydantic-alias", "A required field has an alias that is computed, so constructor calls can't be checked");

export const modelConfigValue = (name: string): Message => error("pydantic-config", `"${name}" has an invalid value`);

export const modelNotFromAttributes = (name: string): Message =>
  error("pydantic-orm", `"${name}" can be built from attributes only with "from_attributes=True" in its config`);
