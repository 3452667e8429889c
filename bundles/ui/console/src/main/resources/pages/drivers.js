// The Drivers page: each bundle's version and state, updating one, and going back.

import { get, post } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { uploadButton } from "./files.js";
import { poll } from "./live.js";
import { badge, card, heading, note } from "./parts.js";
import { capital } from "./words.js";

const MOST_JAR = 16 << 20;
const TONES = { running: "good", failed: "bad", stopped: "warn" };

// A message may begin with the name of a file or a bundle, which must keep its small letter.
const sentence = (text) => (/^[a-z]+ /.test(text) ? capital(text) : text);

function row(bundle, problem, goBack) {
  const { name, title, version, state, previous } = bundle;
  const back = h("button.needs-admin", { type: "button", disabled: !goBack, onclick: goBack && (() => goBack(bundle)) }, `Back to ${previous}`);
  return h(
    ".bundle",
    { "data-name": name },
    h(".bundle-name", h("span.subject", title), h("span.dim.code", name)),
    h("span.bundle-version", version),
    h("span", badge(TONES[state] ?? "idle", state)),
    h(".bundle-back", previous && back),
    problem && note(problem.down ? "bad" : "warn", problem.message),
  );
}

function lists({ bundles, problems }, goBack) {
  const problemOf = (bundle) => problems.find((it) => it.bundle === bundle.name);
  const rows = (members) => members.map((it) => row(it, problemOf(it), goBack));
  const group = (name) => bundles.filter((it) => it.group === name);
  const others = group("other");
  const faulty = others.filter((it) => problemOf(it) || it.state !== "running").length;
  return [
    card("Drivers and servers", null, rows(group("driver"))),
    card("Ferrule's other bundles", null, rows(group("ferrule"))),
    h("details.card", h("summary", `Libraries (${others.length})`, faulty > 0 && badge("bad", `${faulty} to check`)), rows(others)),
  ];
}

function outcome({ updated, message, origin, time }) {
  const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });
  return h(
    ".note.outcome",
    { class: updated ? "good" : "bad" },
    h("strong", updated ? "The last update succeeded" : "The last update was not made"),
    message.split("\n").map((line) => h("p", sentence(line))),
    updated && h("p", "Check on ", h("a", { href: "#/overview" }, "Overview"), " that the devices still answer."),
    h("p.dim", `${when}, by ${origin}`),
  );
}

export function drivers(root, fields, signal) {
  const report = h("div", { role: "status" });
  const list = h(".stack");
  let site;
  let busy;
  let refusal;

  function show() {
    upload.control.disabled = Boolean(busy);
    const waiting = busy && note("idle", busy);
    // An earlier success must not stand above a driver that has failed since.
    const last = site?.last?.updated && site.problems.some((it) => it.down) ? null : site?.last;
    patch(report, waiting || (refusal && note(refusal.tone, refusal.text)) || (last && outcome(last)));
    if (site) patch(list, lists(site, busy ? null : goBack));
  }

  async function change(words, route, body) {
    const before = site?.last?.time;
    busy = words;
    refusal = null;
    show();
    scrollTo(0, 0);
    try {
      const last = await post(route, body);
      if (site) site.last = last;
    } catch (error) {
      // An update of the console or its web server ends the request. The next poll has the outcome.
      refusal = error.status < 500
        ? { tone: "bad", text: capital(error.message), before }
        : { tone: "warn", text: `No outcome yet: ${error.message}. If the update was made, it will be shown here.`, before };
    }
    busy = null;
    show();
    refresh();
  }

  const goBack = ({ name, previous }) => change(`Going back to ${name} ${previous}…`, "go-back.json", { name, version: previous });
  const upload = uploadButton("Update from a jar…", ".jar", MOST_JAR, ({ name, base64 }) =>
    change(`Updating from ${name}…`, "update.json", { file: name, base64 }),
  );
  upload.classList.add("primary", "needs-admin");
  const help = "An update starts as soon as you choose the jar. If the new version does not start, or refuses your configuration, the old one is put back.";
  fill(root, heading("Drivers", upload), h("p.dim.needs-admin", help), report, list);

  const refresh = poll(signal, async () => {
    site = await get("drivers.json");
    if (refusal && site.last?.time !== refusal.before) refusal = null;
    show();
  }, 2000);
}
