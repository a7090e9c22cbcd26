// Remembers the list that a finding was opened from, so that triage can walk it in order while statuses change.

document.addEventListener("click", ({ target }) => {
  if (!target.closest("[data-row] a")) return;
  const paths = [...document.querySelectorAll("[data-row] .title a")].map((link) => link.pathname);
  const list = new URL(location.href);
  list.searchParams.delete("did");
  sessionStorage.trail = JSON.stringify({ list: list.href, paths: [...new Set(paths)] });
});

const trail = document.getElementById("trail");
const { list, paths = [] } = JSON.parse(sessionStorage.trail ?? "{}");
const at = paths.indexOf(location.pathname);

if (trail && at >= 0) {
  const [previous, next] = trail.querySelectorAll("a");
  for (const [link, path] of [
    [previous, paths[at - 1]],
    [next, paths[at + 1]],
  ]) {
    if (path) link.href = path;
    else link.remove();
  }
  trail.querySelector("span").textContent = `${at + 1} of ${paths.length}`;
  trail.hidden = false;
  Object.assign(document.getElementById("back"), { href: list, textContent: "Back to the list" });
}
