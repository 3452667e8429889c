// The Traffic page: the frames of a port, or of a server with an address of its own, as they pass.

import { get, getSite } from "./api.js";
import { fill, h } from "./dom.js";
import { save } from "./files.js";
import { poll } from "./live.js";
import { button, empty, heading, options, trafficOf } from "./parts.js";
import { duration, gistOf, plural } from "./words.js";

const MOST_KEPT = 10_000;
const MOST_SHOWN = 400;
const DIRECTIONS = [["", "All frames"], ["sent", "Sent"], ["received", "Received"], ["dropped", "Dropped"]];
const CLOCK = new Intl.DateTimeFormat("en-GB", { hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 });

const missedWords = (frame) => `${plural(frame.missed, "frame")} passed unseen`;

const line = (frame) =>
  h(
    ".frame",
    { class: frame.direction },
    frame.missed > 0 && h(".missed", missedWords(frame)),
    h(".time.code", { title: frame.channel }, CLOCK.format(frame.at)),
    h(".gap", frame.gap === null ? "" : `+${duration(frame.gap)}`),
    h(".direction", h("span", frame.direction)),
    h(".meaning", frame.meaning, frame.peer && h("span.dim", ` (${frame.peer})`)),
    h(".hex.code", frame.hex),
  );

/** One line for each frame. It starts with the time, so a device's text never starts a line. */
const asText = (frames) =>
  frames
    .flatMap((frame) => [
      ...(frame.missed > 0 ? [`# ${missedWords(frame)}`] : []),
      [frame.time, frame.direction.padEnd(8), frame.channel, frame.hex, frame.meaning].join("  ").replace(/\p{Cc}/gu, " "),
    ])
    .join("\n") + "\n";

export async function traffic(root, fields, signal) {
  const { instances } = await getSite();
  const ports = instances.filter((it) => it.role === "port" || it.traces);
  if (ports.length === 0) return fill(root, heading("Traffic"), h("section.card", empty("No ports yet. Add one under Setup.")));
  const usual = instances.find((it) => it.role === "device" && it.port)?.port;
  const chosen = ports.find((it) => (fields.pid ? it.pid === fields.pid && it.name === fields.name : !it.traces && it.name === (fields.port ?? usual)));
  if (!chosen && (fields.port || fields.pid)) throw new Error(`${fields.port ?? fields.name} is not running`);
  const { pid, name, traces } = chosen ?? ports[0];
  const optionOf = (it) => (it.traces ? `${it.pid}/${it.name}` : it.name);

  let frames = [];
  let last = null;
  let unshown = [];
  let paused = false;
  const text = h("input", { type: "search", placeholder: "Words or hex", "aria-label": "Filter", oninput: redraw });
  const direction = h("select", { "aria-label": "Direction", onchange: redraw }, options(DIRECTIONS));
  const lines = h(".frames");
  const total = h("span.dim.total");
  const list = h(
    ".list",
    h(".frame.head", h(".time", "Time"), h(".gap", "After"), h(".direction"), h(".meaning", "Meaning"), h(".hex", "Bytes")),
    lines,
  );
  const pause = button("Pause", () => {
    paused = !paused;
    pause.textContent = paused ? "Resume" : "Pause";
    pause.classList.toggle("primary", paused);
    if (!paused) redraw();
  });

  function matches(frame) {
    const sought = text.value.trim().toLowerCase();
    const hex = frame.hex.replaceAll(" ", "").toLowerCase();
    return (
      (!direction.value || frame.direction === direction.value) &&
      (`${frame.meaning} ${frame.channel}`.toLowerCase().includes(sought) || hex.includes(sought.replaceAll(" ", "")))
    );
  }

  function redraw() {
    if (!paused) unshown = [];
    const waiting = new Set(unshown);
    fill(lines, frames.filter((it) => !waiting.has(it) && matches(it)).slice(-MOST_SHOWN).map(line));
    list.scrollTop = list.scrollHeight;
  }

  /** Follows the newest frame, unless the user has scrolled up to read. */
  function showNew() {
    const following = list.scrollHeight - list.scrollTop - list.clientHeight < 40;
    lines.append(...unshown.filter(matches).slice(-MOST_SHOWN).map(line));
    unshown = [];
    while (lines.childElementCount > MOST_SHOWN) lines.firstChild.remove();
    if (following) list.scrollTop = list.scrollHeight;
  }

  function take(frame) {
    const at = Date.parse(frame.time);
    const missed = last ? frame.sequence - last.sequence - 1 : 0;
    // A jump in the sequence numbers after an update of the transport is not missed frames.
    last = { ...frame, at, peer: traces && frame.channel, missed: missed < 1e6 ? missed : 0, gap: last && !missed ? at - last.at : null };
    return last;
  }

  fill(
    root,
    heading(
      ["Traffic", total],
      h(
        "select",
        { "aria-label": "Port", onchange: (e) => (location.hash = trafficOf(ports[e.target.selectedIndex])) },
        options(ports.map((it) => [optionOf(it), `${it.name} (${gistOf(it)})`]), optionOf({ pid, name, traces })),
      ),
      direction,
      text,
      pause,
      button("Clear", () => ((frames = []), (unshown = []), redraw())),
      button("Download", () => save(`${name}-trace.txt`, asText(frames.filter(matches)))),
    ),
    h("section.card.fills", list),
  );

  poll(
    signal,
    async () => {
      const fresh = (await get("trace.json", { ...(traces ? { pid, name } : { port: name }), after: last?.sequence })).map(take);
      frames = frames.concat(fresh).slice(-MOST_KEPT);
      unshown = unshown.concat(fresh).slice(-MOST_KEPT);
      total.textContent = plural(frames.length, "frame");
      if (!paused) showNew();
    },
    400,
  );
}
