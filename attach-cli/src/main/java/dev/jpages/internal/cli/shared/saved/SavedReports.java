package dev.jpages.internal.cli.shared.saved;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Reports in files: one file, standard input, or a directory of dumps. */
public final class SavedReports {
  /**
   * The most dumps of a directory that are read; of more, an even selection that ends with the
   * newest.
   */
  public static final int MAX_DUMPS = 2000;

  private SavedReports() {}

  /** The report in a file, or the newest in a directory. */
  public static Report latest(String name) {
    List<File> files = filesOf(name);
    return read(files.get(files.size() - 1));
  }

  /**
   * At least one report, the oldest first. In a directory, a file that is no report is named and
   * passed over.
   */
  public static List<Report> all(String name, Consumer<String> notices) {
    List<File> files = filesOf(name);
    if (files.size() == 1) {
      return List.of(read(files.get(0)));
    }
    int count = Math.min(files.size(), MAX_DUMPS);
    if (count < files.size()) {
      notices.accept("reading " + count + " of the " + files.size() + " dumps, evenly spread");
    }
    List<Report> reports = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      try {
        reports.add(read(files.get((int) (i * (files.size() - 1) / (count - 1)))));
      } catch (BadInput e) {
        notices.accept("passed over: " + e.line());
      }
    }
    if (reports.isEmpty()) {
      throw new BadInput(
          name + " holds no readable report; name the agent's out directory or one file");
    }
    reports.sort(Comparator.comparing(Report::takenAt));
    return reports;
  }

  private static List<File> filesOf(String name) {
    File named = new File(name);
    if (!named.isDirectory()) {
      return List.of(named);
    }
    File[] files =
        named.listFiles(
            file ->
                file.isFile()
                    && file.getName().endsWith(".json")
                    && !file.getName().startsWith("."));
    if (files == null) {
      throw new BadInput("cannot list " + name + "; check its permissions");
    }
    List<File> dumps =
        Arrays.stream(files).filter(file -> file.getName().matches("jpages-\\d+-.*")).toList();
    if (files.length == 0) {
      throw new BadInput(name + " holds no .json file; name the agent's out directory or one file");
    }
    // A dump's name ends in its time; copying a directory changes the files' own.
    return dumps.isEmpty()
        ? Arrays.stream(files).sorted(Comparator.comparingLong(File::lastModified)).toList()
        : dumps.stream()
            .sorted(Comparator.comparing(file -> file.getName().split("-", 3)[2]))
            .toList();
  }

  private static Report read(File file) {
    boolean isStandardInput = file.getPath().equals("-");
    String name = isStandardInput ? "standard input" : file.getPath();
    // Buffered, since on JDK 17 FileInputStream.readNBytes seeks, which a pipe refuses.
    try (InputStream in =
        new BufferedInputStream(isStandardInput ? System.in : new FileInputStream(file))) {
      byte[] json =
          file.length() > ReportReader.MAX_BYTES ? null : in.readNBytes(ReportReader.MAX_BYTES + 1);
      if (json == null || json.length > ReportReader.MAX_BYTES) {
        throw new BadInput("is larger than the limit of 16 MiB; give one report");
      }
      return ReportReader.read(json);
    } catch (BadInput e) {
      throw new BadInput(name + " " + e.line());
    } catch (IOException e) {
      throw new BadInput(
          "cannot read "
              + CannotMeasure.reason(e)
              + "; name a report saved with `jpages report PID --format json`");
    }
  }
}
