// Keeps a page up to date for as long as it is shown, and shows a warning when it cannot.

const failures = new Map();

function announce() {
  const banner = document.getElementById("outage");
  const [first] = failures.values();
  banner.hidden = !first;
  banner.textContent = first ? `Not live since ${first.since}: ${first.cause}. Trying again.` : "";
  document.body.classList.toggle("outdated", Boolean(first));
}

/** Calls `update` until `signal` aborts, never twice at once. The result makes the next call early. */
export function poll(signal, update, interval = 1000) {
  let timer;
  let busy = false;
  let wanted = false;

  async function run() {
    clearTimeout(timer);
    wanted = busy;
    if (busy || signal.aborted || document.hidden) return;
    busy = true;
    try {
      await update();
      failures.delete(run);
    } catch (error) {
      const since = failures.get(run)?.since ?? new Date().toLocaleTimeString();
      if (!signal.aborted) failures.set(run, { since, cause: error.message });
    }
    busy = false;
    announce();
    timer = setTimeout(run, wanted ? 0 : interval);
  }

  document.addEventListener("visibilitychange", run, { signal });
  signal.addEventListener("abort", () => {
    failures.delete(run);
    announce();
  });
  run();
  return run;
}
