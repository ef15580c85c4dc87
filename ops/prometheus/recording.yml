# Series that alerts.yml and the Grafana dashboard read. They keep every label of the
# target. The rules of a group run in order, and some read the one above.
groups:
  - name: loopmonitor-recording
    rules:
      # Both counters advance during an open span, so a deadlock shows as 1.
      - record: instance:loopmonitor_loop_stalled:max_rate2m
        expr: max without (group, loop) (rate(loopmonitor_loop_stalled_seconds_total{loop!="retired"}[2m]))

      # Event loops only. Schedulers, which alone have that threshold, are meant to be busy.
      - record: instance:loopmonitor_loop_busy:max_rate2m
        expr: |
          max without (group, loop) (
            rate(loopmonitor_loop_busy_seconds_total{loop!="retired"}[2m])
            unless on (job, instance, group) last_over_time(loopmonitor_group_computing_threshold_seconds[2m])
          )

      # Absent for loops that are probed, and where the platform cannot tell.
      - record: instance:loopmonitor_loop_blocked:max_rate2m
        expr: max without (group, loop) (rate(loopmonitor_loop_blocked_seconds_total{loop!="retired"}[2m]))

      # Present while a process is young. The range bridges a failed scrape.
      - record: instance:loopmonitor_warming_up:uptime_seconds
        expr: |
          last_over_time(process_uptime_seconds[2m]) < 300
          and on (job, instance) last_over_time(loopmonitor_watchdog_silence_seconds[2m])

      # 1 for an instance that has a monitor. It stays for as long as the instance is a
      # target that does not answer, however long that is.
      - record: instance:loopmonitor_monitored:info
        expr: |
          loopmonitor_watchdog_silence_seconds * 0 + 1
          or on (job, instance)
          (last_over_time(instance:loopmonitor_monitored:info[15m]) and on (job, instance) up == 0)

      # A culprit's counter is born with its first stall already in it, and is gone after
      # a restart. increase() misses the first stall of each process, which is often the
      # only one. So take the counter as 0 while its instance answers without it...
      - record: culprit:loopmonitor_culprit_time_seconds:last
        expr: |
          loopmonitor_culprit_time_seconds_total
          or
          (last_over_time(loopmonitor_culprit_time_seconds_total[1h]) * 0 and on (job, instance) up == 1)

      # ...and record what it has gained since the evaluation before, or all of it if it is
      # new or has fallen. Add these up with sum_over_time().
      - record: culprit:loopmonitor_culprit_time_seconds:gained
        expr: |
          (
            culprit:loopmonitor_culprit_time_seconds:last
              - last_over_time(culprit:loopmonitor_culprit_time_seconds:last[1h] offset 1ms) >= 0
            or
            culprit:loopmonitor_culprit_time_seconds:last
          ) > 0

      # A hot spot's counter is born above zero too. Its time includes that of its stalls,
      # so never add it to a culprit's.
      - record: culprit:loopmonitor_hotspot_time_seconds:last
        expr: |
          loopmonitor_hotspot_time_seconds_total
          or
          (last_over_time(loopmonitor_hotspot_time_seconds_total[1h]) * 0 and on (job, instance) up == 1)

      - record: culprit:loopmonitor_hotspot_time_seconds:gained
        expr: |
          (
            culprit:loopmonitor_hotspot_time_seconds:last
              - last_over_time(culprit:loopmonitor_hotspot_time_seconds:last[1h] offset 1ms) >= 0
            or
            culprit:loopmonitor_hotspot_time_seconds:last
          ) > 0
