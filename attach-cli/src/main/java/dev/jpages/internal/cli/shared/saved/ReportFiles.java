package dev.jpages.internal.cli.shared.saved;

import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.report.Report;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the reports in a file, in standard input, or in the files of a directory. */
final class ReportFiles {
  private static final Pattern DUMP = Pattern.compile("jpages-(\\d+)-(.*)");

  private ReportFiles() {}

  /** Finds at least one, which may turn out to be damaged. */
  static Spread find(String name) {
    Spread found = new Spread();
    File named = new File(name);
    if (!named.isDirectory()) {
      findInFile(named, found);
      return found;
    }
    List<File> files = jsonFilesIn(named);
    // A dump's name ends in its time; copying a directory changes the files' own.
    List<File> dumps =
        files.stream()
            .filter(file -> DUMP.matcher(file.getName()).matches())
            .sorted(Comparator.comparing(file -> partOfName(file, "$2")))
            .toList();
    for (File dump : dumps) {
      found.add(new Unread(dump.getPath(), partOfName(dump, "$1"), () -> readDump(dump)));
    }
    if (dumps.isEmpty()) {
      files.forEach(file -> findInFile(file, found));
    }
    return found;
  }

  private static String partOfName(File dump, String group) {
    return DUMP.matcher(dump.getName()).replaceFirst(group);
  }

  /** The oldest first. */
  private static List<File> jsonFilesIn(File directory) {
    File[] files =
        directory.listFiles(file -> file.isFile() && file.getName().matches("[^.].*\\.json"));
    if (files == null) {
      throw new BadInput("cannot list " + directory + "; check its permissions");
    }
    if (files.length == 0) {
      throw new BadInput(
          directory + " holds no .json file; name the agent's out directory or one file");
    }
    return Stream.of(files).sorted(Comparator.comparingLong(File::lastModified)).toList();
  }

  private static Report readDump(File dump) {
    try (InputStream in = new FileInputStream(dump)) {
      return ReportReader.read(in.readNBytes(ReportReader.MAX_BYTES));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static void findInFile(File file, Spread found) {
    boolean isStandardInput = file.getPath().equals("-");
    String name = isStandardInput ? "standard input" : file.getPath();
    // Buffered, since on JDK 17 FileInputStream.readNBytes seeks, which a pipe refuses.
    try (InputStream in =
        new BufferedInputStream(isStandardInput ? System.in : new FileInputStream(file))) {
      findInStream(name, in, found);
    } catch (BadInput e) {
      found.add(failure(name, e));
    } catch (IOException e) {
      found.add(failure(name, unreadable(e)));
    }
  }

  private static void findInStream(String name, InputStream in, Spread found) throws IOException {
    in.mark(ReportReader.MAX_BYTES + 1);
    byte[] head = in.readNBytes(ReportReader.MAX_BYTES);
    in.reset();
    try {
      Report only = ReportReader.read(head);
      found.add(new Unread(name, Long.toString(only.jvm().pid()), () -> only));
    } catch (BadInput notOneReport) {
      long before = found.count();
      new ReportLog(name, in, found).scan();
      if (found.count() == before) {
        throw notOneReport;
      }
    }
  }

  private static Unread failure(String name, BadInput reason) {
    return new Unread(
        name,
        "",
        () -> {
          throw reason;
        });
  }

  private static BadInput unreadable(IOException e) {
    return new BadInput("cannot be read: " + CannotMeasure.reason(e) + ReportReader.HOW_TO_SAVE);
  }
}
