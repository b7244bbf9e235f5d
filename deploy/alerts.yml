groups:
  - name: jpages
    rules:
      # The upper bound, so that it holds where the kernel gives no exact figure.
      - alert: JvmHeapNotOnHugePages
        expr: |
          jpages_area_huge_max_bytes{area="heap"} / (jpages_area_resident_bytes{area="heap"} > 64 * 2^20) < 0.5
          and ignoring (area) jpages_jvm_huge_pages_requested == 1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.main }} on {{ $labels.instance }} asks for huge pages, and at most {{ $value | humanizePercentage }} of its heap has them"
          description: "`jpages report {{ $labels.pid }}` on that host gives the cause and the fix."

      - alert: JvmHeapSwapped
        expr: jpages_area_swapped_bytes{area="heap"} > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value | humanize1024 }}B of the heap of {{ $labels.main }} on {{ $labels.instance }} is in swap"

      - alert: JvmHugetlbPoolShort
        expr: jpages_finding{id="hugetlb-pool-short"}
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The hugetlb pool on {{ $labels.instance }} is too small for {{ $labels.main }}"
          description: "`jpages report {{ $labels.pid }}` on that host gives the pages needed."

      - alert: JvmHugetlbCgroupLimit
        expr: jpages_finding{id="hugetlb-cgroup-limit"}
        labels:
          severity: critical
        annotations:
          summary: "The cgroup of {{ $labels.main }} on {{ $labels.instance }} allows less hugetlb memory than it needs"
          description: "It can die of SIGBUS. `jpages report {{ $labels.pid }}` on that host gives the limit to set."

      - alert: JvmNearMemoryLimit
        expr: jpages_finding{id="near-memory-limit",severity!="info"}
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.main }} on {{ $labels.instance }} is near its cgroup's memory limit, or may outgrow it"

      - alert: JvmMallocRetained
        expr: jpages_finding{id="malloc-retained"}
        for: 1h
        labels:
          severity: info
        annotations:
          summary: "The allocator of {{ $labels.main }} on {{ $labels.instance }} keeps much freed memory resident"
          description: "`jpages report {{ $labels.pid }}` on that host gives the fix."

      # Growth in each of two spans, so that the warm-up and a single step are no leak.
      - alert: JvmNativeMemoryGrows
        expr: |
          jpages_area_part_resident_bytes{area="native"} - jpages_area_part_resident_bytes offset 3h > 64 * 2^20
          and jpages_area_part_resident_bytes offset 3h - jpages_area_part_resident_bytes offset 6h > 64 * 2^20
        for: 30m
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.part }} of {{ $labels.main }} on {{ $labels.instance }} keeps growing, by {{ $value | humanize1024 }}B in the last 3 hours"

      - alert: HugetlbPoolIdle
        expr: |
          jpages_hugetlb_pages > 0
          and (jpages_hugetlb_free_pages - jpages_hugetlb_reserved_pages) / jpages_hugetlb_pages > 0.5
        for: 6h
        labels:
          severity: info
        annotations:
          summary: "Nobody uses most of the pool of {{ $labels.page_size | humanize1024 }}B pages on {{ $labels.instance }}"

      - alert: JvmNotMeasured
        expr: jpages_jvm_up == 0
        for: 15m
        labels:
          severity: info
        annotations:
          summary: "jpages cannot measure process {{ $labels.pid }} on {{ $labels.instance }}; its log says why"
