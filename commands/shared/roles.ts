import { describeRule, type RoleRule } from "../../governance/role-rule.ts";
import { unlinked } from "../../governance/text/defuse.ts";

/** What earns a role, safe to put in a message after "for". */
export function ruleMarkup(rule: RoleRule): string {
  const where = rule.threshold ? ` in ${unlinked(rule.threshold.dao.profile.name, 40)}` : "";
  return unlinked(describeRule(rule), 100) + where;
}
