package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.launch.JavaCommand;
import dev.jpages.internal.cli.shared.launch.Launch;
import dev.jpages.internal.cli.shared.launch.LaunchedJvm;
import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.observe.Method;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * The form {@code check -- COMMAND}.
 *
 * @param afterMillis when to judge and stop it; 0 to wait for its exit
 */
record ProgramRun(List<String> command, Method method, long afterMillis) {
  Result judge(JvmChoice choice, List<Condition> conditions)
      throws IOException, InterruptedException {
    JavaCommand java = new JavaCommand(command);
    java.builder().inheritIO();
    boolean aboutBuffers = conditions.stream().anyMatch(Condition::isAboutBuffers);
    try (Launch launch = Launch.watched(java, method, aboutBuffers)) {
      Integer exitCode =
          launch.await(afterMillis > 0 ? Deadline.after(afterMillis) : Deadline.never());
      List<LaunchedJvm> ended = launch.ended();
      List<LaunchedJvm> running = launch.sampleRunning();
      if (exitCode == null) {
        if (running.isEmpty() && !choice.isGiven()) {
          String why = "the program runs no JVM at this moment; give another --after";
          return Result.unmeasured(inOrder(ended, running), why);
        }
        return Result.of(inOrder(ended, running), choice, conditions);
      }
      // What the command has left running, such as a daemon, is not its last JVM.
      Result result = Result.of(inOrder(running, ended), choice, conditions);
      return exitCode == 0 ? result : result.and(failure(exitCode));
    }
  }

  private static List<SeenJvm> inOrder(List<LaunchedJvm> first, List<LaunchedJvm> last) {
    return Stream.concat(first.stream(), last.stream()).map(LaunchedJvm::seen).toList();
  }

  private static Verdict failure(int exitCode) {
    return new Verdict(
        Verdict.Outcome.FAIL, "the program succeeds", "it exited with code " + exitCode);
  }
}
