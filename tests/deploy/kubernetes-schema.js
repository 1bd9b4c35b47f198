// Validates manifests against the schemas that the kubernetes-models package carries.

// Those schemas let unknown fields pass. But a validator reads every field that it knows, so the
// paths that stay in `unread` are the unknown ones.
function watchReads(value, path, unread) {
  if (value === null || typeof value !== "object") return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) {
    unread.add(`${path}.${key}`);
    copy[key] = watchReads(child, `${path}.${key}`, unread);
  }
  return new Proxy(copy, {
    get(target, key) {
      unread.delete(`${path}.${String(key)}`);
      return target[key];
    },
  });
}

export async function validate(manifest) {
  const models = await import(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
  const unread = new Set();
  models[manifest.kind].prototype.validate.call(watchReads(manifest, manifest.kind, unread));
  if (unread.size > 0) throw new Error(`unknown fields: ${[...unread].join(", ")}`);
}
