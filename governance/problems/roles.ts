const SETTINGS = "Server Settings > Roles";

const list = new Intl.ListFormat("en");

function tooPowerful(role: string, powers: string): string {
  const remedy = "Take those powers off the role, or choose another.";
  return `${role} has moderator powers (${powers}), and anyone could earn it with a wallet. ${remedy}`;
}

/** Why a member's roles could not be judged or changed. */
export const ROLE_PROBLEMS = {
  roleIsEveryones: "Everyone has that role, so it cannot be given or taken. Choose another.",
  roleManaged: (role: string) =>
    `${role} is managed by Discord or by an app, so nobody else can give it. Create an ordinary role.`,
  cannotManageRoles: `Gavel lacks the Manage Roles permission. Allow it in ${SETTINGS}.`,
  roleTooHigh: (role: string) =>
    `${role} is not below Gavel's own highest role. In ${SETTINGS}, drag Gavel's role above it.`,
  roleModerates: (role: string, ...powers: string[]) => tooPowerful(role, list.format(powers)),
  roleModeratesChannel: (role: string, channel: string, ...powers: string[]) =>
    tooPowerful(role, `${list.format(powers)} in #${channel}`),
  roleChangeRefused: (code: string) => `Discord refused a change with code ${code}. Gavel keeps trying.`,

  serverUnreachable: "Gavel could not reach this server. It keeps trying.",
  chainNotAnswering: "The chain is not answering. Gavel keeps trying.",
  chainNotConnected: (chain: string) => `Gavel has no connection to ${chain}. Ask whoever runs it to check RPC_URL.`,
  votesLoading: "The DAO's older votes are still being read. Gavel keeps trying.",
  tokenSilent: (symbol: string) => `${symbol} did not answer for a wallet. Gavel keeps trying.`,
};
