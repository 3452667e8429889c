// The Overview page: the state of the whole site, what is wrong with it, and its diagram.

import { get, link } from "./api.js";
import { diagram } from "./diagram.js";
import { h, patch } from "./dom.js";
import { poll } from "./live.js";
import { card, pageOf, problemList, stateBadge } from "./parts.js";
import { ROLES, capital, conditionOf, count } from "./words.js";

const MOST_TROUBLES = 50;

const isUnwell = (instance) => ["bad", "warn"].includes(conditionOf(instance).tone);

function tile(title, well, all, word, href) {
  return h(
    "a.tile",
    { href, class: well < all ? "warn" : all && "good" },
    h("span.label", `${title} ${word}`),
    h("span.figure", count(well), h("small", ` of ${count(all)}`)),
  );
}

function tiles(site) {
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const enabled = site.instances.filter((it) => it.state !== "disabled");
  const off = new Set(site.instances.filter((it) => it.role === "device" && it.state === "disabled").map((it) => it.name));
  const qualities = Object.entries(site.qualities).flatMap(([device, counts]) => (off.has(device) ? [] : [counts]));
  const good = sum(qualities.map((device) => device.good ?? 0));
  const all = sum(qualities.flatMap(Object.values));
  return h(
    ".tiles",
    tile("Points", good, all, "good", link("points", { quality: good < all && "not-good" })),
    Object.entries(ROLES).map(([role, title]) => {
      const members = enabled.filter((it) => it.role === role);
      const well = members.filter((it) => !isUnwell(it)).length;
      return tile(title, well, members.length, "in order", link("statistics"));
    }),
  );
}

/** Whether the instance's fault is caused by this port. It is then shown once, under the port. */
const follows = (user, port) =>
  user.standing === "running" && port.role === "port" && port.state === "down" && user.port === port.name;

function trouble(instance, followers) {
  const port = instance.role === "port" ? instance.name : instance.port;
  const errors = instance.problems.filter((problem) => problem.severity === "error");
  return h(
    ".trouble",
    h(".who", h("a", { href: pageOf(instance) }, h("span.dim", instance.role, " "), instance.name), stateBadge(instance)),
    h(
      ".why",
      instance.standing === "last-good" &&
        h("p", "Its latest change was refused. The last good configuration is still running."),
      !(errors.length && instance.standing === "refused") && instance.detail && h("p", capital(instance.detail)),
      problemList(errors.slice(0, 5)),
      followers.length > 0 && h("p.dim", `That also stops ${followers.map((it) => it.name).join(", ")}.`),
    ),
    h(
      ".tools",
      port && h("a.button", { href: link("traffic", { port }) }, "Traffic"),
      h("a.button", { href: link("setup/edit", { pid: instance.pid, name: instance.name }) }, "Edit"),
    ),
  );
}

function troubles(site) {
  const all = site.instances.filter(isUnwell);
  const faulty = all.filter((it) => !all.some((port) => follows(it, port)));
  if (faulty.length + site.problems.length === 0) return h("section", { hidden: true });
  return card(
    "Needs attention",
    faulty.length > MOST_TROUBLES && `The first ${MOST_TROUBLES} of ${faulty.length}`,
    problemList(site.problems),
    faulty.slice(0, MOST_TROUBLES).map((it) => trouble(it, all.filter((user) => follows(user, it)))),
  );
}

const welcome = () =>
  h(
    "section.card.welcome",
    h("h1", "Nothing is configured yet"),
    h("p", "Connect a device, check its values, and choose where to serve them."),
    h(
      ".tools",
      h("a.button.primary", { href: link("setup/add") }, "Add a device"),
      h("a.button", { href: link("backup") }, "Import a configuration"),
    ),
  );

export function overview(root, fields, signal) {
  let frames = new Map();
  poll(signal, async () => {
    const site = await get("overview.json");
    const ports = site.instances.filter((it) => it.role === "port");
    const now = new Map(ports.map((port) => [port.name, port.figures.received]));
    const busy = (port) => now.get(port) > frames.get(port);
    const configured = site.instances.length > 0;
    patch(root, configured && tiles(site), troubles(site), configured ? diagram(site, busy) : welcome());
    frames = now;
  });
}
