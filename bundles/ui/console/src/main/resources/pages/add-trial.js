// Reads a device that is not saved. The gateway ends the trial soon after this page stops asking.

import { post, url } from "./api.js";
import { poll } from "./live.js";

export function openTrial(signal) {
  let id;
  let setup;
  let listener = () => {};
  let queue = Promise.resolve();

  /** Requests go one at a time. An answer about an earlier setup is dropped. */
  function inTurn(request) {
    const mine = setup;
    const result = queue.then(async () => {
      if (!mine || mine !== setup) return undefined;
      const state = await request();
      id = state.id;
      if (mine !== setup) return undefined;
      listener(state);
      return state;
    });
    queue = result.catch(() => {});
    return result;
  }

  const start = () => post("trial-start.json", { id, ...setup });

  const act = (action, fields) =>
    inTurn(async () => {
      if (!id) return start();
      try {
        return await post("trial.json", { id, do: action, ...fields });
      } catch (error) {
        if (error.status === 404) return start();
        throw error;
      }
    });

  /** The listener gets each new state, and nothing while there is none. */
  function run(wanted, watcher) {
    setup = wanted;
    listener = watcher;
    listener(undefined);
    return inTurn(async () => {
      try {
        return await start();
      } catch (error) {
        // The gateway may still run the earlier setup, whose values must not be shown for this one.
        abandon();
        throw error;
      }
    });
  }

  /** It is sent also while the page is being unloaded. */
  function abandon() {
    if (!id) return undefined;
    const body = JSON.stringify({ id, do: "close" });
    id = undefined;
    return fetch(url("trial.json"), { method: "POST", headers: { "Content-Type": "application/json" }, body, keepalive: true }).catch(() => {});
  }

  function close() {
    setup = undefined;
    return (queue = queue.then(abandon));
  }

  poll(signal, () => act("read"), 700);
  addEventListener("pagehide", abandon, { signal });
  signal.addEventListener("abort", close);
  return { run, act, close, id: () => id };
}
