package dev.jpages.internal.linux;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file of "Name: value" lines, such as {@code status} or {@code meminfo}. */
public final class Fields {
  private final String text;

  private Fields(String text) {
    this.text = text;
  }

  public static Fields parse(String text) {
    return new Fields("\n" + text + "\n");
  }

  /** A cgroup's files, such as memory.stat, have a space where /proc has a colon. */
  public static Fields parseCgroupFile(String text) {
    return parse(text.replace(' ', ':'));
  }

  public @Nullable String text(String name) {
    int at = text.indexOf("\n" + name + ":");
    if (at < 0) {
      return null;
    }
    int start = at + name.length() + 2;
    return text.substring(start, text.indexOf('\n', start)).strip();
  }

  /** A line's words, such as the four ids of {@code Uid}; none if the line is missing. */
  public List<String> words(String name) {
    String value = text(name);
    return value == null ? List.of() : splitWords(value);
  }

  /** A line's first number. */
  public @Nullable Long number(String name) {
    List<String> words = words(name);
    try {
      return words.isEmpty() ? null : Long.valueOf(words.get(0));
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** A line that the kernel gives in kB. */
  public @Nullable Long bytes(String name) {
    Long kib = number(name);
    return kib == null ? null : kib * 1024;
  }

  /** Splits at white space, without the regex classes that {@code String.split} would load. */
  public static List<String> splitWords(String line) {
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= line.length(); i++) {
      if (i == line.length() || line.charAt(i) <= ' ') {
        if (i > start) {
          words.add(line.substring(start, i));
        }
        start = i + 1;
      }
    }
    return words;
  }
}
