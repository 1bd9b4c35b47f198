// Lints an OpenAPI description with Redocly's strictest preset. It calls the linter's library,
// which unlike its command has no telemetry and no update check.
import redocly from "@redocly/openapi-core";

const config = await redocly.createConfig({
  extends: ["recommended-strict"],
  // These two ask for a licence, which is the operator's to state.
  rules: { "info-license": "off", "info-license-strict": "off" },
});
const problems = await redocly.lint({ ref: process.argv[2], config });
if (problems.length > 0) {
  const totals = redocly.getTotals(problems);
  redocly.formatProblems(problems, { format: "stylish", totals, version: "" });
  process.exitCode = 1;
}
