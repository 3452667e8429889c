// The Overview page: the state of the whole site, what is wrong with it, and its diagram.

import { getSite, link } from "./api.js";
import { diagram } from "./diagram.js";
import { fill, h, patch } from "./dom.js";
import { poll } from "./live.js";
import { card, folded, isFound, isUnwell, pageOf, problemList, qualityBadge, searchBox, stateBadge, trafficOf } from "./parts.js";
import { ROLES, capital, count, plural, someOf } from "./words.js";

const SEARCH_ABOVE = 30;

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

/** Whether a port's warning only repeats the trouble of a device on it, which is then shown alone. */
const repeats = (port) => port.role === "port" && port.standing === "running" && port.state === "warning" && /^device [^;]*$/.test(port.detail);

function faultyPoints({ name, role }, site) {
  if (role !== "device" || !Object.hasOwn(site.faults, name)) return null;
  const { fault = 0, stale = 0 } = site.qualities[name];
  const line = (it) => h("p", qualityBadge(it.quality), " ", h("a", { href: link("points", { device: name, quality: "not-good", point: it.name }) }, it.name), h("span.dim", ` ${it.reason}`));
  const all = fault + stale > site.faults[name].length && h("a", { href: link("points", { device: name, quality: "not-good" }) }, `All ${plural(fault + stale, "point")} that are not good`);
  return h(".faulty-points", site.faults[name].map(line), all);
}

function trouble(instance, followers, site) {
  const errors = instance.problems.filter((problem) => problem.severity === "error");
  return h(
    ".trouble",
    h(".who", h("a", { href: pageOf(instance) }, h("span.dim", instance.role, " "), instance.name), stateBadge(instance)),
    h(
      ".why",
      instance.standing === "last-good" &&
        h("p", "Its latest change was refused. The last good configuration is still running."),
      !(errors.length && instance.standing === "refused") && instance.detail && h("p", capital(instance.detail)),
      faultyPoints(instance, site),
      problemList(errors.slice(0, 5)),
      followers.length > 0 && h("p.dim", `That also stops ${someOf(followers.map((it) => it.name))}.`),
    ),
    h(
      ".tools",
      trafficOf(instance) && h("a.button", { href: trafficOf(instance) }, "Traffic"),
      h("a.button", { href: link("setup/edit", { pid: instance.pid, name: instance.name }) }, "Edit"),
    ),
  );
}

function troubles(site, redraw) {
  const all = site.instances.filter((it) => isUnwell(it) && !repeats(it));
  const faulty = all.filter((it) => !all.some((port) => follows(it, port)));
  if (faulty.length + site.problems.length === 0) return h("section", { hidden: true });
  const { shown, toggle } = folded("troubles", faulty, redraw);
  return card(
    "Needs attention",
    toggle,
    problemList(site.problems),
    shown.map((it) => trouble(it, all.filter((user) => follows(user, it)), site)),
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
  const [top, bottom] = [h(".stack"), h(".stack")];
  const search = searchBox("Find a device, port or server", () => hurry());
  search.hidden = true;
  fill(root, top, search, bottom);
  const hurry = poll(signal, async () => {
    const site = await getSite();
    const ports = site.instances.filter((it) => it.role === "port");
    const now = new Map(ports.map((port) => [port.name, port.figures.received]));
    const busy = (port) => now.get(port) > frames.get(port);
    const configured = site.instances.length > 0;
    search.hidden = site.instances.length <= SEARCH_ABOVE && !search.value;
    patch(top, configured && tiles(site), troubles(site, hurry));
    patch(bottom, configured ? diagram(site, { busy, redraw: hurry, found: (it) => isFound(search, it) }) : welcome());
    frames = now;
  });
}
