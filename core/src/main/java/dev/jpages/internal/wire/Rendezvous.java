package dev.jpages.internal.wire;

/** The names by which the command and the agent find each other, in the JVM's own {@code /tmp}. */
public final class Rendezvous {
  /** The named pipe that the agent reads. */
  public static final String REQUESTS = "requests";

  /** The named pipe that the agent writes. */
  public static final String ANSWERS = "answers";

  /** The byte with which the agent says that it has opened both. */
  public static final int GREETING = 'H';

  /** Starts the name that the pipe of a start-up agent had before it was deleted. */
  public static final String DOORBELL = ".jpages-doorbell-";

  private Rendezvous() {}

  /**
   * The directory of the two pipes. It is always the same for one user, because the JVM keeps the
   * path of each agent's jar on its class path for good.
   */
  public static String directory(long innerPid, int callerUid) {
    return ".jpages-" + innerPid + "-" + Integer.toUnsignedString(callerUid);
  }

  /** Where a start-up agent of release 0.1.0 has its socket. */
  public static String socketDirectory(long innerPid) {
    return ".jpages-" + innerPid + "-agent";
  }
}
