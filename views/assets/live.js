// Fills in the parts of a page that wait for a target, and keeps the live parts current.

const REFRESH_MS = 2000;

async function fetchPage(url) {
  const response = await fetch(url, { headers: { Accept: "text/html" } });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

for (const part of document.querySelectorAll("[data-load]")) {
  fetchPage(part.dataset.load)
    .then((page) => part.replaceChildren(...page.querySelector("[data-part]").childNodes))
    .catch(() => (part.querySelector("p").textContent = "The service did not answer. Reload to try again."))
    .finally(() => part.removeAttribute("aria-busy"));
}

/** Replacing a part would take away what the reader has focused or selected in it. */
function inUse(part) {
  const selection = getSelection();
  return (
    part.querySelector(":focus-visible") || (!selection.isCollapsed && selection.containsNode(part, true))
  );
}

async function refresh() {
  const page = await fetchPage(location.href);
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    // A page that was empty has a different shape once there is something to show.
    if (!fresh && part.dataset.live === "until-filled") return location.reload();
    if (!fresh || fresh.isEqualNode(part) || inUse(part)) continue;
    const scrolled = [...part.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
    part.replaceWith(fresh);
    fresh.querySelectorAll(".scroll").forEach((box, index) => (box.scrollLeft = scrolled[index] ?? 0));
  }
}

while (document.querySelector("main [data-live]")) {
  await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  if (document.hidden) continue;
  document.getElementById("offline").hidden = await refresh().then(
    () => true,
    () => false,
  );
}
