/**
 * Makes the whole page a target for dropped files.
 * @param {(file: File, isFolder: boolean) => void} onDrop Gets the first of them.
 */
export function acceptDrops(onDrop) {
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondrop = (event) => {
    document.body.classList.remove("dragging");
    const item = Array.from(event.dataTransfer?.items ?? []).find(({ kind }) => kind === "file");
    const file = item?.getAsFile();
    if (!file) return;
    event.preventDefault();
    onDrop(file, item?.webkitGetAsEntry()?.isDirectory ?? false);
  };
}
