import type { ComponentChildren } from "preact";
import { compact } from "../site.ts";
import type { Ink } from "./bar.tsx";

const DAY = 86_400;
const ROUND = [1, 2, 3, 4, 5, 6, 8, 10];

/** The round number at which a scale for `most` ends. */
export function scaleTop(most: number): number {
  if (!(most > 0)) return 1;
  const unit = 10 ** Math.floor(Math.log10(most));
  return unit * (ROUND.find((step) => step * unit >= most) ?? 10);
}

interface Frame {
  /** What the picture shows, for those who cannot see it. */
  label: string;
  top: number;
  format?: (value: number) => string;
  ends: [string, string];
  children: ComponentChildren;
}

/** A chart's scale and grid. Its words are HTML, so that they keep their size on a phone. */
export function Chart({ label, top, format = compact, ends, children }: Frame) {
  return (
    <div class="chart" role="img" aria-label={label}>
      <div class="chart-scale">
        {[top, top / 2, 0].map((value) => (
          <span key={value}>{format(value)}</span>
        ))}
      </div>
      <div class="chart-plot">{children}</div>
      <div class="chart-ends">
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </div>
    </div>
  );
}

interface Steps {
  label: string;
  /** Each has its points as a time and a value, oldest first. */
  lines: { ink: Ink; points: [number, number][] }[];
  /** The times at the chart's edges, and the time up to which the lines run. */
  from: number;
  to: number;
  until?: number;
  /** Drawn as a dashed line. */
  goal?: number;
}

function dateWords(time: number, span: number): string {
  const date = new Date(time * 1000);
  if (Number.isNaN(date.getTime())) return "The far future";
  const detail = span > 10 * DAY ? ({ year: "numeric" } as const) : ({ hour: "numeric", minute: "2-digit" } as const);
  return date.toLocaleString(undefined, { month: "short", day: "numeric", ...detail });
}

/** Values that hold until they next change. */
export function StepChart({ label, lines, from, to, until = to, goal }: Steps) {
  const top = scaleTop(Math.max(goal ?? 0, ...lines.flatMap(({ points }) => points.map(([, value]) => value))));
  const x = (time: number) => Math.max(0, Math.min(100, ((time - from) / Math.max(1, to - from)) * 100));
  const y = (value: number) => 100 - (value / top) * 100;
  return (
    <Chart label={label} top={top} ends={[dateWords(from, to - from), dateWords(to, to - from)]}>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        {goal !== undefined && <path class="chart-goal" d={`M0 ${y(goal)}H100`} />}
        {lines.map(({ ink, points }, index) => {
          const steps = points.map(([time, value], at) => (at ? `H${x(time)}V${y(value)}` : `M${x(time)} ${y(value)}`));
          const line = `${steps.join("")}H${x(Math.max(until, points[points.length - 1]?.[0] ?? 0))}`;
          return (
            <g key={index} class={`key-${ink}`}>
              <path class="chart-area" d={`${line}V100H${x(points[0]?.[0] ?? from)}Z`} />
              <path class="chart-line" d={line} />
            </g>
          );
        })}
      </svg>
    </Chart>
  );
}
