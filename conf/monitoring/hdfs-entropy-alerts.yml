# Prometheus alert rules for hdfs-entropy. Scrape /prom of every NameNode and DataNode.
# Every NameNode of a nameservice knows the same disks, so rules on the cluster's state drop the
# labels of the host. They keep your own labels, such as one that names the cluster.
groups:
  - name: hdfs-entropy
    rules:
      - alert: HdfsEntropyDiskFailing
        expr: hdfs_entropy_disk_failing == 1 and hdfs_entropy_disk_drained == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The disk {{ $labels.directory }} on {{ $labels.hostname }} is failing."
          description: Run hdfs entropy status for the reason, and for the command that empties it.

      - alert: HdfsEntropyDiskSlow
        expr: hdfs_entropy_disk_slow == 1 and hdfs_entropy_disk_drained == 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "The disk {{ $labels.directory }} on {{ $labels.hostname }} has been slow for an hour."
          description: Run hdfs entropy status for the reason, and for the command that empties it.

      - alert: HdfsEntropyDrainStalled
        expr: >-
          max without (instance, hostname) (
            hdfs_entropy_blocks_on_drained_disks > 0
            and resets(hdfs_entropy_blocks_on_drained_disks[30m]) == 0)
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Blocks are not leaving a drained disk.
          description: Run hdfs balancer, which empties the disk or says why it cannot.

      - alert: HdfsEntropyFellBackToHadoop
        expr: >-
          increase(hdfs_entropy_placement_fall_backs[15m])
          + increase(hdfs_entropy_read_steering_fall_backs[15m])
          + increase(hdfs_entropy_recovery_fall_backs[15m])
          + increase(hdfs_entropy_background_fall_backs[15m]) > 0
          or hdfs_entropy_recovery_state_fallen_back == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "A fault in hdfs-entropy on {{ $labels.hostname }} has left decisions to Hadoop, or left its figures stale."
          description: >-
            The NameNode's log has the cause, under io.hdfsentropy. Recovery also falls back when the
            whole NameNode stands still for five seconds, as in a long garbage collection.

      - alert: HdfsEntropyDiskMonitorFaults
        expr: increase(hdfs_entropy_node_faults[15m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The disk monitor on {{ $labels.hostname }} keeps meeting faults."
          description: The DataNode's log has the cause, under io.hdfsentropy.

      - alert: HdfsEntropyPartPaused
        expr: hdfs_entropy_paused_parts > 0
        for: 1d
        labels: {severity: info}
        annotations:
          summary: "A part has been paused on {{ $labels.hostname }} for a day."
          description: Resume it, or name it in dfs.entropy.observe-only. A restart ends a pause.

      - alert: HdfsEntropyRecoveryFindsNoTarget
        expr: increase(hdfs_entropy_recovery_no_target[10m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Recovery on {{ $labels.hostname }} finds no node for some blocks."
          description: Check for full nodes, a lost rack, or more replicas wanted than there are nodes.

      - alert: HdfsEntropyDisksFileBroken
        expr: hdfs_entropy_disks_file_broken == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The disks file on {{ $labels.hostname }} cannot be used."
          description: Run hdfs entropy disks check. The last good file stays in force until the NameNode restarts.

      - alert: HdfsEntropyNoRates
        expr: >-
          label_replace(
            {__name__=~"hdfs_entropy_.+_rate_mb_per_s", directory=""},
            "storage_type", "$1", "__name__", "hdfs_entropy_(.+)_rate_mb_per_s") == 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.hostname }} knows no rate of {{ $labels.storage_type }} storage, so all such nodes count alike."
          description: Switch on the disk monitor on the DataNodes, or install a disks file. If you have one, run hdfs entropy disks check.

      - alert: HdfsEntropyRatesAssumed
        expr: >-
          max without (instance, hostname) (label_replace(
            {__name__=~"hdfs_entropy_.+_assumed_nodes"},
            "storage_type", "$1", "__name__", "hdfs_entropy_(.+)_assumed_nodes")) > 0
        for: 1d
        labels: {severity: info}
        annotations:
          summary: "The rate of {{ $value }} nodes with {{ $labels.storage_type }} storage is only assumed."
          description: Switch on the disk monitor on those nodes, or add them to the disks file.

      - alert: HdfsEntropyUnbalanced
        expr: >-
          max without (instance, hostname) (label_replace(
            {__name__=~"hdfs_entropy_.+_highest_load"},
            "storage_type", "$1", "__name__", "hdfs_entropy_(.+)_highest_load")) > 1.1
          unless max without (instance, hostname) (label_replace(
            {__name__=~"hdfs_entropy_.+_capped_nodes"},
            "storage_type", "$1", "__name__", "hdfs_entropy_(.+)_capped_nodes")) > 0
          unless ignoring (storage_type) max without (instance, hostname) (hdfs_entropy_observing_parts) > 0
        for: 1d
        labels: {severity: info}
        annotations:
          summary: "A node with {{ $labels.storage_type }} storage has over a tenth more than its share of the load."
          description: Run hdfs entropy plan, and then hdfs balancer.

      - alert: HdfsEntropyDiskReportsRefused
        expr: increase(hdfs_entropy_disk_reports_refused[10m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.hostname }} refuses a DataNode's disk reports."
          description: The DataNode's address or principal is not the one that it registered. The NameNode's log names it.

      - alert: HdfsEntropyHeatNotShared
        expr: hdfs_entropy_heat_peers_out_of_touch > 0
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.hostname }} does not count the opens that another NameNode serves."
          description: If all NameNodes run, its log has the cause, after "Not counting the opens".
