import type { CallHook, Plugin } from "../../checking/plugin-hooks";
import type { Member } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { isExpression } from "../../syntax/walk";
import { parameterOf } from "../../types/create";
import { fallbackInstance, mapToBase } from "../../types/shapes/instances";
import { substituteInstance } from "../../types/substitute";
import type { Type } from "../../types/type";
import { firstArgumentType, replacementSignature } from "../records/replace";
import { converterInputOf, dataclassFields } from "./fields";
import { dataclassMember, dataclassMemberNames, dataclassSlots, replaceParameters } from "./members";
import { checkDataclass, checkDataclassMethod } from "./rules";
import { dataclassSettings, readTransform } from "./settings";

const checkReplaceCall: CallHook = (c, call, byDefault) => {
  const type = firstArgumentType(c, call);
  const subject = type && parameterOf(ParameterKind.PositionalOnly, "obj", type);
  return byDefault(subject && replacementSignature(c, call, subject, replaceParameters));
};

const checkTransformCall: CallHook = (c, call, byDefault) => {
  if (isExpression(call.at) && call.at.kind === NodeKind.Call) readTransform(c.scope, call.at.args, c.report);
  return byDefault();
};

/** A converter runs on each assignment, as it does in `__init__`. */
function convertedWriteType({ owner, name }: Member, receiver: Type): Type | undefined {
  const field = dataclassFields(owner).find((candidate) => candidate.name === name);
  const input = field && converterInputOf(field);
  if (input === undefined) return undefined;
  const cx = contextOf(owner.module);
  const instance = fallbackInstance(cx, receiver);
  return instance && substituteInstance(cx, input, mapToBase(cx, instance, owner));
}

export const dataclassPlugin: Plugin = {
  name: "dataclasses",
  transformsClass: (cls) => dataclassSettings(cls) !== undefined,
  memberNames: dataclassMemberNames,
  member: dataclassMember,
  slots: dataclassSlots,
  writeType: convertedWriteType,
  checkClass: checkDataclass,
  checkMethod: checkDataclassMethod,
  calls: {
    "dataclasses.replace": checkReplaceCall,
    "typing.dataclass_transform": checkTransformCall,
    "typing_extensions.dataclass_transform": checkTransformCall,
  },
};
