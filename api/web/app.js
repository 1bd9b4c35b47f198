// Ties the controls to the server. All that the page shows belongs to `source`, the one input that
// it would send.

import { offerSearch, showArchives } from "./archives.js";
import { byId, typed } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { Failure, FileChanged, isCancellation, Undecodable } from "./failures.js";
import { savingInWords, size } from "./labels.js";
import {
  analysisLevels,
  chosenOptions,
  fitOptionsTo,
  offerDictionaries,
  offerOptions,
} from "./options.js";
import { hideAnalysis, markFormat, outdateAnalysis, showAnalysis, showTotals } from "./report.js";
import { analyse, convert, dictionaryNames, hasToken, totals, useToken } from "./server.js";
import {
  curlCommand,
  describe,
  formatToDecode,
  fromFile,
  fromText,
  resultName,
  targetOf,
} from "./source.js";
import { Task } from "./task.js";

/**
 * @typedef {import("./source.js").Source} Source
 * @typedef {import("./source.js").Operation} Operation
 */

const TYPING_PAUSE_MS = 250;
const EXAMPLE = { name: "FILE", body: new Blob() };

const fileInput = typed("file", HTMLInputElement);
const textInput = typed("text", HTMLTextAreaElement);
const tokenInput = typed("token", HTMLInputElement);
const tokenForm = typed("token-form", HTMLFormElement);
const encodeButton = typed("encode", HTMLButtonElement);
const decodeButton = byId("decode");
const download = typed("download", HTMLAnchorElement);
const status = byId("status");
const errorLine = byId("error");

const analysing = new Task("analysing", "format", hideAnalysis);
const coding = new Task("coding", "encode", () => {
  status.textContent = "Cancelled.";
});

/** @type {Source | undefined} */
let source;
// The levels of the analysis that is shown, or under way, as JSON.
let analysedLevels = "";

/**
 * Puts the message beside its cause, and in view.
 * @param {unknown} error
 * @param {string} [startedAt] The element where the failed work began.
 */
function showError(error, startedAt = "source") {
  if (isCancellation(error)) return;
  if (error instanceof FileChanged) choose(undefined);
  const culprit = error instanceof Failure ? error.culprit : "request";
  if (culprit === "token") askForToken();
  byId({ token: "token-row", input: "source", request: startedAt }[culprit]).after(errorLine);
  errorLine.textContent = error instanceof Error ? error.message : `${error}`;
  const interruptsTyping = !errorLine.hidden && document.activeElement === textInput;
  errorLine.hidden = false;
  if (!interruptsTyping) errorLine.scrollIntoView({ block: "nearest" });
}

function askForToken() {
  tokenForm.hidden = false;
  showControls();
}

function seemsCompressed() {
  return Boolean(source?.format ?? source?.guess);
}

/** @param {Operation} [operation] The one that the curl command shows. */
function showControls(operation = seemsCompressed() ? "decode" : "encode") {
  const options = chosenOptions();
  const decodable = source && formatToDecode(source, options.format);
  encodeButton.disabled = !source;
  const [first, second] = seemsCompressed()
    ? [decodeButton, encodeButton]
    : [encodeButton, decodeButton];
  if (first.nextElementSibling !== second) first.after(second);
  first.classList.remove("second");
  second.classList.add("second");
  decodeButton.hidden = !decodable;
  decodeButton.textContent = source?.format ? "Decompress" : `Decompress as ${decodable}`;
  const needsToken = hasToken() || !tokenForm.hidden;
  byId("curl").textContent = curlCommand(source ?? EXAMPLE, operation, options, needsToken);
  markFormat(options.format);
}

function clearResult() {
  coding.stop();
  URL.revokeObjectURL(download.href);
  byId("result").hidden = true;
  // A complaint about the token holds for any input.
  if (tokenForm.hidden || !tokenForm.contains(errorLine)) errorLine.hidden = true;
  status.textContent = "";
}

/** @param {number} [pauseMs] How long to wait for a newer input before asking the server. */
async function updateAnalysis(pauseMs = 0) {
  const levels = analysisLevels();
  analysedLevels = JSON.stringify(levels);
  analysing.stop();
  if (!source || source.format || source.body.size === 0) return hideAnalysis();
  const { body } = source;
  outdateAnalysis();
  try {
    const analysis = await analysing.run("Analysing", async (call) => {
      await new Promise((resolve) => setTimeout(resolve, pauseMs));
      return analyse(body, levels, call);
    });
    showAnalysis(analysis, levels.level);
    markFormat(chosenOptions().format);
  } catch (error) {
    if (error instanceof Failure) hideAnalysis();
    showError(error);
  }
}

