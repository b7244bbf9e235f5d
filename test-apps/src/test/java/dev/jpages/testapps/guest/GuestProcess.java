package dev.jpages.testapps.guest;

/** A background process in the guest. Its standard input stays open until it is closed. */
public final class GuestProcess implements AutoCloseable {
  private final Guest guest;
  private final String files;
  private final long pid;
  private int linesRead;

  GuestProcess(Guest guest, User user, String files, String command) {
    this.guest = guest;
    this.files = files;
    pid =
        guest
            .run(
                user,
                "f="
                    + files
                    + "; mkfifo $f.in; : >$f.out\n"
                    + "(exec "
                    + command
                    + " <>$f.in >>$f.out 2>$f.err) &\necho $!")
            .number();
  }

  public long pid() {
    return pid;
  }

  /** Waits for the next line of standard output that starts so, and returns the rest of it. */
  public String awaitLine(String prefix) {
    while (true) {
      String line = guest.root(nextLineScript());
      if (line.startsWith(prefix)) {
        return line.substring(prefix.length()).strip();
      }
    }
  }

  /** Writes a line to its standard input. */
  public void send(String line) {
    guest.root(sendScript(line));
  }

  /** Sends a line, and returns the next line of its standard output. */
  public String ask(String line) {
    return guest.root(sendScript(line) + nextLineScript());
  }

  private String sendScript(String line) {
    return "cat 1<>" + files + ".in <<'END'\n" + line + "\nEND\n";
  }

  private String nextLineScript() {
    return """
    f=%s n=%d
    until [ $(wc -l <$f.out) -ge $n ]; do
      kill -0 %d || [ $(wc -l <$f.out) -ge $n ] || { cat $f.out $f.err; exit 1; }
      sleep 0.2
    done
    sed -n ${n}p $f.out
    """
        .formatted(files, ++linesRead, pid);
  }

  /** Its standard output, then its standard error, so far. */
  public String output() {
    return guest.root("cat " + files + ".out " + files + ".err");
  }

  /** Kills it, and waits until its memory is free. */
  @Override
  public void close() {
    guest.run(User.ROOT, "kill -9 " + pid + "; while [ -d /proc/" + pid + " ]; do sleep 0.1; done");
  }
}
