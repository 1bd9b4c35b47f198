# Run by `promtool test rules`. Each series has one value a minute.
rule_files:
  - ../../deploy/prometheus/recording.yml
  - ../../deploy/prometheus/alerts.yml
group_eval_order: [huffd-fleet, huffd-alerts]

tests:
  - name: the fleet's saving weighs each replica by its bytes, and is absent without traffic
    interval: 1m
    input_series:
      - { series: 'huffd_original_bytes_total{instance="a",operation="encode"}', values: 0+180x10 }
      - { series: 'huffd_compressed_bytes_total{instance="a",operation="encode"}', values: 0+120x10 }
      - { series: 'huffd_original_bytes_total{instance="b",operation="encode"}', values: 0+60x10 }
      - { series: 'huffd_compressed_bytes_total{instance="b",operation="encode"}', values: 0+60x10 }
      - { series: 'huffd_original_bytes_total{instance="a",operation="decode"}', values: 0x10 }
      - { series: 'huffd_compressed_bytes_total{instance="a",operation="decode"}', values: 0x10 }
    promql_expr_test:
      - expr: operation:huffd_space_saving_percent:rate5m
        eval_time: 10m
        exp_samples:
          - { labels: 'operation:huffd_space_saving_percent:rate5m{operation="encode"}', value: 25 }

  - name: a busy fleet with client errors and a rolling restart raises no alert
    interval: 1m
    input_series:
      - { series: 'up{job="huffd",instance="a"}', values: 1x10 0 0 1x17 }
      - { series: 'up{job="huffd",instance="b"}', values: 1x30 }
      - { series: 'process_start_time_seconds{job="huffd",instance="a"}', values: 0x10 700x19 }
      - { series: 'process_open_fds{job="huffd",instance="a"}', values: 700x30 }
      - { series: 'process_max_fds{job="huffd",instance="a"}', values: 1000x30 }
      - { series: 'huffd_requests_total{route="/encode",status="200"}', values: 0+1000x30 }
      - { series: 'huffd_requests_total{route="/encode",status="500"}', values: 0+5x30 }
      - { series: 'huffd_requests_total{route="/encode",status="503"}', values: 0+5x30 }
      - { series: 'huffd_requests_total{route="/decode",status="422"}', values: 0+500x30 }
      - { series: 'huffd_requests_total{route="/readyz",status="503"}', values: 0+500x30 }
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertstate="firing"}[30m])
        eval_time: 30m
        exp_samples: []

  - name: one replica down is a warning, and the last one is critical
    interval: 1m
    input_series:
      - { series: 'up{job="huffd",instance="a"}', values: 0x10 }
      - { series: 'up{job="huffd",instance="b"}', values: 1x6 0x3 }
    alert_rule_test:
      - alertname: HuffdReplicaDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, job: huffd, instance: a }
            exp_annotations: { summary: a does not answer. }
      - { alertname: HuffdDown, eval_time: 6m, exp_alerts: [] }
      - alertname: HuffdDown
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No replica of huffd answers. A failed start names its cause in the last log line. }

  - name: a crash loop is noticed
    interval: 1m
    input_series:
      - { series: 'process_start_time_seconds{job="huffd",instance="a"}', values: 0+60x5 }
    alert_rule_test:
      - alertname: HuffdRestarting
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: warning, job: huffd, instance: a }
            exp_annotations: { summary: a keeps restarting. Check its log and its memory limit. }

  - name: failures and refusals are shares of the work, not of the probes
    interval: 1m
    input_series:
      - { series: 'huffd_requests_total{route="/encode",status="200"}', values: 0+85x15 }
      - { series: 'huffd_requests_total{route="/encode",status="500"}', values: 0+5x15 }
      - { series: 'huffd_requests_total{route="/decode",status="503"}', values: 0+10x15 }
      - { series: 'huffd_requests_total{route="/healthz",status="200"}', values: 0+9000x15 }
    alert_rule_test:
      - alertname: HuffdInternalErrors
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: 5% of requests fail with 500. The log has the cause. }
      - alertname: HuffdOverloaded
        eval_time: 15m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: 10% of requests are refused. Add replicas or raise the budgets.

  - name: the first refused write alerts, the alert clears, and a later one alerts again
    interval: 1m
    input_series:
      - { series: 'huffd_requests_total{instance="a",status="507"}', values: _ _ 1x20 2x5 }
    alert_rule_test:
      - alertname: HuffdSpoolFailing
        eval_time: 2m
        exp_alerts: &spool_failing
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: The disk of a refuses writes. Free it, or lower --spool-disk or --archive-keep.
      - { alertname: HuffdSpoolFailing, eval_time: 15m, exp_alerts: [] }
      - { alertname: HuffdSpoolFailing, eval_time: 25m, exp_alerts: *spool_failing }

  - name: failed scrapes do not make an old refusal look new
    interval: 1m
    input_series:
      - { series: 'huffd_requests_total{instance="a",status="507"}', values: 1x60 stale 1x60 }
      - { series: 'process_start_time_seconds{job="huffd",instance="a"}', values: 5x60 stale 5x60 }
      - { series: 'huffd_requests_total{instance="b",status="507"}', values: 1x60 stale _x20 1x40 }
      - { series: 'process_start_time_seconds{job="huffd",instance="b"}', values: 5x60 stale _x20 5x40 }
    promql_expr_test:
      - expr: count_over_time(ALERTS{alertname="HuffdSpoolFailing"}[100m])
        eval_time: 120m
        exp_samples: []

  - name: the first refused write after a restart alerts again
    interval: 1m
    input_series:
      - { series: 'huffd_requests_total{instance="a",status="507"}', values: 1x30 stale _x20 1x9 }
      - { series: 'process_start_time_seconds{job="huffd",instance="a"}', values: 5x30 1860x30 }
    alert_rule_test:
      - { alertname: HuffdSpoolFailing, eval_time: 53m, exp_alerts: *spool_failing }

  - name: descriptors near their limit are noticed
    interval: 1m
    input_series:
      - { series: 'process_open_fds{job="huffd",instance="a"}', values: 900x10 }
      - { series: 'process_max_fds{job="huffd",instance="a"}', values: 1000x10 }
    alert_rule_test:
      - alertname: HuffdDescriptorsRunningOut
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, job: huffd, instance: a }
            exp_annotations: { summary: a uses 90% of its descriptors. Raise the hard limit. }

  - name: a replica that fails a reload, and so lacks a dictionary, raises two alerts
    interval: 1m
    input_series:
      - { series: 'up{job="huffd",instance="a"}', values: 1x20 }
      - { series: 'up{job="huffd",instance="b"}', values: 1x20 }
      - { series: 'huffd_reload_failures_total{instance="a"}', values: 0x20 }
      - { series: 'huffd_reload_failures_total{instance="b"}', values: 0 0 1x18 }
      - { series: 'huffd_dictionary_info{instance="a",dictionary="old",id="1"}', values: 1x20 }
      - { series: 'huffd_dictionary_info{instance="b",dictionary="old",id="1"}', values: 1x20 }
      - { series: 'huffd_dictionary_info{instance="a",dictionary="new",id="2"}', values: 1x20 }
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 12m
        exp_samples:
          - labels: 'ALERTS{alertname="HuffdReloadFailed",alertstate="firing",severity="warning",instance="b"}'
            value: 1
          - labels: 'ALERTS{alertname="HuffdDictionariesDiffer",alertstate="firing",severity="warning",dictionary="new",id="2"}'
            value: 1

  - name: each trouble with archives has its alert, and the sound replica has none
    interval: 1m
    input_series:
      - { series: 'up{job="huffd",instance="a"}', values: 1x20 }
      - { series: 'huffd_archive_failed_sealings_total{instance="a"}', values: 0x15 1x5 }
      - { series: 'huffd_archive_damaged_files_total{instance="a"}', values: 0x15 1x5 }
      - { series: 'huffd_archive_waiting_journals{instance="a"}', values: 5x20 }
      - { series: 'huffd_archive_sync_seconds_total{instance="a"}', values: 0+60x20 }
      - { series: 'huffd_archive_syncs_total{instance="a"}', values: 0+30x20 }
      - { series: 'huffd_archive_failed_sealings_total{instance="b"}', values: 3x20 }
      - { series: 'huffd_archive_waiting_journals{instance="b"}', values: 50x5 1x15 }
      - { series: 'huffd_archive_sync_seconds_total{instance="b"}', values: 0x20 }
      - { series: 'huffd_archive_syncs_total{instance="b"}', values: 0x20 }
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - { labels: '{alertname="HuffdArchivesFailing",instance="a"}', value: 1 }
          - { labels: '{alertname="HuffdArchiveDamaged",instance="a"}', value: 1 }
          - { labels: '{alertname="HuffdSealingBehind",instance="a"}', value: 1 }
          - { labels: '{alertname="HuffdSyncsSlow",instance="a"}', value: 1 }
