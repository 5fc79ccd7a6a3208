export const INFERENCE_RULES_2_5 = {} as const;
