const PATHS = {
  info: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18Zm0-5v-4.5M12 8h.01",
  success: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18Zm-3.5-8.7 2.4 2.4 4.6-5",
  warning: "M12 4 2.8 20h18.4L12 4Zm0 6.5v4m0 2.7h.01",
  danger: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18ZM9 9l6 6m0-6-6 6",
  waiting: "M21 12a9 9 0 1 1-9-9",
  wallet: "M4 7v10a2 2 0 0 0 2 2h14V9H6a2 2 0 1 1 0-4h11v4m-1 5h.01",
  person: "M12 12a4 4 0 1 0 0-8 4 4 0 0 0 0 8Zm-7 8c1-3 3.5-4.5 7-4.5s6 1.5 7 4.5",
  download: "M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 19h14",
  image: "M4 5h16v14H4V5Zm0 11 5-5 4 4 2-2 5 5M15.5 9h.01",
  in: "M17 7 7 17m0-8v8h8",
  out: "M7 17 17 7M9 7h8v8",
  up: "m6 15 6-6 6 6",
  down: "m6 9 6 6 6-6",
  more: "M12 6v12M6 12h12",
  less: "M6 12h12",
  remove: "M7 7l10 10m0-10L7 17",
  external: "M8 16 17 7M9 7h8v8",
};

export type IconName = keyof typeof PATHS;

/** A decoration in the colour and size of the text beside it. It never carries a meaning alone. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
