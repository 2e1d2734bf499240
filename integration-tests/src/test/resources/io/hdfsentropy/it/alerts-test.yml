# Cases for "promtool test rules".
rule_files: [../../../../../../../conf/monitoring/hdfs-entropy-alerts.yml]
evaluation_interval: 5m
tests:
  - name: a failing disk alerts until it is drained
    interval: 5m
    input_series:
      - {series: 'hdfs_entropy_disk_failing{hostname="dn1", directory="/data/7"}', values: 1+0x6}
      - {series: 'hdfs_entropy_disk_drained{hostname="dn1", directory="/data/7"}', values: 0 0 0 1 1 1 1}
    alert_rule_test:
      - alertname: HdfsEntropyDiskFailing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, hostname: dn1, directory: /data/7}
            exp_annotations:
              summary: The disk /data/7 on dn1 is failing.
              description: Run hdfs entropy status for the reason, and for the command that empties it.
      - {alertname: HdfsEntropyDiskFailing, eval_time: 20m, exp_alerts: []}

  - name: two NameNodes give one alert, and none for a type with capped nodes or while observing
    interval: 5m
    input_series:
      - {series: 'hdfs_entropy_disk_highest_load{hostname="nn1"}', values: 1.5+0x300}
      - {series: 'hdfs_entropy_disk_highest_load{hostname="nn2"}', values: 1.5+0x300}
      - {series: 'hdfs_entropy_disk_capped_nodes{hostname="nn1"}', values: 0+0x300}
      - {series: 'hdfs_entropy_ssd_highest_load{hostname="nn1"}', values: 1.5+0x300}
      - {series: 'hdfs_entropy_ssd_capped_nodes{hostname="nn1"}', values: 2+0x300}
      - {series: 'hdfs_entropy_observing_parts{hostname="nn1"}', values: 0+0x295 1+0x4}
    alert_rule_test:
      - alertname: HdfsEntropyUnbalanced
        eval_time: 24h10m
        exp_alerts:
          - exp_labels: {severity: info, storage_type: disk}
            exp_annotations:
              summary: A node with disk storage has over a tenth more than its share of the load.
              description: Run hdfs entropy plan, and then hdfs balancer.
      - {alertname: HdfsEntropyUnbalanced, eval_time: 24h50m, exp_alerts: []}

  - name: a drain alerts only once it has stopped
    interval: 5m
    input_series:
      - {series: 'hdfs_entropy_blocks_on_drained_disks{hostname="nn1"}', values: 0 900-10x40 500+0x30}
    alert_rule_test:
      - {alertname: HdfsEntropyDrainStalled, eval_time: 3h, exp_alerts: []}
      - alertname: HdfsEntropyDrainStalled
        eval_time: 5h45m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Blocks are not leaving a drained disk.
              description: Run hdfs balancer, which empties the disk or says why it cannot.

  - name: a disks file that matches no node alerts, and a DataNode's unmeasured disk does not
    interval: 5m
    input_series:
      - {series: 'hdfs_entropy_disks_file_rows{hostname="nn1"}', values: 3+0x8}
      - {series: 'hdfs_entropy_disk_rate_mb_per_s{hostname="nn1"}', values: 0+0x8}
      - {series: 'hdfs_entropy_ssd_rate_mb_per_s{hostname="nn1"}', values: 900+0x8}
      - {series: 'hdfs_entropy_disk_rate_mb_per_s{hostname="dn1", directory="/data/7"}', values: 0+0x8}
    alert_rule_test:
      - alertname: HdfsEntropyNoRates
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, hostname: nn1, storage_type: disk}
            exp_annotations:
              summary: nn1 knows no rate of disk storage, so all such nodes count alike.
              description: Switch on the disk monitor on the DataNodes, or install a disks file. If you have one, run hdfs entropy disks check.

  - name: lasting faults of a disk monitor alert, and a single one does not
    interval: 5m
    input_series:
      - {series: 'hdfs_entropy_node_faults{hostname="dn1"}', values: 0+1x9}
      - {series: 'hdfs_entropy_node_faults{hostname="dn2"}', values: 0 1+0x8}
    alert_rule_test:
      - alertname: HdfsEntropyDiskMonitorFaults
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, hostname: dn1}
            exp_annotations:
              summary: The disk monitor on dn1 keeps meeting faults.
              description: The DataNode's log has the cause, under io.hdfsentropy.
