/** One line of the doctor's report. Unless all is well, its text ends in the remedy. */
export interface Finding {
  /** Gavel runs with a warning, but not as it should with a failure. */
  level: "ok" | "warn" | "FAIL";
  topic: string;
  text: string;
}

export function findingsOn(topic: string) {
  const at = (level: Finding["level"]) => (text: string) => ({ level, topic, text });
  return { ok: at("ok"), warn: at("warn"), fail: at("FAIL") };
}
