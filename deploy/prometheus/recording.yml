groups:
  - name: huffd-fleet
    rules:
      - record: operation:huffd_original_bytes:rate5m
        expr: sum by (operation) (rate(huffd_original_bytes_total[5m]))

      - record: operation:huffd_compressed_bytes:rate5m
        expr: sum by (operation) (rate(huffd_compressed_bytes_total[5m]))

      # From the sums of bytes, because a mean of percentages would overweigh quiet replicas. It is
      # absent while nothing is coded.
      - record: operation:huffd_space_saving_percent:rate5m
        expr: |
          100 * (1 - operation:huffd_compressed_bytes:rate5m
                     / (operation:huffd_original_bytes:rate5m > 0))

      # Without probes and scrapes, which would dilute errors and add each drain's 503s.
      - record: status:huffd_requests:rate5m
        expr: sum by (status) (rate(huffd_requests_total{route=~"/encode|/decode|/stats|/train|/archives"}[5m]))
