# For `promtool test rules`. Over ten minutes the calorimeter goes bad, the beam stays, and the
# source "b" falls silent. The tracker is bad too, but muted.
rule_files: [../../tools/packaging/centmon.rules.yml]
tests:
  - interval: 1m
    input_series:
      - series: 'up{job="centmon", instance="x"}'
        values: "1+0x10"
      - series: 'centmon_window_seconds{job="centmon", instance="x"}'
        values: "5+0x10"
      - series: 'centmon_snapshot_timestamp_seconds{job="centmon", instance="x"}'
        values: "0+60x10"
      - series: 'centmon_check_level{job="centmon", instance="x", check="gain_e"}'
        values: "1+0x4 3+0x5"
      - series: 'centmon_check_level{job="centmon", instance="x", check="gain_n"}'
        values: "3+0x10"
      - series: 'centmon_check_muted{job="centmon", instance="x", check="gain_n"}'
        values: "1+0x10"
      - series: 'centmon_check_level{job="centmon", instance="x", check="no_data"}'
        values: "1+0x10"
      - series: 'centmon_source_last_batch_timestamp_seconds{job="centmon", instance="x", source="a"}'
        values: "0+60x10"
      - series: 'centmon_source_last_batch_timestamp_seconds{job="centmon", instance="x", source="b"}'
        values: "0+0x10"
    promql_expr_test:
      - expr: ALERTS
        eval_time: 4m
        exp_samples: []
      - expr: count by (alertname, check, source) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - labels: '{alertname="CentmonCheckBad", check="gain_e"}'
            value: 1
          - labels: '{alertname="CentmonSourceSilent", source="b"}'
            value: 1
