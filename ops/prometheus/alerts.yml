# Needs recording.yml. No alert reads a span percentile: a million short spans bury the
# one that stopped the loop. Each dashboard_url assumes that the instance label is an
# address that a browser can reach, and that Actuator has its default path.
groups:
  - name: loopmonitor-alerts
    rules:
      # The long window is for an instance that freezes again and again. It misses scrapes,
      # so the short window sees each freeze too briefly.
      - alert: EventLoopStalling
        expr: |
          (
            instance:loopmonitor_loop_stalled:max_rate2m > 0.1
            unless on (job, instance) instance:loopmonitor_warming_up:uptime_seconds
          )
          or
          (
            max without (group, loop) (rate(loopmonitor_loop_stalled_seconds_total{loop!="retired"}[15m])) > 0.1
            unless on (job, instance) last_over_time(process_uptime_seconds[15m]) < 1200
          )
        for: 3m
        labels:
          severity: page
        annotations:
          summary: The worst loop of {{ $labels.instance }} is stalled {{ $value | humanizePercentage }} of the time.
          runbook_url: docs/how-to/runbook.md#eventloopstalling
          dashboard_url: >-
            http://{{ $labels.instance }}/actuator/loopmonitor/dashboard
            {{- range printf "topk(1, sum by (culprit) (sum_over_time(culprit:loopmonitor_culprit_time_seconds:gained{job=%q, instance=%q, culprit!='other'}[15m])) > 0)" $labels.job $labels.instance | query -}}
            #culprit={{ .Labels.culprit }}{{ end }}

      # The gauge is the stall's own age, so the alert needs no "for". The range keeps it
      # firing through a scrape that lands on the stuck loop. Warm-up gets a longer limit
      # and no exemption, because a deadlock at start-up never ends by itself. It reads the
      # uptime itself, as the recorded series may come a moment after the first scrape.
      # A scheduler's span must also be past its computing threshold.
      - alert: EventLoopStuck
        expr: |
          (
            last_over_time(loopmonitor_loop_current_span_seconds[2m]) > 60
            or
            (
              last_over_time(loopmonitor_loop_current_span_seconds[2m]) > 10
              unless on (job, instance) last_over_time(process_uptime_seconds[2m]) < 300
            )
          )
          unless
          last_over_time(loopmonitor_loop_current_span_seconds[2m])
            <= ignoring (loop) group_left () last_over_time(loopmonitor_group_computing_threshold_seconds[2m])
        labels:
          severity: page
        annotations:
          summary: Loop {{ $labels.loop }} of {{ $labels.instance }} has been stuck for {{ $value | humanizeDuration }}.
          runbook_url: docs/how-to/runbook.md#eventloopstuck

      # Stuck loops cannot serve the scrape that would report them.
      - alert: EventLoopInstanceNotAnswering
        expr: instance:loopmonitor_monitored:info and on (job, instance) up == 0
        for: 3m
        labels:
          severity: page
        annotations:
          summary: "{{ $labels.instance }} has stopped answering scrapes. Its loops may be stuck."
          runbook_url: docs/how-to/runbook.md#eventloopinstancenotanswering

      # Calls of a few milliseconds are no stalls, so no other alert sees them before they
      # saturate a loop. The limit is above the dashboard's 2%, because time that a
      # hypervisor steals can look blocked.
      - alert: EventLoopBlocked
        expr: instance:loopmonitor_loop_blocked:max_rate2m > 0.05
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: The worst loop of {{ $labels.instance }} is blocked {{ $value | humanizePercentage }} of the time.
          runbook_url: docs/how-to/runbook.md#eventloopblocked
          dashboard_url: >-
            http://{{ $labels.instance }}/actuator/loopmonitor/dashboard
            {{- range printf "topk(1, sum by (culprit) (sum_over_time(culprit:loopmonitor_hotspot_time_seconds:gained{job=%q, instance=%q, culprit!='other', cause=~'io|waiting|lock'}[15m])) > 0)" $labels.job $labels.instance | query -}}
            #hotspot={{ .Labels.culprit }}{{ end }}

      - alert: EventLoopSaturated
        expr: instance:loopmonitor_loop_busy:max_rate2m > 0.8
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: The busiest loop of {{ $labels.instance }} is busy {{ $value | humanizePercentage }} of the time.
          runbook_url: docs/how-to/runbook.md#eventloopsaturated

      # A busy scheduler is sound for as long as its timers fire in time.
      - alert: SchedulerLagging
        expr: max without (loop) (loopmonitor_loop_lag_seconds) > loopmonitor_group_computing_threshold_seconds
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Tasks and timers on scheduler {{ $labels.group }} of {{ $labels.instance }} are up to {{ $value | humanizeDuration }} late.
          runbook_url: docs/how-to/runbook.md#schedulerlagging

      - alert: BlockingPoolFull
        expr: rate(loopmonitor_pool_full_seconds_total[2m]) > 0.5 and max_over_time(loopmonitor_pool_waiting_tasks[2m]) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Pool {{ $labels.pool }} of {{ $labels.instance }} is full {{ $value | humanizePercentage }} of the time.
          runbook_url: docs/how-to/runbook.md#blockingpoolfull

      # Reactor never moves a task to another thread, so one can wait in a pool with room.
      - alert: BlockingPoolHeldUp
        expr: loopmonitor_pool_wait_seconds > 30 and rate(loopmonitor_pool_full_seconds_total[2m]) <= 0.5
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: A task in pool {{ $labels.pool }} of {{ $labels.instance }} has waited for {{ $value | humanizeDuration }}.
          runbook_url: docs/how-to/runbook.md#blockingpoolheldup

      # The second half finds errors from before the first scrape, which increase() misses.
      - alert: LoopMonitorErrors
        expr: |
          increase(loopmonitor_errors_total[15m]) > 0
          or
          (loopmonitor_errors_total > 0 unless last_over_time(loopmonitor_errors_total[1h] offset 15m))
        labels:
          severity: warning
        annotations:
          summary: The monitor on {{ $labels.instance }} has had errors of the kind "{{ $labels.what }}".
          runbook_url: docs/how-to/runbook.md#loopmonitorerrors

      - alert: LoopMonitorWatchdogSilent
        expr: loopmonitor_watchdog_silence_seconds > 30
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: The watchdog on {{ $labels.instance }} has stopped, so stalls go uncounted.
          runbook_url: docs/how-to/runbook.md#loopmonitorwatchdogsilent
