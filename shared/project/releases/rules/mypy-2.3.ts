export const RULES_2_3 = {} as const;
