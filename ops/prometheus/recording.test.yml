# promtool test rules recording.test.yml
rule_files:
  - recording.yml

evaluation_interval: 15s

tests:
  - name: every second that a culprit costs is counted once
    interval: 15s
    input_series:
      # Its only stall is in its first sample.
      - series: up{job="j", instance="once"}
        values: 1x10
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="once", culprit="c1"}
        values: _x3 4x7
      # Two scrapes fail, and it is not new when it comes back.
      - series: up{job="j", instance="gap"}
        values: 1 1 1 0 0 1x5
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="gap", culprit="c1"}
        values: _ 4 4 stale _ 4 6x4
      # It stalls the next process for just as long, so the counter never falls.
      - series: up{job="j", instance="again"}
        values: 1 1 1 0 1x6
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="again", culprit="c1"}
        values: _ 4 4 stale _ _ 4x4
      # The next process stalls before its first scrape.
      - series: up{job="j", instance="reset"}
        values: 1x10
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="reset", culprit="c1"}
        values: _ 4 9 1x7
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="reset", culprit="other"}
        values: 0x10
    promql_expr_test:
      - expr: sum by (instance, culprit) (sum_over_time(culprit:loopmonitor_culprit_time_seconds:gained[5m]))
        eval_time: 150s
        exp_samples:
          - { labels: '{instance="once", culprit="c1"}', value: 4 }
          - { labels: '{instance="gap", culprit="c1"}', value: 6 }
          - { labels: '{instance="again", culprit="c1"}', value: 8 }
          - { labels: '{instance="reset", culprit="c1"}', value: 10 }

  - name: a hot spot's time is counted from its first sample, and apart from its culprit's
    interval: 15s
    input_series:
      - series: up{job="j", instance="a"}
        values: 1x10
      - series: loopmonitor_hotspot_time_seconds_total{job="j", instance="a", culprit="c1"}
        values: _ 3 6 9 stale _ 2 4x3
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="a", culprit="c1"}
        values: _ 1x9
    promql_expr_test:
      - expr: sum by (culprit) (sum_over_time(culprit:loopmonitor_hotspot_time_seconds:gained[5m]))
        eval_time: 150s
        exp_samples:
          - { labels: '{culprit="c1"}', value: 13 }
      - expr: sum by (culprit) (sum_over_time(culprit:loopmonitor_culprit_time_seconds:gained[5m]))
        eval_time: 150s
        exp_samples:
          - { labels: '{culprit="c1"}', value: 1 }
