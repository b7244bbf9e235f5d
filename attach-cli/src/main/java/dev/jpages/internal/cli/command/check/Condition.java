package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.report.Report;

/** One thing that a report must show. */
interface Condition {
  Verdict judge(Report report);

  /** Whether it judges buffers, of which the agent may find more than we do from outside. */
  boolean isAboutBuffers();
}
