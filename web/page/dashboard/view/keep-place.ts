import { recall, remember } from "../../ui/visit.ts";
import { isFillingIn } from "../live/freshness.tsx";

const LOOK_MS = 50;
/** How long a page must have kept its height to count as filled in. */
const SETTLED_MS = 500;
const READER_MOVES = ["wheel", "touchstart", "pointerdown", "keydown"];

/** After Back or a reload, returns to where the reader was. The browser tries that before the lists have come, and misses. */
export function keepScroll(): void {
  history.scrollRestoration = "manual";
  const top = recall("scroll", 0);
  let [height, steadySince] = [0, 0];
  let timer = top > 0 ? setInterval(look, LOOK_MS) : undefined;

  function stop(): void {
    clearInterval(timer);
    timer = undefined;
  }
  function look(): void {
    const now = document.documentElement.scrollHeight;
    if (now !== height || isFillingIn() || document.querySelector(".skeleton")) {
      [height, steadySince] = [now, performance.now()];
      scrollTo(0, top);
    } else if (performance.now() - steadySince > SETTLED_MS) stop();
  }
  for (const name of READER_MOVES) addEventListener(name, stop, { passive: true });
  addEventListener("pagehide", () => remember("scroll", timer === undefined ? scrollY : top));
}

/** When an update moves or removes what has the focus, gives it to the same thing, its twin, or what stood around it. */
export function keepFocus(): void {
  let path: HTMLElement[] = [];
  addEventListener("focusin", (event) => {
    path = event.composedPath().filter((node) => node instanceof HTMLElement);
  });
  addEventListener("pointerdown", () => {
    path = [];
  });

  new MutationObserver(() => {
    const [lost] = path;
    if (!lost || document.activeElement !== document.body) return;
    const twin = lost instanceof HTMLAnchorElement && [...document.links].find(({ href }) => href === lost.href);
    const heir = (!lost.isConnected && twin) || path.find((node) => node.isConnected);
    if (heir && heir.tabIndex < 0) heir.tabIndex = -1;
    heir?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
