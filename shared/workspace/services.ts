import { decoratedType } from "../checking/functions/decorators";
import { inferredVariableType, isolatedExpressionType } from "../checking/inference";
import { structuralMember } from "../checking/members/structural";
import type { Services } from "../declarations/context";
import { declarationFacts } from "../declarations/facts";
import { builtinPlugins } from "../plugins/builtin";
import { projectPlugins } from "../plugins/public/adapter";
import type { Project } from "../project/project";

/** The three calls that go against the order of layers, tied to what answers them. */
export function servicesFor(project: Project): Services {
  return {
    facts: { ...declarationFacts, structuralMember },
    inference: { variableType: inferredVariableType, decoratedType, expressionType: isolatedExpressionType },
    plugins: [...builtinPlugins(project), ...projectPlugins(project)],
  };
}
