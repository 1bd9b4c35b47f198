// The parts of the curl commands that the page shows.

/** @param {string} word */
export function quoted(word) {
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * A command up to its URL. It names the token, and never holds it.
 * @param {string} target
 * @param {boolean} needsToken
 * @param {string[]} words Further arguments, not yet quoted.
 */
export function curl(target, needsToken, ...words) {
  const url = new URL(target, document.baseURI).href;
  return [
    "curl -f",
    // curl reads brackets and braces as patterns unless told not to.
    /[[\]{}]/.test(words + url) && "-g",
    needsToken && '-H "Authorization: Bearer $TOKEN"',
    ...[...words, url].map(quoted),
  ]
    .filter(Boolean)
    .join(" ");
}
