import { z } from "zod";

export type SettingNote = {
  /** One short sentence. */
  about: string;
  /** What holds when it is left out, where that is more than nothing and is not the schema's `prefault`. */
  unset?: string;
  /** The page of the manual that says more, with any anchor. */
  page?: string;
};

/** Every setting registers its note here. `npm run docs` makes docs/settings.md and .env.example from them. */
export const notes = z.registry<SettingNote>();
