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
