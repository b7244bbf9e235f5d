package dev.jpages.internal.cli.shared.attach;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.libc.Descriptor;
import dev.jpages.internal.cli.shared.libc.Libc;
import dev.jpages.internal.cli.shared.libc.UnixSocket;
import dev.jpages.internal.linux.CannotMeasure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.bytebuddy.agent.VirtualMachine;
import org.jspecify.annotations.Nullable;

/**
 * HotSpot's attach listener, as byte-buddy's connection. Byte-buddy's own knows nothing of
 * namespaces, other users or time-outs, and ignores why a load failed.
 */
final class AttachListener
    implements VirtualMachine.ForHotSpot.Connection,
        VirtualMachine.ForHotSpot.Connection.Factory,
        ReportedUse.Commands {
  private static final int SIGQUIT = 3;
  private static final int MAX_ANSWER = 64 << 10;

  private final TargetTmp tmp;
  private final Deadline deadline;
  private final String socketName;
  private String lastAnswer = "";

  AttachListener(TargetTmp tmp, Deadline deadline) {
    this.tmp = tmp;
    this.deadline = deadline;
    socketName = ".java_pid" + tmp.innerPid;
  }

  boolean isUp() {
    return tmp.has(socketName);
  }

  /** Has the JVM start its listener if it has none: a trigger file, and one SIGQUIT. */
  void start(AttachConditions conditions) throws IOException {
    String triggerName = ".attach_pid" + tmp.innerPid;
    if (tmp.has(triggerName)) {
      // Another tool's signal, or that of a jpages that was killed, may be on its way. A second one
      // would print a thread dump.
      awaitSocket(Deadline.after(Math.min(500, deadline.millisLeft())));
      Libc.call("unlink", tmp.resolve(triggerName).toString());
    }
    if (isUp()) {
      return;
    }
    conditions.requireReadyForSignal();
    String trigger = tmp.resolve(triggerName).toString();
    Descriptor file =
        Descriptor.open(
            trigger,
            Libc.O_WRONLY | Libc.O_CREAT | Libc.O_EXCL | Libc.O_NOFOLLOW,
            "cannot write to its /tmp");
    try (file) {
      tmp.handOver(file.path());
      if (!isUp()) {
        conditions.requireSameProcess();
        Libc.check(Libc.call("kill", (int) tmp.process.pid(), SIGQUIT), "cannot signal it");
      }
      if (!awaitSocket(deadline)) {
        throw new CannotMeasure("the JVM did not start its attach listener in time");
      }
    } finally {
      Libc.call("unlink", trigger);
    }
  }

  private boolean awaitSocket(Deadline until) {
    return until.await(() -> isUp() || tmp.process.startTime() < 0) && isUp();
  }

  /**
   * Asks for the flag that may forbid agents. The listener serves one request at a time, so the
   * answer also shows that it is free: a load that waited in its queue would find our jar gone.
   */
  void requireAgentsAllowed() throws IOException {
    if (flag("EnableDynamicAgentLoading").contains("-XX:-")) {
      throw new CannotMeasure(AttachConditions.NO_DYNAMIC_AGENTS);
    }
  }

  @Override
  public String flag(String name) throws IOException {
    return ask("1", "printflag", name, null, null);
  }

  @Override
  public String run(String command) throws IOException {
    return ask("1", "jcmd", command, null, null);
  }

  void load(String jar, String options) throws IOException {
    VirtualMachine vm = VirtualMachine.ForHotSpot.attach(Long.toString(tmp.process.pid()), this);
    try {
      vm.loadAgent(jar, options);
    } catch (IllegalStateException | NumberFormatException e) {
      throw refusal();
    } finally {
      vm.detach();
    }
    if (!lastAnswer.contains("return code: 0")) {
      throw refusal();
    }
  }

  private CannotMeasure refusal() {
    String text = lastAnswer.substring(lastAnswer.indexOf('\n') + 1).strip().replace('\n', ' ');
    return new CannotMeasure(
        "the JVM refused the agent: " + text.substring(0, Math.min(text.length(), 200)));
  }

  private String ask(@Nullable String... words) throws IOException {
    StringBuilder request = new StringBuilder();
    for (String word : words) {
      request.append(word == null ? "" : word).append('\0');
    }
    try (UnixSocket socket = tmp.connect(tmp.resolve(socketName), deadline)) {
      socket.connection().send(request.toString().getBytes(UTF_8), deadline);
      lastAnswer =
          new String(socket.connection().input(MAX_ANSWER, deadline).readAllBytes(), UTF_8);
    }
    if (lastAnswer.isEmpty()) {
      throw new CannotMeasure(
          "the JVM hung up; it takes requests from root and from its own user and group only");
    }
    return lastAnswer;
  }

  @Override
  public VirtualMachine.ForHotSpot.Connection connect(String processId) {
    return this;
  }

  @Override
  public Response execute(String protocol, @Nullable String... arguments) throws IOException {
    List<@Nullable String> words = new ArrayList<>(Arrays.asList(arguments));
    words.add(0, protocol);
    InputStream answer =
        new ByteArrayInputStream(ask(words.toArray(new String[0])).getBytes(UTF_8));
    return new Response() {
      @Override
      public int read(byte[] buffer) throws IOException {
        return answer.read(buffer);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void close() {}
}
