# promtool test rules alerts.test.yml
rule_files:
  - recording.yml
  - alerts.yml

evaluation_interval: 15s

tests:
  - name: one stalling loop among healthy ones pages
    interval: 15s
    input_series:
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="a", application="shop", group="g", loop="1"}
        values: 0+3x60
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="a", application="shop", group="g", loop="2"}
        values: 0x60
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="a", application="shop", group="g", loop="3"}
        values: 0x60
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="mild", group="g", loop="1"}
        values: 0+1x60
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="a", culprit="c1"}
        values: 0+1x60
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="a", culprit="c2"}
        values: 0+2x60
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="a", culprit="other"}
        values: 0+3x60
      - series: loopmonitor_culprit_time_seconds_total{job="j", instance="mild", culprit="c3"}
        values: 0+4x60
      - series: up{job="j", instance="a"}
        values: 1x60
    alert_rule_test:
      - eval_time: 3m
        alertname: EventLoopStalling
      - eval_time: 6m
        alertname: EventLoopStalling
        exp_alerts:
          - exp_labels: { severity: page, job: j, instance: a, application: shop }
            exp_annotations:
              summary: The worst loop of a is stalled 20% of the time.
              runbook_url: docs/how-to/runbook.md#eventloopstalling
              dashboard_url: http://a/actuator/loopmonitor/dashboard#culprit=c2

  - name: an instance that freezes for a minute in every four, and misses those scrapes, pages
    interval: 15s
    input_series:
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="a", group="g", loop="1"}
        values: 0x11 stale _x3 60x11 stale _x3 120x11 stale _x3 180x11 stale _x3 240x11 stale _x3 300x11
    promql_expr_test:
      - expr: count(ALERTS{alertname="EventLoopStalling", alertstate="firing"})
        eval_time: 22m
        exp_samples:
          - labels: "{}"
            value: 1

  - name: one stall of 20 s, a restart and a retired loop's total do not page on the share
    interval: 15s
    input_series:
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="once", group="g", loop="1"}
        values: 0x10 15 20x50
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="restarted", group="g", loop="1"}
        values: 900x10 stale _x3 0x45
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="churning", group="g", loop="retired"}
        values: 0+20x60
    promql_expr_test:
      - expr: max_over_time(ALERTS{alertstate="firing"}[15m])
        eval_time: 15m
      - expr: max_over_time(instance:loopmonitor_loop_stalled:max_rate2m{instance="restarted"}[15m])
        eval_time: 15m
        exp_samples:
          - labels: '{job="j", instance="restarted"}'
            value: 0

  - name: warm-up does not page, but stalls that outlast it do
    interval: 15s
    input_series:
      - series: process_uptime_seconds{job="j", instance="warm"}
        values: 15+15x60
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="warm"}
        values: 0x60
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="warm", group="g", loop="1"}
        values: 0+9x18 162x42
      - series: loopmonitor_loop_current_span_seconds{job="j", instance="warm", group="g", loop="1"}
        values: 0 14 0x58
      - series: process_uptime_seconds{job="j", instance="bad"}
        values: 15+15x60
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="bad"}
        values: 0x60
      - series: loopmonitor_loop_stalled_seconds_total{job="j", instance="bad", group="g", loop="1"}
        values: 0+9x60
    promql_expr_test:
      - expr: max_over_time(ALERTS{alertstate="firing"}[15m])
        eval_time: 7m
      - expr: max_over_time(ALERTS{alertstate="firing"}[15m])
        eval_time: 15m
        exp_samples:
          - labels: '{alertname="EventLoopStalling", alertstate="firing", severity="page", job="j", instance="bad"}'
            value: 1

  - name: an open stall pages at once, through a failed scrape, until it ends
    interval: 15s
    input_series:
      - series: loopmonitor_loop_current_span_seconds{job="j", instance="a", group="g", loop="1"}
        values: 0 0 5 20 stale 50 0 0
    alert_rule_test:
      - eval_time: 30s
        alertname: EventLoopStuck
      - eval_time: 1m
        alertname: EventLoopStuck
        exp_alerts:
          - exp_labels: { severity: page, job: j, instance: a, group: g, loop: "1" }
            exp_annotations:
              summary: Loop 1 of a has been stuck for 20s.
              runbook_url: docs/how-to/runbook.md#eventloopstuck
      - eval_time: 90s
        alertname: EventLoopStuck

  - name: a deadlock during warm-up pages after a minute
    interval: 15s
    input_series:
      - series: process_uptime_seconds{job="j", instance="a"}
        values: 15+15x10
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="a"}
        values: 0x10
      - series: loopmonitor_loop_current_span_seconds{job="j", instance="a", group="g", loop="1"}
        values: 0+15x10
    alert_rule_test:
      - eval_time: 1m
        alertname: EventLoopStuck
      - eval_time: 75s
        alertname: EventLoopStuck
        exp_alerts:
          - exp_labels: { severity: page, job: j, instance: a, group: g, loop: "1" }
            exp_annotations:
              summary: Loop 1 of a has been stuck for 1m 15s.
              runbook_url: docs/how-to/runbook.md#eventloopstuck

  - name: only a monitored instance that stays silent pages, and it goes on paging
    interval: 1m
    input_series:
      - series: up{job="j", instance="frozen"}
        values: 1x4 0x130
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="frozen", application="shop"}
        values: 0x4 stale
      - series: up{job="j", instance="restarted"}
        values: 1x4 0 0 1x130
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="restarted"}
        values: 0x4 stale _ 0x130
      - series: up{job="j", instance="removed"}
        values: 1x4 0 stale
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="removed"}
        values: 0x4 stale
      - series: up{job="j", instance="starting"}
        values: 0x9 1x130
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="starting"}
        values: _x10 0x130
      - series: up{job="database", instance="unmonitored"}
        values: 1x4 0x130
    promql_expr_test:
      - expr: count by (instance) (max_over_time(ALERTS{alertstate="firing"}[2h]))
        eval_time: 2h
        exp_samples:
          - labels: '{instance="frozen"}'
            value: 1
    alert_rule_test:
      - eval_time: 7m
        alertname: EventLoopInstanceNotAnswering
      - eval_time: 2h
        alertname: EventLoopInstanceNotAnswering
        exp_alerts:
          - exp_labels: { severity: page, job: j, instance: frozen, application: shop }
            exp_annotations:
              summary: frozen has stopped answering scrapes. Its loops may be stuck.
              runbook_url: docs/how-to/runbook.md#eventloopinstancenotanswering

  - name: one loop that stays blocked warns, but a little blocking, warm-up, a restart and retired loops do not
    interval: 15s
    input_series:
      - series: loopmonitor_hotspot_time_seconds_total{job="j", instance="a", culprit="c1", cause="cpu"}
        values: 0+5x80
      - series: loopmonitor_hotspot_time_seconds_total{job="j", instance="a", culprit="c2", cause="io"}
        values: 0+1x80
      - series: up{job="j", instance="a"}
        values: 1x80
      - series: loopmonitor_loop_blocked_seconds_total{job="j", instance="a", group="g", loop="1"}
        values: 0+1.5x80
      - series: loopmonitor_loop_blocked_seconds_total{job="j", instance="a", group="g", loop="2"}
        values: 0x80
      - series: loopmonitor_loop_blocked_seconds_total{job="j", instance="mild", group="g", loop="1"}
        values: 0+0.6x80
      - series: loopmonitor_loop_blocked_seconds_total{job="j", instance="warm", group="g", loop="1"}
        values: 0+9x20 180x60
      - series: loopmonitor_loop_blocked_seconds_total{job="j", instance="restarted", group="g", loop="1"}
        values: 900x10 stale _x3 0x65
      - series: loopmonitor_loop_blocked_seconds_total{job="j", instance="churning", group="g", loop="retired"}
        values: 0+20x80
    promql_expr_test:
      - expr: count by (instance) (max_over_time(ALERTS{alertstate="firing"}[20m]))
        eval_time: 20m
        exp_samples:
          - labels: '{instance="a"}'
            value: 1
    alert_rule_test:
      - eval_time: 9m
        alertname: EventLoopBlocked
      - eval_time: 13m
        alertname: EventLoopBlocked
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a }
            exp_annotations:
              summary: The worst loop of a is blocked 10% of the time.
              runbook_url: docs/how-to/runbook.md#eventloopblocked
              dashboard_url: http://a/actuator/loopmonitor/dashboard#hotspot=c2

  - name: saturation warns only when it lasts
    interval: 15s
    input_series:
      - series: loopmonitor_loop_busy_seconds_total{job="j", instance="a", group="g", loop="1"}
        values: 0+13.5x80
      - series: loopmonitor_loop_busy_seconds_total{job="j", instance="a", group="g", loop="2"}
        values: 0+1x80
      - series: loopmonitor_loop_busy_seconds_total{job="j", instance="burst", group="g", loop="1"}
        values: 0+15x40 601+1x40
    alert_rule_test:
      - eval_time: 10m
        alertname: EventLoopSaturated
      - eval_time: 20m
        alertname: EventLoopSaturated
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a }
            exp_annotations:
              summary: The busiest loop of a is busy 90% of the time.
              runbook_url: docs/how-to/runbook.md#eventloopsaturated

  - name: a scheduler that computes is neither saturated nor stuck, but one that is late warns
    interval: 15s
    input_series:
      - series: loopmonitor_group_computing_threshold_seconds{job="j", instance="a", group="parallel"}
        values: 30x100
      - series: loopmonitor_loop_busy_seconds_total{job="j", instance="a", group="parallel", loop="1"}
        values: 0+15x100
      - series: loopmonitor_loop_current_span_seconds{job="j", instance="a", group="parallel", loop="1"}
        values: 20x90 45x10
      - series: loopmonitor_loop_lag_seconds{job="j", instance="a", group="parallel", loop="1"}
        values: 20x40 40x60
      - series: loopmonitor_loop_lag_seconds{job="j", instance="a", group="http", loop="1"}
        values: 50x100
    alert_rule_test:
      - eval_time: 20m
        alertname: EventLoopSaturated
      - eval_time: 20m
        alertname: EventLoopStuck
      - eval_time: 24m
        alertname: EventLoopStuck
        exp_alerts:
          - exp_labels: { severity: page, job: j, instance: a, group: parallel, loop: "1" }
            exp_annotations:
              summary: Loop 1 of a has been stuck for 45s.
              runbook_url: docs/how-to/runbook.md#eventloopstuck
      - eval_time: 15m
        alertname: SchedulerLagging
      - eval_time: 22m
        alertname: SchedulerLagging
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a, group: parallel }
            exp_annotations:
              summary: Tasks and timers on scheduler parallel of a are up to 40s late.
              runbook_url: docs/how-to/runbook.md#schedulerlagging

  - name: a full pool warns only if tasks wait
    interval: 15s
    input_series:
      - series: loopmonitor_pool_full_seconds_total{job="j", instance="a", pool="boundedElastic"}
        values: 0+15x40
      - series: loopmonitor_pool_waiting_tasks{job="j", instance="a", pool="boundedElastic"}
        values: 9x40
      - series: loopmonitor_pool_full_seconds_total{job="j", instance="a", pool="consumer"}
        values: 0+15x40
      - series: loopmonitor_pool_waiting_tasks{job="j", instance="a", pool="consumer"}
        values: 0x40
    alert_rule_test:
      - eval_time: 4m
        alertname: BlockingPoolFull
      - eval_time: 9m
        alertname: BlockingPoolFull
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a, pool: boundedElastic }
            exp_annotations:
              summary: Pool boundedElastic of a is full 100% of the time.
              runbook_url: docs/how-to/runbook.md#blockingpoolfull

  - name: a task behind a hung call warns, though the pool has room
    interval: 1m
    input_series:
      - series: loopmonitor_pool_wait_seconds{job="j", instance="a", pool="boundedElastic"}
        values: 0+60x10
      - series: loopmonitor_pool_full_seconds_total{job="j", instance="a", pool="boundedElastic"}
        values: 0x10
    alert_rule_test:
      - eval_time: 1m
        alertname: BlockingPoolHeldUp
      - eval_time: 5m
        alertname: BlockingPoolHeldUp
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a, pool: boundedElastic }
            exp_annotations:
              summary: A task in pool boundedElastic of a has waited for 5m 0s.
              runbook_url: docs/how-to/runbook.md#blockingpoolheldup

  - name: the monitor's errors warn for a while, even those from before the first scrape
    interval: 1m
    input_series:
      - series: loopmonitor_errors_total{job="j", instance="a", what="listener"}
        values: 0 0 1x40
      - series: loopmonitor_errors_total{job="j", instance="a", what="evidence"}
        values: 1x42
      - series: loopmonitor_errors_total{job="j", instance="a", what="log"}
        values: 0x42
    alert_rule_test:
      - eval_time: 5m
        alertname: LoopMonitorErrors
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a, what: listener }
            exp_annotations:
              summary: The monitor on a has had errors of the kind "listener".
              runbook_url: docs/how-to/runbook.md#loopmonitorerrors
          - exp_labels: { severity: warning, job: j, instance: a, what: evidence }
            exp_annotations:
              summary: The monitor on a has had errors of the kind "evidence".
              runbook_url: docs/how-to/runbook.md#loopmonitorerrors
      - eval_time: 30m
        alertname: LoopMonitorErrors

  - name: a watchdog that has stopped warns
    interval: 1m
    input_series:
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="a"}
        values: 0+60x5
      - series: loopmonitor_watchdog_silence_seconds{job="j", instance="paused-once"}
        values: 0 40 0x3
    alert_rule_test:
      - eval_time: 4m
        alertname: LoopMonitorWatchdogSilent
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a }
            exp_annotations:
              summary: The watchdog on a has stopped, so stalls go uncounted.
              runbook_url: docs/how-to/runbook.md#loopmonitorwatchdogsilent
