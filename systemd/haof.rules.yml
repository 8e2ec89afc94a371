# Alert rules for Prometheus. The thresholds are starting points: copy the file and set your own.
groups:
  - name: haof
    rules:
      - alert: HaofDown
        # The first is for a scrape of haofd itself under the job "haof", the second for haofctl metrics.
        expr: up{job="haof"} == 0 or haof_up == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: haofd does not answer}
      - alert: HaofJobsLost
        expr: sum without (outcome) (increase(haof_jobs_total{outcome=~"failed|missed"}[15m])) > 0
        labels: {severity: critical}
        annotations: {summary: Jobs have failed or missed their deadline}
      - alert: HaofResultsUncompared
        expr: haof_task_comparison_failing == 1
        labels: {severity: critical}
        annotations: {summary: A task's results keep being accepted without a second run to compare}
      - alert: HaofResultsUnpublished
        # The second is for a slow task, whose count may have risen only before the first scrape.
        expr: increase(haof_jobs_unpublished_total[15m]) > 0 or haof_task_output_failing == 1
        labels: {severity: critical}
        annotations: {summary: A task's results have not reached its output}
      - alert: HaofUncleanStop
        # It fires for the first hour after the start. Both times are by the board's own clock.
        expr: haof_unclean_stop == 1 and haof_last_record_time_seconds - haof_start_time_seconds < 3600
        labels: {severity: warning}
        annotations: {summary: 'haofd has started again after a crash, a kill or a power cut'}
      - alert: HaofTaskShed
        expr: haof_task_copies == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: A task does not fit on the cores that are left}
      - alert: HaofCoreOut
        expr: haof_core_quarantined == 1
        labels: {severity: warning}
        annotations: {summary: A core is quarantined}
      - alert: HaofTooHot
        expr: haof_core_temperature_celsius > 85
        for: 5m
        labels: {severity: warning}
        annotations: {summary: A core is over 85 C}
      - alert: HaofWornOut
        expr: sum without (mechanism) (haof_core_damage_ratio) > 0.8
        labels: {severity: warning}
        annotations: {summary: A core has used 80% of a mean life}
      - alert: HaofShortLife
        expr: haof_core_mttf_seconds{cause="permanent"} < 365 * 86400
        for: 1h
        labels: {severity: warning}
        annotations: {summary: At this rate a core wears out within a year}
      - alert: HaofHistoryFailing
        expr: haof_history_failing == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: The history cannot be written}
