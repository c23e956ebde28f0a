const bounds = (name: string, type = "Int") =>
  ["", "_gt", "_gte", "_lt", "_lte"].map((end) => `${name}${end}: ${type}`).join(" ");
const among = (...names: string[]) => names.map((name) => `${name}: String ${name}_in: [String]`).join(" ");
const list = (name: string, type: string) =>
  `${name}(first: Int! = 20, skip: Int! = 0, where: ${type}Where, orderBy: String, orderDirection: OrderDirection): [${type}!]!`;

/** The part of the hub's schema that the stand-in answers. A test holds it to the real one. */
export const SCHEMA = `
  scalar Any
  enum OrderDirection { asc desc }

  type Query {
    space(id: String!): Space
    proposal(id: String!): Proposal
    ${list("spaces", "Space")}
    ${list("proposals", "Proposal")}
    ${list("votes", "Vote")}
    ${list("messages", "Message")}
    vp(voter: String!, space: String!, proposal: String): Vp!
    options: [Option!]!
    networks: [Network!]!
  }

  input SpaceWhere { ${among("id")} domain: String }
  input ProposalWhere { ${among("id", "space", "author", "network")} ${bounds("created")} ${bounds("end")} state: String flagged: Boolean }
  input VoteWhere { ${among("id", "space", "proposal", "voter")} ${bounds("created")} ${bounds("vp", "Float")} }
  input MessageWhere { ${among("space", "type")} ${bounds("mci")} }

  type Space {
    id: String! name: String! network: String! symbol: String admins: [String!]! moderators: [String!]! members: [String!]!
    verified: Boolean! flagged: Boolean! hibernated: Boolean! turbo: Boolean! proposalsCount1d: Int! proposalsCount30d: Int!
    strategies: [Strategy!]! filters: SpaceFilters! voting: SpaceVoting! validation: Validation! voteValidation: Validation!
  }
  type SpaceFilters { minScore: Float! onlyMembers: Boolean! }
  type SpaceVoting { delay: Int period: Int type: String quorum: Float quorumType: String! privacy: String! hideAbstain: Boolean! }
  type Strategy { name: String! network: String! params: Any }
  type Validation { name: String! params: Any! }
  type Proposal {
    id: String! ipfs: String! author: String! created: Int! updated: Int space: Space! network: String! type: String!
    title: String! body: String! discussion: String! choices: [String!]! start: Int! end: Int! snapshot: Int! state: String!
    quorum: Float! quorumType: String! privacy: String! strategies: [Strategy!]! validation: Validation! flagged: Boolean!
    scores: [Float!]! scores_total: Float! scores_state: String! scores_updated: Int! votes: Int!
  }
  type Vote { id: String! voter: String! created: Int! proposal: Proposal! choice: Any! reason: String! vp: Float! }
  type Message { mci: Int! id: String! type: String! space: String }
  type Vp { vp: Float vp_state: String }
  type Option { name: String! value: String! }
  type Network { id: String! premium: Boolean! }
`;
