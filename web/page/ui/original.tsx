/** A text just as its author wrote it, for wherever a page shortens or formats it. */
export function Original({ text, label }: { text: string; label: string }) {
  return (
    <details>
      <summary>{label}</summary>
      <div class="original">{text}</div>
    </details>
  );
}
