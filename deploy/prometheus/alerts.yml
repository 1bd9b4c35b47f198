groups:
  - name: huffd-alerts
    rules:
      - alert: HuffdDown
        expr: absent(up{job="huffd"} == 1)
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: No replica of huffd answers.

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
          summary: "The disk of {{ $labels.instance }} refuses writes. Keep --spool-disk below its free space."

      - alert: HuffdDescriptorsRunningOut
        expr: process_open_fds{job="huffd"} / process_max_fds > 0.8
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} uses {{ $value | humanizePercentage }} of its descriptors."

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
          summary: "Some replicas lack the dictionary {{ $labels.dictionary }} with ID {{ $labels.id }}."
