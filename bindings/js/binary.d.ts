// The WebAssembly module as gzip in Base64, which the build writes. Bundlers disagree on how to ship
// a file beside a script, but all of them ship a string.
export const BINARY: string;
