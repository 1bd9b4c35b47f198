// Runs in a project that has the package, and the files "bomb" and "false-claim".

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { DecodeStream, decode, EncodeStream, encode, HuffError, loadDictionary } from "huffd";

const MIB = 1 << 20;
const text = new TextEncoder().encode(
  Array.from({ length: 200_000 }, (_, i) => `line ${(i * i) % 9973} of the log\n`).join(""),
);
const packed = await encode(text);
const bomb = readFileSync("bomb");

const assertSame = (actual, expected) => assert.equal(Buffer.compare(actual, expected), 0);
const collect = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

// Writes from one buffer, which it reuses as soon as each write is done.
async function feed(writable, data, pieceBytes) {
  const writer = writable.getWriter();
  const buffer = new Uint8Array(pieceBytes);
  for (let start = 0; start < data.length; start += pieceBytes) {
    const piece = data.subarray(start, start + pieceBytes);
    buffer.set(piece);
    await writer.write(buffer.subarray(0, piece.length));
  }
  await writer.close();
}

async function through({ readable, writable }, data, pieceBytes) {
  return (await Promise.all([collect(readable), feed(writable, data, pieceBytes)]))[0];
}

async function peakGrowthBytes(action) {
  const before = process.resourceUsage().maxRSS;
  await action();
  return 1024 * (process.resourceUsage().maxRSS - before);
}

test("a false claim and a limited bomb cost little memory", async () => {
  const claim = readFileSync("false-claim");
  const growth = await peakGrowthBytes(async () => {
    await assert.rejects(decode(claim), { code: "corrupt" });
    await assert.rejects(decode(bomb, { maxSize: 8 * MIB }), { code: "too_large" });
  });
  assert.ok(growth < 64 * MIB, `${growth} bytes`);
});

test("a stream waits for its reader, and a cancel reaches its writer", async () => {
  const growth = await peakGrowthBytes(async () => {
    const { readable, writable } = new DecodeStream();
    const writing = assert.rejects(writable.getWriter().write(bomb), /enough/);
    const reader = readable.getReader();
    assert.ok((await reader.read()).value.length > 0);
    await sleep(50);
    await reader.cancel(new Error("enough"));
    await writing;
  });
  assert.ok(growth < 64 * MIB, `${growth} bytes`);
});

test("streams give the same bytes however the input is cut, also side by side", async () => {
  const cuts = [1009, 70_001, 3 * MIB];
  await Promise.all(
    cuts.map(async (pieceBytes) => {
      assertSame(await through(new EncodeStream(), text, pieceBytes), packed);
      assertSame(await through(new DecodeStream(), packed, pieceBytes), text);
    }),
  );
  const short = text.subarray(0, 999);
  assertSame(await through(new DecodeStream(), await encode(short), 1), short);
  assertSame(await through(new EncodeStream(), new Uint8Array(), 1), await encode(Buffer.of()));
});

test("a stream fails with the error's code, or with its source", async () => {
  const cut = packed.subarray(0, -1);
  await assert.rejects(through(new DecodeStream(), cut, MIB), { code: "truncated" });
  const limited = new DecodeStream({ maxSize: text.length - 1 });
  await assert.rejects(through(limited, packed, MIB), { code: "too_large" });
  const broken = new ReadableStream({ pull: (source) => source.error(new Error("offline")) });
  await assert.rejects(collect(broken.pipeThrough(new DecodeStream())), /offline/);
});

test("a result outlives the growth of the module's memory", async () => {
  const result = await decode(packed, { maxSize: text.length });
  const writers = Array.from({ length: 40 }, () => new EncodeStream().writable.getWriter());
  await Promise.all(writers.map((writer) => writer.write(text.subarray(0, MIB - 1))));
  await Promise.all(writers.map((writer) => writer.abort()));
  assertSame(result, text);
  assert.equal(result.buffer.byteLength, text.length);
});

test("failures leak nothing", async () => {
  const cut = packed.subarray(0, 1000);
  const fail = async () => {
    for (let i = 0; i < 20_000; i++) await assert.rejects(decode(cut), { code: "truncated" });
  };
  await fail();
  assertSame(await decode(packed), text);
});

test("takes any view of bytes", async () => {
  const values = Float64Array.from({ length: 999 }, (_, i) => i / 10);
  const bytes = new Uint8Array(values.buffer);
  assertSame(await decode(await encode(values.buffer)), bytes);
  assertSame(await decode(await encode(values.subarray(1), { element: 8 })), bytes.subarray(8));
});

test("names what is wrong", async () => {
  const code = "bad_parameter";
  for (const level of [10, -1, 1.5, 2 ** 32 + 1, "3", Number.NaN]) {
    await assert.rejects(encode(text, { level }), { code, message: /level/ });
  }
  await assert.rejects(encode(text, { format: "gzip" }), { code, message: /native/ });
  await assert.rejects(encode("text"), HuffError);
  await assert.rejects(decode(packed, { maxSize: -1 }), { code, message: /maxSize/ });
  await assert.rejects(decode(gzipSync(text)), { code: "unknown_format", message: /gzip file/ });
  await assert.rejects(decode(new Uint8Array()), { code: "unknown_format", message: /empty$/ });
});

test("an option that it does not know is refused", async () => {
  const code = "bad_parameter";
  await assert.rejects(decode(packed, { max_size: 10 }), { code, message: /max_size.*maxSize/ });
  await assert.rejects(decode(packed, 10), { code, message: /object/ });
  await assert.rejects(decode(packed, { format: "gzip" }), { code, message: /native/ });
  await assert.rejects(encode(text, { maxSize: 10 }), { code, message: /maxSize/ });
  assert.throws(() => new EncodeStream({ levle: 3 }), { code, message: /levle/ });
  assert.throws(() => new DecodeStream({ max_size: 10 }), { code, message: /max_size/ });
  for (const plain of await Promise.all([packed, packed].map(decode))) assertSame(plain, text);
});

test("calls and streams outlive their dictionary", async () => {
  const dictionary = await loadDictionary(text);
  const encoder = new EncodeStream({ dictionary });
  const decoder = new DecodeStream({ dictionary });
  const whole = encode(text, { dictionary });
  dictionary.free();
  dictionary.free();
  // This would take the memory of the first, if that were free.
  const other = await loadDictionary(new Uint8Array(text.length));
  const patch = await through(encoder, text, MIB);
  assert.ok(patch.length < 1000);
  assertSame(patch, await whole);
  assertSame(await through(decoder, patch, 99), text);

  const missing = { code: "unknown_dictionary", message: new RegExp(dictionary.id) };
  await assert.rejects(decode(patch, { dictionary: other }), missing);
  await assert.rejects(decode(patch, { dictionary }), { message: /freed/ });
  await assert.rejects(decode(patch, { dictionary: text }), { message: /loadDictionary/ });
  await assert.rejects(encode(text, { dictionary: other, level: 0 }), { code: "bad_parameter" });
});
