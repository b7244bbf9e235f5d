package dev.jpages.testapps.findings;

import com.fasterxml.jackson.databind.JsonNode;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.GuestProcess;
import dev.jpages.testapps.guest.User;

/** The QEMU guest, where a fix may change any setting. */
record GuestMachine(Guest guest) implements Machine {
  static final String THP = "/sys/kernel/mm/transparent_hugepage";

  @Override
  public Running start(String wrappers, String javaArguments) {
    GuestProcess jvm =
        guest.start(
            User.ROOT,
            wrappers
                + " java -XX:TieredStopAtLevel=1 -XX:+UseG1GC -cp "
                + Guest.CLASS_PATH
                + " "
                + javaArguments);
    jvm.awaitLine("ready");
    return new Running(jvm.pid(), line -> jvm.ask(line).replaceFirst("pong ", ""), jvm::close);
  }

  @Override
  public void paste(String command) {
    // Nobody is there to answer the question.
    guest.run(User.USER, command.contains("jpages collapse") ? command + " --yes" : command).text();
  }

  @Override
  public JsonNode report(long pid, String... options) {
    return guest
        .run(
            User.ROOT,
            "jpages report --no-agent --timeout 4m --format json "
                + String.join(" ", options)
                + " "
                + pid)
        .json();
  }

  Patient patient(String flags) {
    return new Patient(this, "", flags);
  }

  /** The wrapper that starts a command as {@link Hindered} says. */
  String hindered(String how) {
    return "java -XX:TieredStopAtLevel=1 -cp "
        + Guest.CLASS_PATH
        + " "
        + Hindered.class.getName()
        + " "
        + how;
  }

  /** Makes a cgroup, and returns the wrapper that starts a command in it. */
  String inCgroup(String name) {
    guest.root("mkdir \"/sys/fs/cgroup/" + name + "\"");
    return "sh -c 'echo $$ >\"/sys/fs/cgroup/" + name + "/cgroup.procs\"; exec \"$@\"' -";
  }
}
