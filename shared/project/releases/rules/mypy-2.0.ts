export const RULES_2_0 = {} as const;
