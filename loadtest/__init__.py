"""HTTP load scenarios for huffd. docs/load-tests.md describes them."""
