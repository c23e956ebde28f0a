# Example rules for Prometheus, for a scrape job named gavel.
groups:
  - name: gavel
    rules:
      - alert: GavelDown
        expr: up{job="gavel"} == 0
        for: 3m
        annotations:
          summary: "{{ $labels.instance }} does not answer. Read its log."
      - alert: GavelNotReady
        expr: gavel_ready == 0
        for: 5m
        annotations:
          summary: Gavel has lost its database, Discord or a chain. /readyz says which.
      - alert: GavelDatabaseDown
        expr: gavel_database_fault == 1
        for: 2m
        annotations:
          summary: "Gavel's database has failed: {{ $labels.cause }}. /readyz gives the next step."
      - alert: GavelBehindChain
        expr: min by (chain) (gavel_sync_lag_seconds) > 600
        for: 5m
        annotations:
          summary: "The newest block read of chain {{ $labels.chain }} is over ten minutes old. Run gavel doctor."
      - alert: GavelRecordNotWhole
        expr: max by (chain) (gavel_gap_blocks + gavel_daos_with_findings) > 0
        for: 1h
        annotations:
          summary: "The record of chain {{ $labels.chain }} lacks something. gavel doctor says what."
      - alert: GavelRpcErrors
        expr: >
          sum by (chain) (rate(gavel_rpc_requests_total{outcome="error"}[10m]))
          / sum by (chain) (rate(gavel_rpc_requests_total[10m])) > 0.2
        for: 10m
        annotations:
          summary: "A fifth of the requests to chain {{ $labels.chain }} fail. Check the provider's quota."
      - alert: GavelPostsLate
        expr: max(gavel_outbox_age_seconds{channels="working"}) > 300
        for: 5m
        annotations:
          summary: Posts are waiting, though Discord refuses none. Look for rate limits in the log.
      - alert: GavelChannelStuck
        expr: max(gavel_outbox_age_seconds{channels="failing"}) > 3600
        annotations:
          summary: A channel has refused posts for an hour. gavel doctor names it.
      - alert: GavelSlowCommands
        expr: histogram_quantile(0.95, sum by (le) (rate(gavel_interaction_seconds_bucket[15m]))) > 3
        for: 15m
        annotations:
          summary: Answers take over three seconds. A slow node is the usual cause.
      - alert: GavelServerErrors
        expr: sum(rate(gavel_http_request_seconds_count{status="500"}[10m])) > 0
        for: 10m
        annotations:
          summary: Pages or the API fail with an error of Gavel's own. Read the log.
