export const RULES_1_20 = {} as const;
