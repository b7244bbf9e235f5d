package dev.jpages.internal.cli.shared.observe;

import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.options.Choices;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.sample.Evidence;
import dev.jpages.internal.sample.SampleOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that say how a running JVM is measured. */
public final class MethodOptions {
  @Option(
      names = "--agent",
      description = "Fail if the agent cannot be used, instead of going on from outside.")
  public boolean agent;

  @Option(
      names = "--no-agent",
      description = "Read from outside: the target runs no code and gets no signal.")
  public boolean noAgent;

  @Option(
      names = "--sampler",
      paramLabel = "WHO",
      description = "Who reads the page tables: auto, agent or cli.")
  String sampler = "auto";

  @Option(
      names = "--evidence",
      paramLabel = "KIND",
      description = "auto, pagemap-scan, kpageflags or smaps.")
  String evidence = "auto";

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "The most that one report may take (default 20s).")
  long timeoutMillis = Method.DEFAULT_TIMEOUT_MILLIS;

  public Method method(boolean census, boolean buffers, boolean files) {
    Method.Sampling sampling =
        Choices.pick("--sampler", sampler, List.of(Method.Sampling.values()));
    List<Object> kinds = new ArrayList<>(List.of("auto"));
    kinds.addAll(List.of(Evidence.values()));
    Evidence named =
        Choices.pick("--evidence", evidence, kinds) instanceof Evidence kind ? kind : null;
    if (noAgent && (agent || sampling == Method.Sampling.AGENT)) {
      throw new BadInput(
          "--no-agent contradicts "
              + (agent ? "--agent" : "--sampler agent")
              + "; give one of them");
    }
    return new Method(
        agentUse(), sampling, new SampleOptions(named, census, buffers, files), timeoutMillis);
  }

  private Method.AgentUse agentUse() {
    if (agent) {
      return Method.AgentUse.REQUIRED;
    }
    return noAgent ? Method.AgentUse.NEVER : Method.AgentUse.WHERE_SAFE;
  }

  /** Refuses these options where no JVM is measured, so that none is ignored in silence. */
  public void requireUnused() {
    if (agent || noAgent || !sampler.equals("auto") || !evidence.equals("auto")) {
      throw new BadInput(
          "--agent, --no-agent, --sampler and --evidence say how to measure a running JVM; drop"
              + " them with --from");
    }
  }

  /** Says on standard error why the agent was not used, if it was not. */
  public static void noticeFallback(Observer observer) {
    if (observer.fallback() != null) {
      Console.notice(observer.fallback());
    }
  }
}
