import type { CallHook, Plugin } from "../../checking/plugin-hooks";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { isExpression } from "../../syntax/walk";
import { parameterOf } from "../../types/create";
import { firstArgumentType, replacementSignature } from "../records/replace";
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

export const dataclassPlugin: Plugin = {
  name: "dataclasses",
  transformsClass: (cls) => dataclassSettings(cls) !== undefined,
  memberNames: dataclassMemberNames,
  member: dataclassMember,
  slots: dataclassSlots,
  checkClass: checkDataclass,
  checkMethod: checkDataclassMethod,
  calls: {
    "dataclasses.replace": checkReplaceCall,
    "typing.dataclass_transform": checkTransformCall,
    "typing_extensions.dataclass_transform": checkTransformCall,
  },
};
