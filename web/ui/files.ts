// Files to and from the user's computer.
import { h } from "./dom";
import { attempt } from "./notices";

export function saveFile(name: string, content: Blob): void {
  // As plain bytes, so that the browser adds no ending of its own.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name.replace(/[\\/:*?"<>|]/g, "_") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Opens the file chooser. Nothing is called if the user cancels it. */
export function chooseFiles(use: (files: File[]) => unknown, multiple = true): void {
  const input: HTMLInputElement = h("input", {
    type: "file",
    multiple,
    onchange: () => attempt(() => use([...(input.files ?? [])])),
  });
  input.click();
}

export function chooseFile(use: (file: File) => unknown): void {
  chooseFiles(([file]) => file && use(file), false);
}

/** The element has the class `dropping` while files are held over it. */
export function acceptDrops(element: HTMLElement, use: (files: File[]) => unknown): void {
  element.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    element.classList.add("dropping");
  });
  element.addEventListener("dragleave", () => element.classList.remove("dropping"));
  element.addEventListener("drop", (event) => {
    element.classList.remove("dropping");
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    void attempt(() => use(files));
  });
}
