/** Safe's web app: the only site that may frame a page, and the only one whose messages a page believes. */
export const SAFE_APP_ORIGIN = "https://app.safe.global";
