/** A name's initial, on a colour that the name fixes. */
export function Avatar({ name, bot = false }: { name: string; bot?: boolean }) {
  const hue = [...name].reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 0);
  return (
    <span class={bot ? "avatar bot" : "avatar"} style={{ "--hue": hue }} aria-hidden="true">
      {[...name][0]}
    </span>
  );
}
