// A point's last values as a line, with a gap wherever it was not good.

import { h } from "./dom.js";

const SAMPLES = 60;
const HEIGHT = 20;

export function trend(values) {
  const known = values.filter((value) => value !== null);
  const least = Math.min(...known);
  const span = Math.max(...known) - least;
  const step = SAMPLES / Math.max(values.length - 1, 3);
  const d = values
    .map((value, i) => {
      if (value === null) return "";
      const x = (SAMPLES - (values.length - 1 - i) * step).toFixed(1);
      const y = (HEIGHT - 2 - (span ? (value - least) / span : 0.5) * (HEIGHT - 4)).toFixed(1);
      return (values[i - 1] ?? null) === null ? `M${x} ${y}h0` : `L${x} ${y}`;
    })
    .join("");
  return h(
    "svg.trend",
    { viewBox: `0 0 ${SAMPLES} ${HEIGHT}`, preserveAspectRatio: "none", class: !span && "level" },
    h("path", { d }),
  );
}
