export const RULES_2_2 = {} as const;
