package dev.jpages.internal.cli.shared.attach;

import dev.jpages.internal.wire.LayoutFormat;
import dev.jpages.internal.wire.Request;

/** What the agent is asked for. The less it does, the less room it needs. */
public enum Question {
  /** The buffers alone. The command reads all else from outside. */
  BUFFERS(Request.WANTS_BUFFERS),

  /** What is where, for a command that may read the JVM's page tables but not its memory. */
  LAYOUT(LayoutFormat.VERSION),

  /** The whole report. */
  REPORT(Request.WANTS_REPORT);

  final int onTheWire;

  Question(int onTheWire) {
    this.onTheWire = onTheWire;
  }
}
