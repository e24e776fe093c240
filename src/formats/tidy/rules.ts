import { UserError } from "../../support/errors.ts";

/** docs/tidy.md says what each does. What a rule writes is frozen, so a new saving is a new rule. */
export const TIDY_RULES = ["noise", "calcchain", "strings", "values", "refs", "indent"] as const;

export type TidyRule = (typeof TIDY_RULES)[number];
export type TidyRules = ReadonlySet<TidyRule>;

/** Reads `RULE,RULE…` or `all`. */
export function parseTidyRules(list: string): TidyRules {
  return new Set(
    list.split(",").flatMap((word) => {
      if (word.trim() === "all") return TIDY_RULES;
      const rule = TIDY_RULES.find((name) => name === word.trim());
      if (!rule)
        throw new UserError(`"${word}" is not a tidy rule; choose from ${TIDY_RULES.join(", ")} or all`);
      return rule;
    }),
  );
}
