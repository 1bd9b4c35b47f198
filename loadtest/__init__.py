"""HTTP load scenarios for huffd. docs/internals/load-tests.md describes them."""
