import { useEffect, useState } from "preact/hooks";

/** A QR code, dark on light in either theme, since many scanners read no other. Its encoder loads on first use. */
export function QrCode({ text, label }: { text: string; label: string }) {
  const [rows, setRows] = useState<boolean[][]>();
  useEffect(() => {
    void import("uqr").then(({ encode }) => setRows(encode(text, { border: 3 }).data));
  }, [text]);

  if (!rows) return <div class="qr" />;
  const squares = rows.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="qr" viewBox={`0 0 ${rows.length} ${rows.length}`} role="img" aria-label={label}>
      <path d={squares.join("")} />
    </svg>
  );
}
