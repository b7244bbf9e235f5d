package dev.jpages.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the report was made.
 *
 * @param layout "agent" or "outside"
 * @param sampledBy "agent" or "cli"
 * @param notes what a reader should know of this sample, a sentence each
 * @param dump set in a dump of the start-up agent only
 */
public record Source(
    String layout,
    String sampledBy,
    List<String> evidence,
    double sampleMillis,
    List<String> notes,
    @Nullable Dump dump) {
  public static final String AGENT = "agent";
  public static final String OUTSIDE = "outside";
  public static final String CLI = "cli";

  /**
   * Why and how often the agent dumps.
   *
   * @param trigger "start", "interval" or "exit"
   * @param effectiveIntervalMillis above {@code intervalMillis} when samples cost too much CPU
   * @param skipped the dumps that were left out since the last one, as for want of room
   */
  public record Dump(
      String trigger, long intervalMillis, long effectiveIntervalMillis, @Nullable Long skipped) {}

  public Source withNote(String note) {
    List<String> more = new ArrayList<>(notes);
    more.add(note);
    return new Source(layout, sampledBy, evidence, sampleMillis, more, dump);
  }

  public Source withDump(Dump newDump) {
    return new Source(layout, sampledBy, evidence, sampleMillis, notes, newDump);
  }
}
