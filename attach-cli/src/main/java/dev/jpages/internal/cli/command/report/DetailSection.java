package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.format.Note;
import dev.jpages.internal.cli.shared.format.Wording;
import dev.jpages.internal.cli.shared.format.html.Html;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Host;
import dev.jpages.internal.report.Hugetlb;
import dev.jpages.internal.report.Portion;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind the figures: their source, what is unknown, the flags, the host, the census.
 */
final class DetailSection {
  private DetailSection() {}

  static void append(Html html, Report report) {
    html.section("details", "Details").open("dl");
    Note.of(report).forEach(note -> html.term(note.label(), note.text()));
    appendAllocator(html, report.area(Area.NATIVE));

    appendHost(html, report.host());
    html.close();
    if (!report.jvm().flags().isEmpty()) {
      html.foldedTable("Memory flags of the JVM", "Flag", "Value");
      report.jvm().flags().forEach((flag, value) -> html.row(flag, value.toString()));
      html.endTable().close();
    }
    for (Area area : report.areas()) {
      appendBuffers(html, area);
      appendFiles(html, area);
      appendCensus(html, area);
    }
    html.close();
  }

  private static void appendAllocator(Html html, @Nullable Area area) {
    if (area != null && area.allocator() != null) {
      html.term(
          "Allocator", area.allocator() + "; freed and still resident: " + Wording.freed(area));
    }
  }

  private static void appendHost(Html html, Host host) {
    if (host.kernel() != null) {
      html.term("Kernel", host.kernel());
    }
    Thp thp = host.thp();
    if (thp != null) {
      html.term(
          "THP",
          "enabled "
              + thp.enabled()
              + ", defrag "
              + Objects.toString(thp.defrag(), Wording.UNKNOWN)
              + ", shmem_enabled "
              + Objects.toString(thp.shmemEnabled(), Wording.UNKNOWN));
    }
    for (Hugetlb.Pool pool :
        host.hugetlb() == null ? List.<Hugetlb.Pool>of() : host.hugetlb().pools()) {
      html.term(
          "hugetlb",
          pool.total()
              + " pages of "
              + Sizes.text(pool.pageSize())
              + ", "
              + pool.free()
              + " free, "
              + pool.reserved()
              + " reserved");
    }
  }

  private static void appendBuffers(Html html, Area area) {
    if (area.buffers() != null && !area.buffers().isEmpty()) {
      html.foldedTable("Largest " + area.name(), "Address", "Size", "Resident", "Huge", "");
      for (Portion buffer : area.buffers()) {
        html.row(
            Objects.toString(buffer.start(), Wording.UNKNOWN),
            Wording.size(buffer.sizeBytes()),
            Wording.size(buffer.residentBytes()),
            Wording.huge(buffer),
            Objects.toString(buffer.path(), ""));
      }
      html.endTable().close();
    }
  }

  private static void appendFiles(Html html, Area area) {
    if (area.files() != null && !area.files().isEmpty()) {
      html.foldedTable("Largest files in " + area.name(), "File", "Resident", "Huge");
      for (Portion file : area.files()) {
        html.row(
            Objects.toString(file.path(), Wording.UNKNOWN),
            Wording.size(file.residentBytes()),
            Wording.huge(file));
      }
      html.endTable().close();
    }
  }

  private static void appendCensus(Html html, Area area) {
    if (area.flags() != null) {
      html.foldedTable("Page flags of " + area.name(), "Flag", "Pages with it", "Pages read");
      area.flags()
          .forEach(
              (flag, count) -> {
                if (count.set() > 0) {
                  html.row(flag, Long.toString(count.set()), Long.toString(count.available()));
                }
              });
      html.endTable().close();
    }
  }
}
