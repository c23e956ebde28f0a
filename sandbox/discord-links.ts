/** The place in the sandbox's chat that a link to Discord stands for. `null` for any other link. */
export function placeInChat(url: string): { channel?: string; path: string } | null {
  const [link, channel, message] = /^https:\/\/discord\.com\/channels\/[^/]+(?:\/(\d+))?(?:\/(\d+))?$/.exec(url) ?? [];
  if (!link) return null;
  return { channel, path: `/${channel ? `?channel=${channel}` : ""}${message ? `#${message}` : ""}` };
}
