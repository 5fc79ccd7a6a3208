import type { TypeFacts } from "../types/context";
import { aliasDefinition } from "./aliases/alias";
import { classBases, classTupleType } from "./classes/bases";
import { constructorType } from "./classes/constructor";
import { enumMembers } from "./classes/enum";
import { namedClass } from "./classes/handles";
import { classHierarchy } from "./classes/hierarchy";
import { findMember } from "./classes/members";
import { metaclassOf } from "./classes/metaclass";
import { abstractMembers, protocolMembers } from "./classes/obligations";
import { classTypedDictShape } from "./classes/typed-dict";
import { classTypeParameters } from "./generics/class-parameters";
import { classVariance } from "./generics/variance";

/** What the type algebra asks about declarations. Each entry is a wrapper, so the order in which modules load is free. */
export const declarationFacts: Omit<TypeFacts, "structuralMember"> = {
  namedClass: (program, fullName) => namedClass(program, fullName),
  hierarchy: (cls) => classHierarchy(cls),
  typeParameters: (cls) => classTypeParameters(cls),
  bases: (cls) => classBases(cls),
  variance: (cls, index) => classVariance(cls, index),
  metaclass: (cls) => metaclassOf(cls),
  tupleType: (cls) => classTupleType(cls),
  typedDictShape: (cls) => classTypedDictShape(cls),
  enumMembers: (cls) => enumMembers(cls),
  protocolMembers: (cls) => protocolMembers(cls),
  isAbstract: (cls) => abstractMembers(cls).length > 0,
  hasMember: (cls, name) => findMember(cls, name) !== undefined,
  aliasDefinition: (alias) => aliasDefinition(alias),
  constructorType: (cls) => constructorType(cls),
};
