// Files to and from the user's computer.

import { h } from "./dom.js";
import { toast } from "./parts.js";

const MOST_TABLE = 8 << 20;
export const MOST_IMPORT = 8 << 20;

function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`cannot read ${file.name}`));
    reader.readAsDataURL(new Blob([file]));
  });
}

/** A button that asks for a file, and hands over its name and its bytes in base 64. */
export function uploadButton(label, accept, most, take) {
  async function onchange({ target }) {
    const [file] = target.files;
    if (!file) return;
    try {
      if (file.size > most) throw new Error(`${file.name} is larger than ${most >> 20} MiB`);
      const base64 = await base64Of(file);
      // So that the same file, once fixed, can be chosen again.
      target.value = "";
      await take({ name: file.name, base64 });
    } catch (error) {
      target.value = "";
      toast(error.message, "bad");
    }
  }
  return h("label.button", label, h("input.unseen", { type: "file", accept, onchange }));
}

export const tableUpload = (label, take) => uploadButton(label, ".csv,.tsv,.txt", MOST_TABLE, take);

export function save(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
