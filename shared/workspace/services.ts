/** The three calls that go against the order of layers, tied to what answers them. */
export const SERVICES: Services = {
  facts: { ...declarationFacts, structuralMember },
  inference: { variableType: inferredVariableType, decoratedType, expressionType: isolatedExpressionType },
  plugins: builtinPlugins,
};
