/** The largest request body. A signature that also deploys a smart account takes a few kilobytes. */
export const BODY_LIMIT_KB = 128;

/** Requests a minute from one IP address, which a whole conference hall may share. */
export const PER_MINUTE = { page: 600, next: 600, progress: 6000, read: 1200, csv: 30, post: 60 };

/** The items in one page of a list. */
export const PAGE_SIZE = { usual: 50, most: 200 };
