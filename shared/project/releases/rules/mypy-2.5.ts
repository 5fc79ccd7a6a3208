export const RULES_2_5 = {} as const;
