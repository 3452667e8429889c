// A device's read plan, and trying its requests one after another.

import { post } from "./api.js";
import { h, patch } from "./dom.js";
import { badge, button, card, table } from "./parts.js";
import { duration, plural } from "./words.js";

const NAMED_POINTS = 4;

function trialOf(trial) {
  if (!trial) return "";
  if (trial.pending) return badge("idle", "trying");
  return trial.failure ? [badge("bad", "failed"), ` ${trial.failure}`] : [badge("good", "ok"), ` in ${duration(trial.took)}`];
}

export function readPlan(device, signal) {
  const element = h("div", { hidden: true });
  let reads = [];
  let trials = [];
  let trying = false;

  async function tryAll() {
    if (trying) return;
    trying = true;
    const mine = (trials = []);
    try {
      for (let index = 0; index < reads.length && mine === trials && !signal.aborted; index++) {
        mine[index] = { pending: true };
        draw();
        mine[index] = await post("try.json", { ...device, index }).catch((error) => ({ failure: error.message }));
      }
    } finally {
      trying = false;
      draw();
    }
  }

  function draw() {
    element.hidden = reads.length === 0;
    const total = reads.reduce((sum, read) => sum + read.wireTime, 0);
    const rows = reads.map(({ request, points, interval, wireTime }, i) =>
      h(
        "tr",
        h("td.code", request),
        h(
          "td.wraps",
          { title: points.join("\n") },
          points.slice(0, NAMED_POINTS).join(", "),
          points.length > NAMED_POINTS && h("span.dim", ` and ${points.length - NAMED_POINTS} more`),
        ),
        h("td.number", interval === null ? "on demand" : duration(interval)),
        h("td.number", wireTime ? duration(wireTime) : "–"),
        h("td.wraps.trial", trialOf(trials[i])),
      ),
    );
    const summary = plural(reads.length, "request") + (total ? `, ${duration(total)} on the wire` : "");
    patch(
      element,
      card(["Read plan", h("span.dim.total", summary)], button("Try", tryAll, "needs-operator"), table(["Request", "Points", "Every#", "Wire time#", "Result"], rows)),
    );
  }

  function show(latest) {
    if (JSON.stringify(latest) !== JSON.stringify(reads)) trials = [];
    reads = latest;
    draw();
  }

  return { element, show };
}
