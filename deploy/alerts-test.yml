# promtool test rules deploy/alerts-test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: only a large heap that asks for huge pages and lacks them
    interval: 1m
    input_series:
      # 1 lacks them, 2 has them, 3 does not ask, 4 is tiny, and of 5 nothing is known.
      - {series: 'jpages_area_huge_max_bytes{instance="a",main="Shop",pid="1",area="heap"}', values: 1e8x30}
      - {series: 'jpages_area_resident_bytes{instance="a",main="Shop",pid="1",area="heap"}', values: 1e9x30}
      - {series: 'jpages_jvm_huge_pages_requested{instance="a",main="Shop",pid="1"}', values: 1x30}
      - {series: 'jpages_area_huge_max_bytes{instance="a",main="Shop",pid="2",area="heap"}', values: 9e8x30}
      - {series: 'jpages_area_resident_bytes{instance="a",main="Shop",pid="2",area="heap"}', values: 1e9x30}
      - {series: 'jpages_jvm_huge_pages_requested{instance="a",main="Shop",pid="2"}', values: 1x30}
      - {series: 'jpages_area_huge_max_bytes{instance="a",main="Shop",pid="3",area="heap"}', values: 0x30}
      - {series: 'jpages_area_resident_bytes{instance="a",main="Shop",pid="3",area="heap"}', values: 1e9x30}
      - {series: 'jpages_jvm_huge_pages_requested{instance="a",main="Shop",pid="3"}', values: 0x30}
      - {series: 'jpages_area_huge_max_bytes{instance="a",main="Shop",pid="4",area="heap"}', values: 0x30}
      - {series: 'jpages_area_resident_bytes{instance="a",main="Shop",pid="4",area="heap"}', values: 1e6x30}
      - {series: 'jpages_jvm_huge_pages_requested{instance="a",main="Shop",pid="4"}', values: 1x30}
      - {series: 'jpages_jvm_huge_pages_requested{instance="a",main="Shop",pid="5"}', values: 1x30}
    alert_rule_test:
      - {alertname: JvmHeapNotOnHugePages, eval_time: 10m, exp_alerts: []}
      - alertname: JvmHeapNotOnHugePages
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, main: Shop, pid: "1", area: heap}
            exp_annotations:
              summary: Shop on a asks for huge pages, and at most 10% of its heap has them
              description: "`jpages report 1` on that host gives the cause and the fix."

  - name: swap in the heap, and not elsewhere
    interval: 1m
    input_series:
      - {series: 'jpages_area_swapped_bytes{instance="a",main="Shop",pid="1",area="heap"}', values: 2097152x30}
      - {series: 'jpages_area_swapped_bytes{instance="a",main="Shop",pid="2",area="heap"}', values: 0x30}
      - {series: 'jpages_area_swapped_bytes{instance="a",main="Shop",pid="2",area="native"}', values: 1e9x30}
    alert_rule_test:
      - alertname: JvmHeapSwapped
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, main: Shop, pid: "1", area: heap}
            exp_annotations: {summary: 2MiB of the heap of Shop on a is in swap}

  - name: hugetlb findings
    interval: 1m
    input_series:
      - {series: 'jpages_finding{instance="a",main="Shop",pid="1",id="hugetlb-pool-short",severity="problem"}', values: 1x10}
      - {series: 'jpages_finding{instance="a",main="Shop",pid="2",id="hugetlb-cgroup-limit",severity="problem"}', values: 1x10}
    alert_rule_test:
      - alertname: JvmHugetlbPoolShort
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, main: Shop, pid: "1", id: hugetlb-pool-short}
            exp_annotations:
              summary: The hugetlb pool on a is too small for Shop
              description: "`jpages report 1` on that host gives the pages needed."
      - alertname: JvmHugetlbCgroupLimit
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a, main: Shop, pid: "2", id: hugetlb-cgroup-limit}
            exp_annotations:
              summary: The cgroup of Shop on a allows less hugetlb memory than it needs
              description: It can die of SIGBUS. `jpages report 2` on that host gives the limit to set.

  - name: an idle pool, and not a reserved or an empty one
    interval: 1m
    input_series:
      - {series: 'jpages_hugetlb_pages{instance="a",page_size="2097152"}', values: 100x400}
      - {series: 'jpages_hugetlb_free_pages{instance="a",page_size="2097152"}', values: 90x400}
      - {series: 'jpages_hugetlb_reserved_pages{instance="a",page_size="2097152"}', values: 0x400}
      - {series: 'jpages_hugetlb_pages{instance="b",page_size="2097152"}', values: 100x400}
      - {series: 'jpages_hugetlb_free_pages{instance="b",page_size="2097152"}', values: 90x400}
      - {series: 'jpages_hugetlb_reserved_pages{instance="b",page_size="2097152"}', values: 80x400}
      - {series: 'jpages_hugetlb_pages{instance="c",page_size="2097152"}', values: 0x400}
      - {series: 'jpages_hugetlb_free_pages{instance="c",page_size="2097152"}', values: 0x400}
      - {series: 'jpages_hugetlb_reserved_pages{instance="c",page_size="2097152"}', values: 0x400}
    alert_rule_test:
      - alertname: HugetlbPoolIdle
        eval_time: 370m
        exp_alerts:
          - exp_labels: {severity: info, instance: a, page_size: "2097152"}
            exp_annotations: {summary: Nobody uses most of the pool of 2MiB pages on a}

  - name: a JVM that stays unmeasured, and not one that recovers
    interval: 1m
    input_series:
      - {series: 'jpages_jvm_up{instance="a",main="Shop",pid="1"}', values: 0x30}
      - {series: 'jpages_jvm_up{instance="a",main="Shop",pid="2"}', values: 0x10 1x19}
    alert_rule_test:
      - alertname: JvmNotMeasured
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: info, instance: a, main: Shop, pid: "1"}
            exp_annotations: {summary: jpages cannot measure process 1 on a; its log says why}

  - name: a memory limit that is near, and memory that malloc keeps
    interval: 1m
    input_series:
      - {series: 'jpages_finding{instance="a",main="Shop",pid="1",id="near-memory-limit",severity="warning"}', values: 1x90}
      - {series: 'jpages_finding{instance="a",main="Shop",pid="2",id="near-memory-limit",severity="info"}', values: 1x90}
      - {series: 'jpages_finding{instance="a",main="Shop",pid="1",id="malloc-retained",severity="warning"}', values: 1x90}
    alert_rule_test:
      - alertname: JvmNearMemoryLimit
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a, main: Shop, pid: "1", id: near-memory-limit}
            exp_annotations:
              summary: Shop on a is near its cgroup's memory limit, or may outgrow it
      - alertname: JvmMallocRetained
        eval_time: 70m
        exp_alerts:
          - exp_labels: {severity: info, instance: a, main: Shop, pid: "1", id: malloc-retained}
            exp_annotations:
              summary: The allocator of Shop on a keeps much freed memory resident
              description: "`jpages report 1` on that host gives the fix."

  - name: a part of native that keeps growing, and not one that grew once
    interval: 1m
    input_series:
      - {series: 'jpages_area_part_resident_bytes{instance="a",main="Shop",pid="1",area="native",part="malloc-arenas"}', values: 0+1048576x480}
      - {series: 'jpages_area_part_resident_bytes{instance="a",main="Shop",pid="1",area="native",part="malloc-large"}', values: 0x300 1e9x180}
      - {series: 'jpages_area_part_resident_bytes{instance="a",main="Shop",pid="1",area="heap",part="old"}', values: 0+1048576x480}
    alert_rule_test:
      - alertname: JvmNativeMemoryGrows
        eval_time: 7h
        exp_alerts:
          - exp_labels: {severity: info, instance: a, main: Shop, pid: "1", area: native, part: malloc-arenas}
            exp_annotations:
              summary: malloc-arenas of Shop on a keeps growing, by 180MiB in the last 3 hours
