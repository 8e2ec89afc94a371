# For promtool test rules.
rule_files: [../../systemd/haof.rules.yml]
tests:
  # A healthy board
  - interval: 1m
    input_series:
      - {series: 'up{job="haof"}', values: 1+0x70}
      - {series: 'haof_jobs_total{task="a",outcome="missed"}', values: 5+0x70}
      - {series: 'haof_task_copies{task="a"}', values: 1+0x70}
      - {series: 'haof_core_quarantined{cpu="1"}', values: 0+0x70}
      - {series: 'haof_core_temperature_celsius{cpu="1"}', values: 60+0x70}
      - {series: 'haof_core_damage_ratio{cpu="1",mechanism="em"}', values: 0.3+0x70}
      - {series: 'haof_core_damage_ratio{cpu="1",mechanism="tddb"}', values: 0.3+0x70}
      - {series: 'haof_core_mttf_seconds{cpu="1",cause="permanent"}', values: 1000000000+0x70}
      - {series: 'haof_history_failing', values: 0+0x70}
      - {series: 'haof_task_comparison_failing{task="a"}', values: 0+0x70}
      - {series: 'haof_task_output_failing{task="a"}', values: 0+0x70}
      - {series: 'haof_jobs_unpublished_total{task="a"}', values: 5+0x70}
      - {series: 'haof_unclean_stop', values: 0+0x70}
      - {series: 'haof_start_time_seconds', values: 3000+0x70}
      - {series: 'haof_last_record_time_seconds', values: 0+60x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples: []
  # One with every trouble
  - interval: 1m
    input_series:
      - {series: 'up{job="haof"}', values: 0+0x70}
      - {series: 'haof_jobs_total{task="a",outcome="missed"}', values: 0+1x70}
      - {series: 'haof_task_copies{task="a"}', values: 0+0x70}
      - {series: 'haof_core_quarantined{cpu="1"}', values: 1+0x70}
      - {series: 'haof_core_temperature_celsius{cpu="1"}', values: 90+0x70}
      - {series: 'haof_core_damage_ratio{cpu="1",mechanism="em"}', values: 0.5+0x70}
      - {series: 'haof_core_damage_ratio{cpu="1",mechanism="tddb"}', values: 0.5+0x70}
      - {series: 'haof_core_mttf_seconds{cpu="1",cause="permanent"}', values: 1000000+0x70}
      - {series: 'haof_history_failing', values: 1+0x70}
      - {series: 'haof_task_comparison_failing{task="a"}', values: 1+0x70}
      - {series: 'haof_task_output_failing{task="a"}', values: 0+0x70}
      - {series: 'haof_jobs_unpublished_total{task="a"}', values: 0+1x70}
      - {series: 'haof_unclean_stop', values: 1+0x70}
      - {series: 'haof_start_time_seconds', values: 3000+0x70}
      - {series: 'haof_last_record_time_seconds', values: 0+60x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples:
          - {labels: '{alertname="HaofDown"}', value: 1}
          - {labels: '{alertname="HaofJobsLost"}', value: 1}
          - {labels: '{alertname="HaofTaskShed"}', value: 1}
          - {labels: '{alertname="HaofCoreOut"}', value: 1}
          - {labels: '{alertname="HaofTooHot"}', value: 1}
          - {labels: '{alertname="HaofWornOut"}', value: 1}
          - {labels: '{alertname="HaofShortLife"}', value: 1}
          - {labels: '{alertname="HaofHistoryFailing"}', value: 1}
          - {labels: '{alertname="HaofResultsUncompared"}', value: 1}
          - {labels: '{alertname="HaofResultsUnpublished"}', value: 1}
          - {labels: '{alertname="HaofUncleanStop"}', value: 1}
  # A daily task whose only result was lost, and an unclean stop that is reported for an hour
  - interval: 1m
    input_series:
      - {series: 'haof_task_output_failing{task="a"}', values: 1+0x70}
      - {series: 'haof_jobs_unpublished_total{task="a"}', values: 1+0x70}
      - {series: 'haof_unclean_stop', values: 1+0x70}
      - {series: 'haof_start_time_seconds', values: 0+0x70}
      - {series: 'haof_last_record_time_seconds', values: 0+60x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="HaofResultsUnpublished"}', value: 1}
          - {labels: '{alertname="HaofUncleanStop"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples:
          - {labels: '{alertname="HaofResultsUnpublished"}', value: 1}
