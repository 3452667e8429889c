// Shows the page that the address names. A page is (root, fields, signal); the signal ends it.

import { addToMap } from "./add-map.js";
import { addDevice } from "./add.js";
import { get } from "./api.js";
import { backup } from "./backup.js";
import { fill, h } from "./dom.js";
import { drivers } from "./drivers.js";
import { edit } from "./form.js";
import { instance } from "./instance.js";
import { log } from "./log.js";
import { manual } from "./manual.js";
import { overview } from "./overview.js";
import { note } from "./parts.js";
import { points } from "./points.js";
import { setup } from "./setup.js";
import { statistics } from "./statistics.js";
import { tableEditor } from "./table.js";
import { traffic } from "./traffic.js";
import { requireRoleFor } from "./user.js";
import { users } from "./users.js";
import { capital } from "./words.js";

const PAGES = new Map(
  Object.entries({
    overview,
    points,
    traffic,
    statistics,
    setup,
    "setup/add": addDevice,
    "setup/map": addToMap,
    "setup/instance": instance,
    "setup/edit": edit,
    "setup/table": tableEditor,
    backup,
    drivers,
    log,
    manual,
    users,
  }),
);

let shown = new AbortController();

async function show() {
  shown.abort();
  shown = new AbortController();
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());

  const [path, query] = location.hash.slice(2).split("?");
  const name = PAGES.has(path) ? path : "overview";
  const [section] = name.split("/");
  document.title = `${capital(section)} · Ferrule`;
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.hash === `#/${section}` ? "page" : null;
    if (tab.ariaCurrent) tab.scrollIntoView({ block: "nearest", inline: "center" });
  }
  const root = h(".page", { class: name.replace("/", "-") });
  fill(document.querySelector("main"), root);
  scrollTo(0, 0);
  try {
    const { signal } = shown;
    await requireRoleFor(name);
    if (!signal.aborted) await PAGES.get(name)(root, Object.fromEntries(new URLSearchParams(query)), signal);
  } catch (error) {
    fill(root, note("bad", capital(error.message)));
  }
}

addEventListener("hashchange", show);
show();
get("version.json").then(
  ({ version, java }) => Object.assign(document.querySelector(".version"), { textContent: version, title: `Ferrule ${version} on Java ${java}` }),
  () => {},
);
