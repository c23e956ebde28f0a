/** The largest request body. A signature that also deploys a smart account takes a few kilobytes. */
export const BODY_LIMIT_KB = 128;

/** Requests a minute from one IP address, which a whole conference hall may share. */
export const PER_MINUTE = { page: 600, next: 600, progress: 6000 };
