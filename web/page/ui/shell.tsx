import type { ComponentChildren } from "preact";
import "./tokens.css";
import "./base.css";
import "./components.css";

/** The frame around every page. It names the host, which is how a member tells this Gavel from an imitation. */
export function Shell({ children }: { children: ComponentChildren }) {
  return (
    <div class="shell">
      <header class="masthead">
        <span class="brand">
          <img src={document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href} alt="" width="28" height="28" />
          Gavel
        </span>
        <span class="muted small">{location.host}</span>
      </header>
      <main>{children}</main>
      <footer class="muted small">Gavel never asks for your recovery phrase or private key.</footer>
    </div>
  );
}
