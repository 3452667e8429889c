// Shows what a change would do, and makes it only if the user agrees to just that.

import { post } from "./api.js";
import { fill, h } from "./dom.js";
import { badge, button, dialog, note, problemList, toast } from "./parts.js";
import { checkUnused, fileOf, isUnchecked } from "./table-check.js";

const TONES = { add: "good", change: "warn", remove: "bad" };

function difference(it, _, all) {
  const title = [badge(TONES[it.action], it.action), " ", it.subject];
  if (it.details.length === 0) return h(".difference.bare", title);
  return h("details.difference", { open: all.length <= 3 }, h("summary", title), h("ul.code", it.details.map((line) => h("li", line))));
}

const collisions = (list) =>
  list.length > 0 &&
  h(
    "ul.problems",
    list.map((it) => h("li.bad", h("span.place", `Collision of ${it.over}`), h("span", h("b", it.subject), `: ${it.message}`))),
  );

/** What is wrong in the tables that nothing uses yet. They can be saved all the same. */
async function unusedTables({ problems }, changes) {
  const unused = changes.filter((it) => it.do === "save-table" && problems.some((each) => isUnchecked(each) && fileOf(each) === it.name));
  const found = new Map();
  for (const table of unused) {
    await checkUnused(table).then((verdict) => found.set(table.name, verdict.problems), () => {});
  }
  return found;
}

/** Resolves to whether the changes were made. */
export async function review(title, changes, extra) {
  let preview = await post("preview.json", { changes });
  const unused = await unusedTables(preview, changes);
  const flaws = [...unused.values()].flat();
  let applied = false;
  let applying = Promise.resolve();
  const body = h(".stack");
  const foot = h(".tools");
  const box = dialog(title, body, foot);

  async function apply() {
    try {
      preview = await post("apply.json", { changes, basis: preview.basis });
    } catch (error) {
      box.close();
      throw error;
    }
    applied = preview.acceptable;
    if (!applied) return draw();
    toast("applied");
    box.close();
  }

  function draw() {
    const ready = preview.acceptable && preview.differences.length > 0;
    fill(
      body,
      !preview.acceptable && note("bad", "This cannot be applied. Nothing has been changed."),
      preview.acceptable && !ready && note("idle", "This would change nothing."),
      collisions(preview.collisions),
      ready && flaws.some((it) => it.severity === "error") && note("warn", "You can save this table, but nothing can use it until its errors are fixed."),
      problemList([...preview.problems.filter((it) => !(isUnchecked(it) && unused.has(fileOf(it)))), ...flaws]),
      extra,
      preview.acceptable && [...preview.differences].sort((a, b) => a.subject.localeCompare(b.subject)).map(difference),
    );
    fill(foot, button(ready ? "Cancel" : "Close", () => box.close()), ready && button("Apply", () => (applying = apply()), "primary"));
  }

  draw();
  await new Promise((resolve) => box.addEventListener("close", resolve));
  await Promise.allSettled([applying]);
  return applied;
}
