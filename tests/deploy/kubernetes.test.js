import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { parse } from "yaml";
import { validate } from "./kubernetes-schema.js";

const FOLDER = new URL("../../deploy/kubernetes/", import.meta.url);

const read = (name) => parse(readFileSync(new URL(name, FOLDER), "utf8"));
const files = readdirSync(FOLDER).filter((name) => name !== "kustomization.yaml");
const manifests = Object.fromEntries(files.map(read).map((manifest) => [manifest.kind, manifest]));
const { template } = manifests.Deployment.spec;
const [container] = template.spec.containers;

const setting = (name) => container.env.find((variable) => variable.name === name).value;
const seconds = (text) => Number(text.match(/^(\d+)s$/)[1]);

// Takes Kubernetes' "1Gi" and huffd's "1GiB".
function bytes(text) {
  const [, count, prefix] = text.match(/^(\d+)([KMG])iB?$/);
  return Number(count) * 1024 ** (1 + "KMG".indexOf(prefix));
}

describe("the Kubernetes schema", () => {
  for (const name of files) {
    it(`accepts ${name}`, () => validate(read(name)));
  }

  it("refuses a value of the wrong type, and a misspelt field", async () => {
    const withSpec = (spec) => ({ ...manifests.Service, spec });
    await assert.rejects(validate(withSpec({ ports: [{ port: "http" }] })), /must be integer/);
    await assert.rejects(validate(withSpec({ ports: [{ port: 1, nmae: "http" }] })), /0\.nmae/);
  });
});

describe("the manifests", () => {
  it("are all in the kustomization", () => {
    assert.deepEqual(read("kustomization.yaml").resources.sort(), files.sort());
  });

  it("refer to the same pods", () => {
    const { Deployment, HorizontalPodAutoscaler, PodDisruptionBudget, Service } = manifests;
    assert.deepEqual(Deployment.spec.selector.matchLabels, template.metadata.labels);
    assert.deepEqual(PodDisruptionBudget.spec.selector.matchLabels, template.metadata.labels);
    assert.deepEqual(Service.spec.selector, template.metadata.labels);
    assert.equal(Service.spec.ports[0].targetPort, container.ports[0].name);
    assert.equal(HorizontalPodAutoscaler.spec.scaleTargetRef.name, Deployment.metadata.name);
  });

  it("give the budgets room within the limits", () => {
    const { limits } = container.resources;
    const volume = bytes(template.spec.volumes[0].emptyDir.sizeLimit);
    assert.ok(bytes(setting("HUFFD_SPOOL_DISK")) < volume);
    assert.ok(volume < bytes(limits["ephemeral-storage"]));
    assert.ok(bytes(setting("HUFFD_SPOOL_MEMORY")) + bytes("128Mi") < bytes(limits.memory));
  });

  it("fit the memory limit by the sizing table, with every connection at work", () => {
    const { cpu, memory } = container.resources.limits;
    const connections = Number(setting("HUFFD_MAX_CONNECTIONS")) * bytes("512Ki");
    const threads = Number(cpu) * bytes("192Mi");
    const needed = bytes(setting("HUFFD_SPOOL_MEMORY")) + bytes("64Mi") + threads + connections;
    assert.ok(needed <= bytes(memory));
  });

  it("let a drain be noticed, and end before the kill", () => {
    const delay = seconds(setting("HUFFD_DRAIN_DELAY"));
    const timeout = seconds(setting("HUFFD_DRAIN_TIMEOUT"));
    const { periodSeconds, failureThreshold } = container.readinessProbe;
    assert.ok(periodSeconds * failureThreshold < delay);
    assert.ok(delay + timeout < template.spec.terminationGracePeriodSeconds);
  });

  it("mount the dictionary folder that huffd is told of, read-only", () => {
    const folder = setting("HUFFD_DICTIONARY_DIR");
    const mount = container.volumeMounts.find(({ mountPath }) => mountPath === folder);
    assert.equal(mount.readOnly, true);
    assert.ok(template.spec.volumes.find(({ name }) => name === mount.name).configMap.optional);
  });

  it("keep the Service's address out of HUFFD_PORT", () => {
    assert.equal(template.spec.enableServiceLinks, false);
  });
});

describe("the overlay for archives", () => {
  const overlay = (name) => read(`../kubernetes-archives/${name}`);
  const { resources, patches } = overlay("kustomization.yaml");
  const claim = overlay(resources[1]);
  const patch = overlay(patches[0].path);
  const { containers, volumes } = patch.spec.template.spec;

  it("fits the schema, and patches the container", async () => {
    await validate(claim);
    await validate(patch);
    assert.equal(patch.metadata.name, manifests.Deployment.metadata.name);
    assert.equal(containers[0].name, container.name);
  });

  it("mounts a shared volume and the tokens where huffd is told of them", () => {
    const [archives, tokens] = containers[0].env.map(({ value }) => {
      const mount = containers[0].volumeMounts.find(({ mountPath }) => value.startsWith(mountPath));
      return volumes.find(({ name }) => name === mount.name);
    });
    assert.equal(archives.persistentVolumeClaim.claimName, claim.metadata.name);
    assert.deepEqual(claim.spec.accessModes, ["ReadWriteMany"]);
    assert.ok(tokens.secret);
  });

  it("adds the memory of the sizing table", () => {
    const { cpu, memory } = container.resources.limits;
    const needed = bytes(memory) + Number(cpu) * bytes("192Mi");
    assert.ok(needed <= bytes(containers[0].resources.limits.memory));
  });
});
