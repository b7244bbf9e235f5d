package dev.jpages.internal.cli.command.watch;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.dump.DumpDirectory;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import dev.jpages.internal.report.Source;
import java.io.File;
import java.io.IOException;

/** The files of {@code watch --out}, which are those that the start-up agent writes. */
final class WatchDumps {
  private static final String TRIGGER = "interval";

  private final DumpDirectory directory;
  private final long intervalMillis;
  private boolean hasWritten;
  private long skipped;
  private String skippedFor = "";

  WatchDumps(String name, int keep, long intervalMillis) {
    File place = new File(name);
    if (name.isEmpty() || name.equals("-") || (place.exists() && !place.isDirectory())) {
      throw new BadInput(
          "--out: '"
              + name
              + "' is not a directory; name one, or keep a log with `--format json > FILE`");
    }
    directory = new DumpDirectory(place, keep, Console::notice);
    this.intervalMillis = intervalMillis;
  }

  /** Only the first dump must succeed: a disk that fills up should not end a long watch. */
  void write(Report report) {
    try {
      directory.write(report.withSource(describe(report.source())));
      hasWritten = true;
      skipped = 0;
    } catch (IOException e) {
      skippedFor = CannotMeasure.reason(e);
      if (!hasWritten) {
        throw new BadInput("--out: " + skippedFor + "; choose another place");
      }
      if (skipped == 0) {
        Console.notice("no dump for now, will try again: " + skippedFor);
      }
      skipped++;
    }
  }

  private Source describe(Source source) {
    if (skipped == 0) {
      return source.withDump(new Source.Dump(TRIGGER, intervalMillis, intervalMillis, null));
    }
    String count = skipped == 1 ? "1 dump was" : skipped + " dumps were";
    return source
        .withDump(new Source.Dump(TRIGGER, intervalMillis, intervalMillis, skipped))
        .withNote(count + " skipped before this one: " + skippedFor + ".");
  }
}
