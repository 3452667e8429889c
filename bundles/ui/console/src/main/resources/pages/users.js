// The Users page: your own password, and for an admin, everyone's names and roles.

import { get, post } from "./api.js";
import { fill, h } from "./dom.js";
import { button, card, dialog, field, heading, note, options, table, toast } from "./parts.js";
import { currentUser } from "./user.js";
import { capital } from "./words.js";

const ROUTES = "../ferrule-users/";
const ROLES = [
  ["viewer", "Viewer: sees values and settings"],
  ["operator", "Operator: also writes points"],
  ["admin", "Admin: also changes settings, bundles and users"],
];

const secret = (name, autocomplete) => h("input", { type: "password", name, autocomplete });

/** Two fields for a new password, and a function that gives it if they agree. */
function newPassword() {
  const [first, second] = [secret("password", "new-password"), secret("repeat", "new-password")];
  function value() {
    if (first.value !== second.value) throw new Error("the two new passwords differ");
    return first.value;
  }
  return { fields: [field("New password", first, "8 characters or more."), field("New password again", second)], value };
}

/** A dialog that stays open, with the cause, until `send` has succeeded. */
function ask(title, fields, label, send) {
  const problem = h("div");
  async function submit() {
    try {
      await send();
      box.close();
    } catch (error) {
      fill(problem, note("bad", capital(error.message)));
    }
  }
  const box = dialog(title, h(".stack", fields, problem), [button("Cancel", () => box.close()), button(label, submit, "primary")]);
}

/** Any further request would have the browser ask for the login, so none is made. */
const passwordChanged = (root) =>
  fill(root, heading("Users"), note("good", "Your password is changed. Your browser will ask you to log in again."));

function changeOwnPassword(root) {
  const current = secret("current", "current-password");
  const password = newPassword();
  ask("Change your password", [field("Current password", current), password.fields], "Change", async () => {
    await post(`${ROUTES}password.json`, { current: current.value, password: password.value() });
    passwordChanged(root);
  });
}

function addUser(change) {
  const name = h("input", { name: "name", autocomplete: "off", autocapitalize: "none" });
  const role = h("select", { name: "role" }, options(ROLES));
  const password = newPassword();
  ask("Add a user", [field("Name", name), field("Role", role), password.fields], "Add", () =>
    change("add", { name: name.value.trim(), role: role.value, password: password.value() }),
  );
}

function userRow({ name, role }, me, change) {
  function setRole() {
    const choice = h("select", { name: "role" }, options(ROLES, role));
    ask(`Role of ${name}`, field("Role", choice), "Save", () => change("edit", { name, role: choice.value }));
  }
  function setPassword() {
    const password = newPassword();
    ask(`Password of ${name}`, password.fields, "Save", () => change("edit", { name, password: password.value() }));
  }
  const remove = () => ask(`Delete ${name}`, h("p", `${name} can then not log in.`), "Delete", () => change("delete", { name }));
  const other = name !== me.name;
  const ordinary = other && name !== "admin";
  return h(
    "tr",
    h("td", name),
    h("td", role),
    h(
      "td.actions",
      ordinary && button("Role…", setRole, "plain"),
      other && button("Password…", setPassword, "plain"),
      ordinary && button("Delete…", remove, "plain"),
    ),
  );
}

export async function users(root) {
  const me = await currentUser();
  const who = h("p.padded", `You are logged in as ${me.name}, with the role ${me.role}. To log in as someone else, close the browser or open a private window.`);
  if (!me.managed) {
    fill(root, heading("Users"), card("You", null, who), note("idle", "Users and passwords are set in the Karaf or Felix that runs Ferrule."));
    return;
  }
  const everyone = h("div");
  async function list() {
    const rows = (await get(`${ROUTES}list.json`)).users.map((user) => userRow(user, me, change));
    fill(everyone, card("All users", button("Add a user", () => addUser(change), "primary"), table(["Name", "Role", ""], rows)));
  }
  async function change(route, request) {
    await post(`${ROUTES}${route}.json`, request);
    toast(route === "delete" ? "deleted" : "saved");
    await list();
  }
  fill(root, heading("Users"), card("You", button("Change password…", () => changeOwnPassword(root)), who), everyone);
  if (me.role === "admin") await list();
}
