# Example alert rules for Prometheus. They expect a scrape job named "centmon".
#
# The daemon has already weighed each check's limits, significance and hysteresis, so these rules
# pass its levels on instead of judging ε or α a second time. docs/shift.md says what to do.
groups:
  - name: centmon
    rules:
      - alert: CentmonDown
        expr: up{job="centmon"} == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "centmon at {{ $labels.instance }} does not answer."

      - alert: CentmonStale
        expr: time() - centmon_snapshot_timestamp_seconds > 2 * centmon_window_seconds + 60
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "centmon at {{ $labels.instance }} answers, but makes no new snapshots."

      - alert: CentmonCheckBad
        expr: centmon_check_level{check!="no_data"} == 3 unless centmon_check_muted == 1
        for: 30s
        labels:
          severity: critical
        annotations:
          summary: "The check {{ $labels.check }} is bad at {{ $labels.instance }}."

      - alert: CentmonCheckWarning
        expr: centmon_check_level{check!="no_data"} == 2 unless centmon_check_muted == 1
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "The check {{ $labels.check }} warns at {{ $labels.instance }}."

      # Only a warning, since it is also what a beam stop looks like.
      - alert: CentmonNoEvents
        expr: centmon_check_level{check="no_data"} == 3 unless centmon_check_muted == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "No events reach centmon at {{ $labels.instance }}."

      - alert: CentmonSourceSilent
        expr: >
          centmon_snapshot_timestamp_seconds - on (job, instance) group_right ()
          centmon_source_last_batch_timestamp_seconds > 300
          and on (job, instance) centmon_check_level{check="no_data"} == 1
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "The source {{ $labels.source }} is silent, while others send."
