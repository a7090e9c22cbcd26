// Copy buttons, filters that apply at once, row selection and the keyboard.

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // Plain HTTP from another machine is no secure context, and has no Clipboard API.
  const area = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: text }));
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  if (!copied) throw new Error("The browser refused to copy.");
}

async function copyFrom(button) {
  let text = button.dataset.copy;
  if (button.href) {
    const response = await fetch(button.href);
    if (!response.ok) throw new Error(response.statusText);
    text = await response.text();
  }
  await copy(text);
}

document.addEventListener("click", async (event) => {
  if (event.target.closest("[data-help]")) document.getElementById("keys").showModal();
  const button = event.target.closest("[data-copy]");
  if (!button) return;
  event.preventDefault();
  const label = (button.dataset.label ??= button.textContent);
  try {
    await copyFrom(button);
  } catch {
    // The text is still to be had, by hand.
    if (button.href) location.assign(button.href);
    else prompt("Copy this:", button.dataset.copy);
    return;
  }
  button.style.minWidth = `${button.offsetWidth}px`;
  button.textContent = document.getElementById("announce").textContent = "Copied";
  setTimeout(() => (button.textContent = label), 1500);
});

const rowBoxes = () => [...document.querySelectorAll("[data-row] input")];

document.addEventListener("change", ({ target }) => {
  if (target.matches("form[data-filters] select")) target.form.requestSubmit();
  if (target.matches("[data-pick-all]")) for (const box of rowBoxes()) box.checked = target.checked;
  const count = document.getElementById("picked");
  if (count) count.textContent = `${rowBoxes().filter((box) => box.checked).length} selected`;
});

// Blank filters would only clutter a URL that people share.
document.querySelector("form[data-filters]")?.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
});

// A checkbox can belong to one form only.
document.querySelector("form[data-with-picked]")?.addEventListener("formdata", ({ formData }) => {
  for (const box of rowBoxes()) if (box.checked) formData.append("ids", box.value);
});

function moveRow(step) {
  const rows = [...document.querySelectorAll("[data-row]")];
  const at = rows.indexOf(document.activeElement.closest("[data-row]"));
  rows[at < 0 ? 0 : at + step]?.querySelector("a").focus();
}

const MOVES = {
  j: () => moveRow(1),
  k: () => moveRow(-1),
  x: () => document.activeElement.closest("[data-row]")?.querySelector("input")?.click(),
};

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Enter" && (event.ctrlKey || event.metaKey)) {
    return target.form?.querySelector("button.primary")?.click();
  }
  const typing = target.matches("textarea, select, input:not([type=checkbox])");
  if (typing && key === "Escape") return target.blur();
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const control = [...document.querySelectorAll("[data-key]")].find(
    (each) => each.dataset.key === key && each.offsetParent,
  );
  if (control?.matches("input, textarea")) control.focus();
  else if (control) control.click();
  else if (Object.hasOwn(MOVES, key)) MOVES[key]();
  else return;
  event.preventDefault();
});
