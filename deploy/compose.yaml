# Two replicas behind HAProxy on 127.0.0.1:8080, watched by Prometheus on 127.0.0.1:9090.

x-replica: &replica
  build: ..
  env_file: huffd.env
  environment:
    HUFFD_DICTIONARY_DIR: /etc/huffd/dictionaries
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Enough for the budget, the threads and the connections of huffd.env.
  mem_limit: 3200m
  restart: unless-stopped
  # Longer than the drain delay and the drain timeout together.
  stop_grace_period: 40s

services:
  huffd-1:
    <<: *replica
    volumes: ["spool-1:/var/spool/huffd", "./dictionaries:/etc/huffd/dictionaries:ro"]

  huffd-2:
    <<: *replica
    volumes: ["spool-2:/var/spool/huffd", "./dictionaries:/etc/huffd/dictionaries:ro"]

  haproxy:
    image: haproxy:2.6
    depends_on: [huffd-1, huffd-2]
    ports: ["${PUBLISH:-127.0.0.1:8080}:8080"]
    volumes: ["./haproxy/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    cap_drop: [ALL]
    restart: unless-stopped
    stop_grace_period: 40s

  prometheus:
    image: prom/prometheus:v2.42.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - ${METRICS_TOKEN_FILE:-/dev/null}:/run/secrets/huffd-token:ro
      - metrics:/prometheus
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
    cap_drop: [ALL]
    restart: unless-stopped

volumes:
  spool-1:
  spool-2:
  metrics:
