// A form changes line ends and cannot hold NUL or bytes, so the input travels as JSON in a hidden field.

const form = document.getElementById("playground");
const { text, exact } = form.elements;
const problem = document.getElementById("file-problem");

exact.value = document.getElementById("examined")?.elements.exact.value ?? "";
text.addEventListener("input", () => (exact.value = JSON.stringify({ text: text.value })));

function upload(file) {
  problem.hidden = file.size <= Number(form.dataset.maxBytes);
  if (!problem.hidden) return;
  const reader = new FileReader();
  reader.addEventListener("load", () => {
    exact.value = JSON.stringify({ base64: reader.result.split(";base64,")[1] ?? "" });
    form.requestSubmit();
  });
  reader.readAsDataURL(new Blob([file]));
}

document.getElementById("file").addEventListener("change", ({ target }) => upload(target.files[0]));
text.addEventListener("drop", (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  upload(event.dataTransfer.files[0]);
});
form.addEventListener("formdata", ({ formData }) => {
  if (exact.value !== "") formData.delete("text");
});
