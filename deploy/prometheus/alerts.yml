groups:
  - name: huffd-alerts
    rules:
      - alert: HuffdDown
        expr: absent(up{job="huffd"} == 1)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: No replica of huffd answers. A failed start names its cause in the last log line.

      - alert: HuffdReplicaDown
        expr: up{job="huffd"} == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: HuffdRestarting
        expr: changes(process_start_time_seconds{job="huffd"}[15m]) > 2
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} keeps restarting. Check its log and its memory limit."

      - alert: HuffdInternalErrors
        expr: |
          sum(status:huffd_requests:rate5m{status="500"}) / sum(status:huffd_requests:rate5m) > 0.01
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests fail with 500. The log has the cause."

      - alert: HuffdOverloaded
        expr: |
          sum(status:huffd_requests:rate5m{status="503"}) / sum(status:huffd_requests:rate5m) > 0.01
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests are refused. Add replicas or raise the budgets."

      # The series is born at its first 507, which increase() alone would not see. It is new if it
      # was never seen before, or if a recent scrape lacked it. A failed scrape says nothing.
      - alert: HuffdSpoolFailing
        expr: |
          sum by (instance) (
            increase(huffd_requests_total{status="507"}[10m]) > 0
            or huffd_requests_total{status="507"}
              unless last_over_time(huffd_requests_total{status="507"}[1d] offset 10m)
            or count_over_time(huffd_requests_total{status="507"}[10m])
              < on (instance) group_left count_over_time(process_start_time_seconds{job="huffd"}[10m])
          )
        labels:
          severity: critical
        annotations:
          summary: "The disk of {{ $labels.instance }} refuses writes. Free it, or lower --spool-disk or --archive-keep."

      - alert: HuffdDescriptorsRunningOut
        expr: process_open_fds{job="huffd"} / process_max_fds > 0.8
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} uses {{ $value | humanizePercentage }} of its descriptors. Raise the hard limit."

      - alert: HuffdReloadFailed
        expr: increase(huffd_reload_failures_total[15m]) > 0
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} kept its old tokens or dictionaries. The log has the cause."

      - alert: HuffdDictionariesDiffer
        expr: count by (dictionary, id) (huffd_dictionary_info) < scalar(sum(up{job="huffd"}))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Some replicas lack the dictionary {{ $labels.dictionary }} with ID {{ $labels.id }}. Add it, and reload."

      - alert: HuffdArchivesFailing
        expr: |
          increase(huffd_archive_failed_appends_total[15m]) > 0
          or increase(huffd_archive_failed_sealings_total[15m]) > 0
          or increase(huffd_archive_failed_sweeps_total[15m]) > 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot write to --archive-dir. The log has the cause."

      - alert: HuffdArchiveDamaged
        expr: |
          increase(huffd_archive_damaged_journals_total[1h]) > 0
          or increase(huffd_archive_damaged_files_total[1h]) > 0
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} met a damaged file. huff grep -r on --archive-dir names it."

      - alert: HuffdSealingBehind
        expr: huffd_archive_waiting_journals > 4
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "Journals pile up on {{ $labels.instance }}. Add replicas, or lower --archive-level."

      - alert: HuffdSyncsSlow
        expr: rate(huffd_archive_sync_seconds_total[5m]) / rate(huffd_archive_syncs_total[5m]) > 1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Appends on {{ $labels.instance }} wait over a second for the disk."
