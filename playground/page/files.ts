import { byId } from "./elements.js";

/** Calls `onFile` for a file that is chosen, or dropped anywhere on the page. */
export function connectFiles(onFile: (file: File) => void): void {
  const chooser = byId<HTMLInputElement>("file");
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    // Otherwise choosing the same file again, after editing it, is no change.
    chooser.value = "";
    if (file) onFile(file);
  });

  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    const file = event.type === "drop" ? event.dataTransfer.files[0] : undefined;
    if (file) onFile(file);
  };
  // Captured, or an editor would paste the file's text.
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { capture: true });
}
