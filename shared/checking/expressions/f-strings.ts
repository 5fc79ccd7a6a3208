// f-strings and t-strings. Any value can be formatted, but bytes come out as `b'...'`, which is seldom meant.

import { literalStringType } from "../../declarations/literal-string";
import { bytesFormattedAsText } from "../../diagnostics/messages/formatting";
import { librarySymbol } from "../../names/module-members";
import type { FormattedValue, FStringExpr } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom, namedInstance, strType } from "../../types/builtins";
import { NONE, SPECIAL_ANY } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import { unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { recordedType } from "../flow/flow";
import { checkExpression } from "./expression";
import { overridesSpecialMethod } from "./strict-equality";

export function checkFString(c: Checker, node: FStringExpr): Type {
  checkFields(c, node.fields, node.isTemplate);
  if (!node.isTemplate)
    return c.options.rules.literalString && hasOnlyLiteralStrings(c, node.fields) ? literalStringType(c) : strType(c);
  const name = "string.templatelib.Template";
  return librarySymbol(c.program, name) === undefined ? SPECIAL_ANY : namedInstance(c, name);
}

function hasOnlyLiteralStrings(c: Checker, fields: readonly FormattedValue[]): boolean {
  return fields.every(({ value, specFields }) => {
    const type = recordedType(c, value);
    return (
      type?.kind !== TypeKind.Any &&
      isSubtype(c, type ?? NONE, literalStringType(c)) &&
      hasOnlyLiteralStrings(c, specFields)
    );
  });
}

function checkFields(c: Checker, fields: readonly FormattedValue[], isTemplate: boolean): void {
  for (const { value, conversion, specFields } of fields) {
    const type = checkExpression(c, value);
    if (!isTemplate && conversion === undefined) checkNotBytes(c, type, value);
    checkFields(c, specFields, false);
  }
}

export function checkNotBytes(c: Checker, type: Type, at: Span): void {
  if (unionItems(c, type).some((item) => printsAsBytes(c, item))) c.report(at, bytesFormattedAsText());
}

function printsAsBytes(c: Checker, type: ProperType): boolean {
  if (type.kind === TypeKind.TypeVar) {
    return [type.upperBound, ...type.values]
      .flatMap((part) => unionItems(c, part))
      .some((item) => printsAsBytes(c, item));
  }
  if (type.kind !== TypeKind.Instance || !derivesFrom(c, type.cls, "builtins.bytes")) return false;
  return !overridesSpecialMethod(c, type, "__str__") && !overridesSpecialMethod(c, type, "__format__");
}
