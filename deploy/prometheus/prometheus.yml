global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - recording.yml
  - alerts.yml

scrape_configs:
  # Each replica has its own counters, so each is scraped itself. The rules expect this job name.
  - job_name: huffd
    # Where huffd has tokens, only a scrape with one gets the series of clients and dictionaries.
    authorization:
      credentials_file: /run/secrets/huffd-token
    static_configs:
      - targets: ["huffd-1:8080", "huffd-2:8080"]

  - job_name: haproxy
    static_configs:
      - targets: ["haproxy:8404"]
