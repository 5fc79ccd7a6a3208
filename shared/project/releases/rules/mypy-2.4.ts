export const RULES_2_4 = {} as const;
