import { type ComponentChildren, render } from "preact";
import "./tokens.css";
import "./base.css";
import "./components.css";

interface Props {
  /** Where the name leads. A signing page leads nowhere. */
  home?: string;
  footer?: ComponentChildren;
  children: ComponentChildren;
}

/** Draws a page in place of the text that the server leaves for when this script does not run. */
export function mount(page: ComponentChildren): void {
  render(page, document.body.appendChild(document.createElement("div")));
  document.getElementById("fallback")?.remove();
}

/** The frame around every page. It names the host, which is how a member tells this Gavel from an imitation. */
export function Shell({ home, footer, children }: Props) {
  const Brand = home ? "a" : "span";
  return (
    <div class="shell">
      <header class="masthead">
        <Brand class="brand" href={home}>
          <img src={document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href} alt="" width="28" height="28" />
          Gavel
        </Brand>
        <span class="muted small">{location.host}</span>
      </header>
      <main>{children}</main>
      <footer class="muted small">
        <p>Gavel never asks for your recovery phrase or private key.</p>
        {footer}
      </footer>
    </div>
  );
}
