// The view of the archives. The search that it shows is always the one in the page's address.

import { curl } from "./curl.js";
import { byId, fillTable, html, typed } from "./dom.js";
import { Failure, isCancellation, NotFound } from "./failures.js";
import { counted, percent, size, utc, whole } from "./labels.js";
import { drawLines, MAX_SHOWN_LINES } from "./lines.js";
import {
  fillForm,
  fromForm,
  fromLink,
  linkTo,
  offerNames,
  targetOf,
  withMoreLines,
} from "./question.js";
import { hasToken, listArchives, readArchive } from "./server.js";
import { Task } from "./task.js";

/** @typedef {import("./question.js").Question} Question */

const MAX_LISTED = 1000;

const view = byId("archives");
const found = byId("found");
const status = byId("search-status");
const errorLine = byId("search-error");
const download = html("a", {});

const searching = new Task("searching", "search", () => {
  found.hidden = true;
  status.textContent = "Cancelled.";
});
const downloading = new Task("downloading", "download-all", () => {});

let askForToken = () => {};

/** @param {unknown} error */
function showError(error) {
  if (isCancellation(error)) return;
  if (error instanceof Failure && error.culprit === "token") askForToken();
  view.hidden = errorLine.hidden = false;
  errorLine.textContent = error instanceof Error ? error.message : `${error}`;
  errorLine.scrollIntoView({ block: "nearest" });
}

/** @param {number} damagedFiles */
function showDamage(damagedFiles) {
  if (damagedFiles === 0) return;
  showError(
    `Lines may be missing: the search met ${counted(damagedFiles, "damaged file")}. ` +
      "On the server, huff grep -r on the archive's folder names them.",
  );
}

async function updateList() {
  const archives = await listArchives();
  const isEmpty = archives.length === 0;
  view.hidden = false;
  byId("no-archives").hidden = !isEmpty;
  byId("archive-list").hidden = byId("search-form").hidden = isEmpty;
  byId("rights").hidden = !hasToken();
  byId("append-curl").textContent = curl("archives/app", hasToken(), "--data-binary", "@app.log");
  byId("unlisted").textContent =
    archives.length > MAX_LISTED
      ? `The first ${whole(MAX_LISTED)}. All can be searched below.`
      : "";
  offerNames(archives.map(({ name }) => name));
  fillTable(
    "archive-rows",
    archives
      .slice(0, MAX_LISTED)
      .map(({ name, original_bytes, stored_bytes, last }) => [
        html("a", { href: `#archive=${name}` }, name),
        size(original_bytes),
        size(stored_bytes),
        percent(original_bytes ? 100 * (1 - stored_bytes / original_bytes) : null),
        last ? utc(last) : "–",
      ]),
  );
}

/**
 * @param {Question} question
 * @param {Awaited<ReturnType<typeof drawLines>>} drawn
 */
function summary({ archive, text, context, tail }, { count, isCut, lacksMarks }) {
  if (count === 0) return `No lines found in ${archive}.`;
  return [
    `${counted(count, "line")} of ${archive}${context ? ", context included" : ""}, newest last.`,
    count >= tail && `The limit is the newest ${counted(tail, text ? "matching line" : "line")}.`,
    isCut && "The start is left out, as it is too much to show. The download has it all.",
    lacksMarks && "Matches are not marked: this browser cannot follow the pattern, or is too slow.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {Question} question */
async function downloadAll(question) {
  errorLine.hidden = true;
  const { lines, damagedFiles } = await downloading.run("Downloading", (call) =>
    readArchive(targetOf({ ...question, tail: 0 }), call),
  );
  URL.revokeObjectURL(download.href);
  download.href = URL.createObjectURL(lines);
  download.download = `${question.archive}.log`;
  download.click();
  showDamage(damagedFiles);
}

/** @param {Question} question */
async function search(question) {
  const { drawn, damagedFiles } = await searching.run("Searching", async (call) => {
    const { lines, damagedFiles } = await readArchive(targetOf(question), call);
    return { drawn: await drawLines(lines, question, call.signal), damagedFiles };
  });
  const more = byId("more");
  const hadFocus = document.activeElement === more;
  status.textContent = summary(question, drawn);
  found.hidden = false;
  found.ariaBusy = "false";
  byId("lines").replaceChildren(html("div", {}, ...drawn.rows));
  byId("lines").hidden = byId("download-all").hidden = drawn.count === 0;
  more.hidden = drawn.isCut || drawn.count < question.tail || question.tail >= MAX_SHOWN_LINES;
  if (hadFocus && more.hidden) byId("lines").focus();
  more.onclick = () => go(withMoreLines(question));
  byId("download-all").onclick = () => downloadAll(question).catch(showError);
  typed("link", HTMLAnchorElement).href = linkTo(question);
  byId("search-curl").textContent = curl(targetOf(question), hasToken(), "--compressed");
  if (!hadFocus) {
    byId("lines").scrollTop = 0;
    status.scrollIntoView({ block: "nearest" });
  }
  showDamage(damagedFiles);
}

function followAddress() {
  const question = fromLink(location.hash);
  fillForm(question);
  searching.stop();
  errorLine.hidden = true;
  status.textContent = "";
  found.ariaBusy = "true";
  found.hidden ||= !question.archive;
  if (!question.archive) return;
  search(question).catch((error) => {
    found.hidden ||= !isCancellation(error);
    showError(error);
  });
}

/** @param {Question} question */
function go(question) {
  if (linkTo(question) !== location.hash) history.pushState(null, "", linkTo(question));
  followAddress();
}

/** Shows the view if the server keeps archives, and tells whether it does. */
export async function showArchives() {
  try {
    await updateList();
    followAddress();
  } catch (error) {
    // A server without archives is a surprise only to one who came with a link to a search.
    if (!(error instanceof NotFound) || fromLink(location.hash).archive) showError(error);
  }
  return !view.hidden;
}

/** @param {() => void} onTokenNeeded */
export function offerSearch(onTokenNeeded) {
  askForToken = onTokenNeeded;
  window.onhashchange = () => (view.hidden ? undefined : followAddress());
  byId("refresh").onclick = showArchives;
  byId("search-form").addEventListener("submit", (event) => {
    event.preventDefault();
    go(fromForm());
  });
}
