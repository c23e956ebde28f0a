const ERRORS = {
  unauthorized: [401, 0, "401: Unauthorized"],
  notFound: [404, 0, "404: Not Found"],
  unknownChannel: [404, 10003, "Unknown Channel"],
  unknownGuild: [404, 10004, "Unknown Guild"],
  unknownMember: [404, 10007, "Unknown Member"],
  unknownMessage: [404, 10008, "Unknown Message"],
  unknownRole: [404, 10011, "Unknown Role"],
  unknownUser: [404, 10013, "Unknown User"],
  unknownWebhook: [404, 10015, "Unknown Webhook"],
  unknownInteraction: [404, 10062, "Unknown interaction"],
  unknownCommandPermissions: [404, 10066, "Unknown application command permissions"],
  tooLarge: [413, 40005, "Request entity too large"],
  alreadyCrossposted: [400, 40033, "This message has already been crossposted."],
  alreadyAcknowledged: [400, 40060, "Interaction has already been acknowledged."],
  tagRequired: [400, 40067, "A tag is required to create a forum post in this channel"],
  missingAccess: [403, 50001, "Missing Access"],
  notTheAuthor: [403, 50005, "Cannot edit a message authored by another user"],
  emptyMessage: [400, 50006, "Cannot send an empty message"],
  dmsClosed: [403, 50007, "Cannot send messages to this user"],
  notATextChannel: [400, 50008, "Cannot send messages in a non-text channel"],
  missingPermissions: [403, 50013, "Missing Permissions"],
  wrongChannelType: [400, 50024, "Cannot execute action on this channel type"],
  invalidWebhookToken: [401, 50027, "Invalid Webhook Token"],
  invalidForm: [400, 50035, "Invalid Form Body"],
  threadArchived: [400, 50083, "Thread is archived"],
  invalidJson: [400, 50109, "The request body contains invalid JSON."],
  noMutualGuilds: [403, 50278, "Cannot send messages to this user due to having no mutual guilds"],
  replyNeedsHistory: [403, 160002, "Cannot reply without permission to read message history"],
  threadExists: [400, 160004, "A thread has already been created for this message"],
  threadLocked: [403, 160005, "Thread is locked"],
} as const;

/** A refusal with the status and body that Discord gives it. */
export class ApiError extends Error {
  override name = "ApiError";
  readonly status: number;
  readonly body: { code: number; message: string; errors?: object };

  constructor(kind: keyof typeof ERRORS, errors?: object) {
    const [status, code, message] = ERRORS[kind];
    super(message);
    this.status = status;
    this.body = { code, message, errors };
  }
}

/** Throws the named error. An expression, so that it can follow `??`. */
export function refuse(kind: keyof typeof ERRORS): never {
  throw new ApiError(kind);
}

interface FieldError {
  path: readonly PropertyKey[];
  code: string;
  message: string;
}

/** Error 50035, whose `errors` mirrors the request's shape and ends in `_errors` lists. */
export function invalidForm(...fields: FieldError[]): ApiError {
  type Tree = Record<PropertyKey, unknown> & { _errors?: object[] };
  const root: Tree = {};
  for (const { path, code, message } of fields) {
    let node = root;
    for (const key of path) {
      node[key] ??= {};
      node = node[key] as Tree;
    }
    node._errors = [...(node._errors ?? []), { code, message }];
  }
  return new ApiError("invalidForm", root);
}
