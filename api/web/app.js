// Ties the controls to the server.

import { byId, typed } from "./dom.js";
import { percent, size } from "./labels.js";
import { hideAnalysis, markFormat, showAnalysis, showTotals } from "./report.js";
import { analyse, hasToken, NeedsToken, send, totals, useToken } from "./server.js";
import {
  canDecode,
  curlCommand,
  fromFile,
  fromText,
  resultName,
  takesLevel,
  targetOf,
} from "./source.js";

/**
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./source.js").Operation} Operation
 */

const TYPING_PAUSE_MS = 250;
const EXAMPLE = { name: "FILE", body: new Blob() };

const fileInput = typed("file", HTMLInputElement);
const textInput = typed("text", HTMLTextAreaElement);
const tokenInput = typed("token", HTMLInputElement);
const formatInput = typed("format", HTMLSelectElement);
const levelInput = typed("level", HTMLSelectElement);
const encodeButton = typed("encode", HTMLButtonElement);
const progress = typed("progress", HTMLProgressElement);
const download = typed("download", HTMLAnchorElement);

/** @type {Source | undefined} */
let source;
// Aborting these drops the requests whose answers no longer fit the page.
let analysing = new AbortController();
let coding = new AbortController();

function chosenOptions() {
  return { format: formatInput.value, level: levelInput.value };
}

/** @param {unknown} error */
function showError(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  if (error instanceof NeedsToken) {
    byId("token-form").hidden = false;
    tokenInput.focus();
    showControls();
  }
  progress.value = 0;
  byId("status").textContent = "";
  byId("error").textContent = error instanceof Error ? error.message : `${error}`;
  // Before anyone has tried anything, the token form says all there is to say.
  byId("error").hidden = error instanceof NeedsToken && !hasToken() && !source;
}

/** @param {Operation} [operation] The one that the curl command shows. */
function showControls(operation = source?.format ? "decode" : "encode") {
  const format = formatInput.value;
  const needsToken = hasToken() || !byId("token-form").hidden;
  levelInput.disabled = !takesLevel(format);
  encodeButton.disabled = !source;
  encodeButton.classList.toggle("second", source?.format !== undefined);
  byId("decode").hidden = !source || !canDecode(source, format);
  byId("curl").textContent = curlCommand(source ?? EXAMPLE, operation, chosenOptions(), needsToken);
  markFormat(format);
}

function clearResult() {
  coding.abort();
  coding = new AbortController();
  URL.revokeObjectURL(download.href);
  byId("result").hidden = true;
  byId("error").hidden = true;
  byId("status").textContent = "";
  progress.value = 0;
}

/** @param {number} share */
function showProgress(share) {
  progress.value = share;
}

/**
 * @param {Source | undefined} chosen
 * @param {number} [pauseMs] How long to wait for a newer choice before asking the server.
 */
async function choose(chosen, pauseMs = 0) {
  source = chosen;
  analysing.abort();
  analysing = new AbortController();
  const { signal } = analysing;
  clearResult();
  showControls();
  if (chosen?.text === undefined) hideAnalysis();
  if (!chosen) {
    byId("source").textContent = "Nothing chosen yet.";
    return;
  }
  const name = chosen.text === undefined ? chosen.name : "Text";
  const offer = chosen.format ? ` It is compressed (${chosen.format}): press Decompress.` : "";
  byId("source").textContent = `${name}, ${size(chosen.body.size)}.${offer}`;
  if (chosen.format) return;

  await new Promise((resolve) => setTimeout(resolve, pauseMs));
  // The bar belongs to the analysis only until a button is pressed.
  const idle = coding.signal;
  /** @param {number} share */
  const onProgress = (share) => idle.aborted || showProgress(share);
  const analysis = await analyse(levelInput.value, { body: chosen.body, signal, onProgress });
  signal.throwIfAborted();
  onProgress(0);
  showAnalysis(analysis);
  markFormat(formatInput.value);
}

/** @param {File | undefined} file */
async function chooseFile(file) {
  textInput.value = "";
  await choose(file && (await fromFile(file)));
}

/** @param {Operation} operation */
async function run(operation) {
  if (!source) return;
  const format = formatInput.value;
  const { body } = source;
  const name = resultName(source, operation, format);
  clearResult();
  showControls(operation);
  byId("status").textContent = operation === "encode" ? "Compressing…" : "Decompressing…";
  const call = { body, signal: coding.signal, onProgress: showProgress };
  const result = await send(targetOf(source, operation, chosenOptions()), call);

  const [original, compressed] = operation === "encode" ? [body, result] : [result, body];
  const saving = original.size === 0 ? null : 100 * (1 - compressed.size / original.size);
  progress.value = 1;
  byId("status").textContent =
    `${size(body.size)} became ${size(result.size)}. Space saving: ${percent(saving)}`;
  download.href = URL.createObjectURL(result);
  download.download = name;
  download.textContent = `Download ${name}`;
  byId("result").hidden = false;
  download.focus();
  showTotals(await totals());
}

async function submitToken() {
  useToken(tokenInput.value.trim());
  showTotals(await totals());
  byId("token-form").hidden = true;
  (source ? formatInput : fileInput).focus();
  await choose(source);
}

fileInput.onchange = () => chooseFile(fileInput.files?.[0]).catch(showError);
textInput.oninput = () => {
  fileInput.value = "";
  choose(textInput.value ? fromText(textInput.value) : undefined, TYPING_PAUSE_MS).catch(showError);
};
formatInput.onchange = () => {
  clearResult();
  showControls();
};
levelInput.onchange = () => choose(source).catch(showError);
encodeButton.onclick = () => run("encode").catch(showError);
byId("decode").onclick = () => run("decode").catch(showError);
byId("token-form").onsubmit = (event) => {
  event.preventDefault();
  submitToken().catch(showError);
};

document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  document.body.classList.remove("dragging");
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  const only = new DataTransfer();
  only.items.add(file);
  fileInput.files = only.files;
  chooseFile(file).catch(showError);
};

showControls();
totals().then(showTotals, showError);
