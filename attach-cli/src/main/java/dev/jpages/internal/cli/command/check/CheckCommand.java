package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.cli.shared.launch.JvmRole;
import dev.jpages.internal.cli.shared.launch.SeenJvm;
import dev.jpages.internal.cli.shared.libc.Deadline;
import dev.jpages.internal.cli.shared.observe.Method;
import dev.jpages.internal.cli.shared.observe.MethodOptions;
import dev.jpages.internal.cli.shared.observe.Observer;
import dev.jpages.internal.cli.shared.observe.Targets;
import dev.jpages.internal.cli.shared.options.AfterDashes;
import dev.jpages.internal.cli.shared.options.Amounts;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.cli.shared.terminal.Console;
import dev.jpages.internal.cli.shared.terminal.ExitCode;
import dev.jpages.internal.cli.shared.terminal.OutputFile;
import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code jpages check}. */
@Command(
    name = "check",
    description =
        "Fail unless a JVM, a saved report or a program that it launches meets the conditions.",
    customSynopsis = {
      "jpages check [OPTIONS] TARGET",
      "       jpages check [OPTIONS] --from FILE",
      "       jpages check [OPTIONS] -- COMMAND..."
    },
    footer = {
      "",
      "With no condition, --min-huge 90%% holds. AREA is heap unless named; it may be total.",
      "Exit codes: 0 holds, 1 fails, 2 wrong usage or input, 3 could not measure."
    })
public final class CheckCommand implements Callable<Integer> {
  private static final long POLL_MILLIS = 500;

  @Parameters(
      paramLabel = "TARGET",
      description = "A pid or a part of a name; or, after --, a command to run.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--min-huge",
      paramLabel = "[AREA=]PERCENT",
      description = "The least share on huge pages, of the area and of its part in use.")
  List<String> minHuge = new ArrayList<>();

  @Option(
      names = "--max-swapped",
      paramLabel = "[AREA=]SIZE",
      description = "The most that may be swapped out.")
  List<String> maxSwapped = new ArrayList<>();

  @Option(
      names = "--min-resident",
      paramLabel = "[AREA=]SIZE",
      description = "The least that must be resident.")
  List<String> minResident = new ArrayList<>();

  @Option(
      names = "--fail-on",
      paramLabel = "FINDING",
      split = ",",
      description = "A finding's id, or a severity such as problem.")
  List<String> failOn = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Judge a saved report, or the newest dump in a directory.")
  @Nullable String from;

  @Option(
      names = "--max-age",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "A saved report that is older counts as not measured.")
  long maxAgeMillis;

  @Mixin JvmChoice choice;

  @Option(
      names = "--wait",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "Poll the TARGET for this long, until the check holds.")
  long waitMillis;

  @Option(
      names = "--after",
      paramLabel = "DURATION",
      converter = Amounts.Millis.class,
      description = "Judge the launched program after this long, then stop it.")
  long afterMillis;

  @Option(
      names = "--junit-xml",
      paramLabel = "FILE",
      description = "Also write the result as JUnit XML.")
  @Nullable String junitXml;

  @Mixin MethodOptions how;

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    List<Condition> conditions = conditions();
    requireOneForm();
    refuseOptionsOfOtherForms();
    choice.validate();
    Method method = how.method(false, false, false);
    OutputFile xml = junitXml == null ? null : new OutputFile(junitXml);
    Result result = judge(method, conditions);
    if (xml != null) {
      xml.write(JunitXml.render(result.verdicts(), result.text(Style.PLAIN)));
    }
    print(result);
    return switch (result.outcome()) {
      case PASS -> ExitCode.DONE;
      case FAIL -> ExitCode.CHECK_FAILS;
      case UNKNOWN -> ExitCode.CANNOT_MEASURE;
    };
  }

  private List<Condition> conditions() {
    List<Condition> conditions = new ArrayList<>();
    minHuge.forEach(text -> conditions.add(new MinHuge(text)));
    maxSwapped.forEach(text -> conditions.add(SizeLimit.maxSwapped(text)));
    minResident.forEach(text -> conditions.add(SizeLimit.minResident(text)));
    failOn.forEach(text -> conditions.add(new FailOn(text)));
    return conditions.isEmpty() ? List.of(new MinHuge("90%")) : conditions;
  }

  private boolean launches() {
    return spec.commandLine().getParseResult().originalArgs().contains("--");
  }

  private void requireOneForm() {
    if (!launches() && from == null && words.size() > 1) {
      throw new BadInput("give one TARGET, or " + AfterDashes.advice("check", words.get(0)));
    }
    boolean isOneForm =
        launches()
            ? from == null && AfterDashes.isAllOf(words, spec)
            : words.size() == (from == null ? 1 : 0);
    if (!isOneForm) {
      throw new BadInput(
          "give one of TARGET, --from FILE and -- COMMAND; see `jpages check --help`");
    }
  }

  private void refuseOptionsOfOtherForms() {
    boolean launches = launches();
    if (afterMillis > 0 && !launches) {
      throw new BadInput("--after is for a command after --; for a running JVM use --wait");
    }
    if (waitMillis > 0 && (launches || from != null)) {
      throw new BadInput("--wait is for a running JVM; for a command after -- use --after");
    }
    if (maxAgeMillis > 0 && from == null) {
      throw new BadInput("--max-age is for a saved report; give --from FILE, or drop it");
    }
    if (choice.isGiven() && !launches && from == null) {
      throw new BadInput("--jvm and --all-jvms are for --from and -- COMMAND; a TARGET is one JVM");
    }
    if (from != null) {
      how.requireUnused();
    }
  }

  private Result judge(Method method, List<Condition> conditions) throws InterruptedException {
    try {
      if (from != null) {
        Duration maxAge = maxAgeMillis > 0 ? Duration.ofMillis(maxAgeMillis) : null;
        return new SavedRuns(from, maxAge).judge(choice, conditions);
      }
      if (launches()) {
        return new ProgramRun(words, method, afterMillis).judge(choice, conditions);
      }
      return judgeTarget(method, conditions);
    } catch (IOException e) {
      return Result.unmeasured(List.of(), CannotMeasure.reason(e));
    }
  }

  private Result judgeTarget(Method method, List<Condition> conditions) throws IOException {
    Deadline deadline = Deadline.after(waitMillis);
    try (Observer observer = new Observer(Targets.jvm(words.get(0)), method)) {
      Result result;
      do {
        Report report = observer.take();
        SeenJvm jvm = new SeenJvm(report.jvm().pid(), words.get(0), JvmRole.PROGRAM, report, "");
        result = Result.of(List.of(jvm), choice, conditions);
      } while (result.outcome() != Verdict.Outcome.PASS && deadline.pause(POLL_MILLIS));
      MethodOptions.noticeFallback(observer);
      return result;
    }
  }

  private static void print(Result result) {
    try {
      if (result.isOneExcuse()) {
        Console.notice(result.verdicts().get(0).seen());
      } else {
        Console.print(result.text(Console.style()));
      }
    } catch (Console.Closed e) {
      // A reader that has gone must not turn a failure into exit code 0.
    }
  }
}
