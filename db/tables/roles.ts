export type RoleTables = Record<never, never>;