// Only a zstd file can need a dictionary without naming it.
async function updateDictionaries() {
  const asker = source;
  offerDictionaries([]);
  if (source?.format !== "zstd") return;
  const names = await dictionaryNames();
  if (source === asker) offerDictionaries(names);
}

/** @param {Source | undefined} chosen */
function choose(chosen) {
  const goesOnTyping = source?.text !== undefined && chosen?.text !== undefined;
  if (!goesOnTyping) hideAnalysis();
  source = chosen;
  byId("source").textContent = source ? describe(source) : "Nothing chosen yet.";
  clearResult();
  updateDictionaries().catch(showError);
  showControls();
  updateAnalysis(source?.text ? TYPING_PAUSE_MS : 0);
}

function chooseText() {
  choose(textInput.value ? fromText(textInput.value) : undefined);
}

/**
 * @param {File} file
 * @param {boolean} [isFolder]
 */
async function chooseFile(file, isFolder = false) {
  textInput.value = "";
  choose(undefined);
  if (isFolder) throw new Error(`${file.name} is a folder. Choose one file, such as a tar of it.`);
  const chosen = await fromFile(file);
  if (!source) choose(chosen);
}

/**
 * @param {Source} input
 * @param {Operation} operation
 */
async function code(input, operation) {
  const options = chosenOptions();
  const { level } = options;
  const activity = operation === "encode" ? "Compressing" : "Decompressing";
  const { result, format, isVerified } = await coding.run(activity, (call) =>
    convert(targetOf(input, operation, options), input.body, call),
  );

  const change = `${size(input.body.size)} became ${size(result.size)}`;
  if (operation === "encode") {
    const how = level === undefined ? format : `${format} at level ${level}`;
    status.textContent = `${change}, as ${how}. ${savingInWords(input.body.size, result.size)}`;
  } else {
    const verdict = isVerified
      ? "Its checksum is right."
      : `This ${format} file has no checksum, so the result is unverified: damage may go unnoticed.`;
    status.textContent = `${change}. ${verdict}`;
  }
  download.href = URL.createObjectURL(result);
  download.download = resultName(input, operation, format);
  download.textContent = `Download ${download.download}`;
  byId("result").hidden = false;
  download.focus();
}

/** @param {Operation} operation */
async function run(operation) {
  if (!source) return;
  clearResult();
  showControls(operation);
  try {
    await code(source, operation);
    showTotals(await totals());
  } catch (error) {
    const mayLackDictionary = error instanceof Undecodable && source?.format === "zstd";
    showError(mayLackDictionary ? error.asZstd(!byId("dictionary").hidden) : error, "actions");
  }
}

// A result stays only as long as the command beside it would give it.
function followOptions() {
  const command = byId("curl").textContent;
  showControls();
  if (byId("curl").textContent !== command) clearResult();
  if (JSON.stringify(analysisLevels()) !== analysedLevels) updateAnalysis();
}

async function greetServer() {
  const answer = await totals();
  showTotals(answer);
  fitOptionsTo(answer);
}

async function submitToken() {
  useToken(tokenInput.value);
  await greetServer();
  tokenForm.hidden = true;
  (source ? byId("format") : fileInput).focus();
  choose(source);
  if ((await showArchives()) && !source) byId("pattern").focus();
}

// The input is emptied because choosing the same file again would otherwise be no change.
fileInput.onchange = () => {
  const file = fileInput.files?.[0];
  fileInput.value = "";
  if (file) chooseFile(file).catch(showError);
};
acceptDrops((file, isFolder) => chooseFile(file, isFolder).catch(showError));
textInput.oninput = chooseText;
offerOptions(followOptions);
offerSearch(askForToken);
encodeButton.onclick = () => run("encode");
decodeButton.onclick = () => run("decode");
tokenForm.addEventListener("submit", (event) => {
  event.preventDefault();
  submitToken().catch((error) => showError(error, "token-row"));
});

chooseText();
greetServer()
  .then(followOptions)
  .then(showArchives, (error) => (error.culprit === "token" ? askForToken() : showError(error)));
