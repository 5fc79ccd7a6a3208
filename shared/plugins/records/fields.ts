// What dataclasses, attrs classes and pydantic models have in common: fields, and methods generated from them.

import type { Checker } from "../../checking/checker";
import { asSeenFrom, overriddenMembers } from "../../checking/classes/inherited";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, memberType } from "../../declarations/classes/members";
import { variableInfo } from "../../declarations/variables/variable";
import { requiredAfterDefault } from "../../diagnostics/messages/records";
import { ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, parameterOf, UNANNOTATED_ANY } from "../../types/create";
import type { Parameter, Type } from "../../types/type";
import { classScope } from "./arguments";

/** A field's shape. Its type is asked for apart from this, since most questions about a class don't need it. */
export interface RecordField {
  readonly name: string;
  /** The class that declares it. */
  readonly owner: ClassHandle;
  readonly parameterName: string;
  readonly hasDefault: boolean;
  readonly isInInit: boolean;
  readonly isKeywordOnly: boolean;
}

/** A field as one class declares it, with the place to report at. */
export interface WrittenField<Field extends RecordField> {
  readonly field: Field;
  readonly at: Span;
}

/** The type that a field's annotation gives it, or `Any` if it has none. */
export function annotatedFieldType({ owner, name }: RecordField): Type {
  return variableInfo(classScope(owner).symbol(name)).declared ?? UNANNOTATED_ANY;
}

/** Keyword-only fields go last. */
export function initParameters<Field extends RecordField>(
  fields: readonly Field[],
  typeOfField: (field: Field) => Type,
): Parameter[] {
  const included = fields.filter((field) => field.isInInit);
  return [...included.filter((field) => !field.isKeywordOnly), ...included.filter((field) => field.isKeywordOnly)].map(
    (field) =>
      parameterOf(
        field.isKeywordOnly ? ParameterKind.KeywordOnly : ParameterKind.Ordinary,
        field.parameterName,
        typeOfField(field),
        field.hasDefault,
      ),
  );
}

/** A positional parameter without a default can't follow one that has one. An inherited field is reported at `header`. */
export function checkDefaultOrder<Field extends RecordField>(
  c: Checker,
  fields: readonly Field[],
  written: readonly WrittenField<Field>[],
  header: Span,
): void {
  let optional: Field | undefined;
  for (const field of fields) {
    if (!field.isInInit || field.isKeywordOnly) continue;
    if (field.hasDefault) optional = field;
    else if (optional !== undefined) {
      const at = written.findLast((own) => own.field.name === field.name)?.at ?? header;
      c.report(at, requiredAfterDefault(field.name, optional.name));
    }
  }
}

/** A field of a frozen class. One that a base leaves writable is declared again here. */
export function frozenField(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined {
  if (declared !== undefined) {
    return declared.kind === MemberKind.Variable && !declared.isFinal ? { ...declared, isReadOnly: true } : declared;
  }
  const inherited = overriddenMembers(cls, name).at(0);
  if (inherited?.kind !== MemberKind.Variable || inherited.isReadOnly || inherited.isFinal) return undefined;
  const type = asSeenFrom(cls, inherited.owner, memberType(inherited) ?? ERROR_ANY);
  return { ...inherited, owner: cls, synthesizedType: type, isReadOnly: true };
}
