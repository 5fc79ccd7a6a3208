export const RULES_2_1 = {} as const;
