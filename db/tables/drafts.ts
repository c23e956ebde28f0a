export interface DraftTables {
  drafts: { id: string; guild_id: string; user_id: string; kind: string; body: string; updated_ms: number };
}
