# Added to compose.yaml, makes HAProxy speak HTTPS in place of HTTP.

services:
  haproxy:
    environment:
      TLS_PEM: /run/secrets/tls
    secrets: [tls]

secrets:
  tls:
    file: ${TLS_PEM:?set it to a PEM file with the certificate chain and the key}
