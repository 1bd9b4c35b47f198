# Added to compose.yaml, makes both replicas keep archives in one volume.

x-keeper: &keeper
  environment:
    HUFFD_ARCHIVE_DIR: /var/lib/huffd/archives
    HUFFD_TOKEN_FILE: /run/secrets/tokens
  volumes: ["archives:/var/lib/huffd"]
  secrets: [tokens]
  # Sealing and searches need 192 MiB more for each thread.
  mem_limit: 4000m

services:
  huffd-1: *keeper
  huffd-2: *keeper

secrets:
  tokens:
    file: ${TOKEN_FILE:?set it to a token file that user 10001 can read}

volumes:
  archives:
