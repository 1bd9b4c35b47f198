import { byId } from "./dom.js";
import { size } from "./labels.js";

// Quicker work shows no bar, so that the page does not jump at every keystroke.
const QUIET_MS = 300;

// Runs one request at a time, with a labelled bar and a button that cancels it.
export class Task {
  #box;
  #label;
  #bar;
  #heir;
  #controller = new AbortController();

  /**
   * @param {string} id Of an element that holds a label, a progress bar and a button.
   * @param {string} heirId Of the control that gets the focus if the button goes while it has it.
   * @param {() => void} onCancel
   */
  constructor(id, heirId, onCancel) {
    this.#heir = byId(heirId);
    this.#box = byId(id);
    const [label, bar, button] = /** @type {Iterable<HTMLElement>} */ (this.#box.children);
    this.#label = label;
    this.#bar = bar;
    button.onclick = () => {
      this.stop();
      onCancel();
    };
  }

  // What is under way then fails with an AbortError, even if its answer has already come.
  stop() {
    this.#controller.abort();
    this.#hide();
  }

  /**
   * @template T
   * @param {string} activity Such as "Compressing".
   * @param {(call: import("./server.js").Call) => Promise<T>} work
   */
  async run(activity, work) {
    this.stop();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    const timer = setTimeout(() => {
      if (!signal.aborted) this.#box.hidden = false;
    }, QUIET_MS);
    this.#showWaiting(activity);
    try {
      return await work({ signal, onProgress: (progress) => this.#show(activity, progress) });
    } finally {
      clearTimeout(timer);
      signal.throwIfAborted();
      this.#hide();
    }
  }

  #hide() {
    if (this.#box.contains(document.activeElement)) this.#heir.focus();
    this.#box.hidden = true;
  }

  /** @param {string} activity */
  #showWaiting(activity) {
    this.#label.textContent = `${activity}…`;
    this.#bar.removeAttribute("value");
  }

  /**
   * @param {string} activity
   * @param {import("./server.js").Progress} progress
   */
  #show(activity, { direction, loaded, total }) {
    if (loaded >= total) return this.#showWaiting(activity);
    this.#label.textContent = `${activity}: ${size(loaded)} of ${size(total)} ${direction}`;
    this.#bar.setAttribute("value", `${loaded / total}`);
  }
}
