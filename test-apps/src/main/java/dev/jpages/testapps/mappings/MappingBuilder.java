package dev.jpages.testapps.mappings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.jpages.Pages;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Builds mappings as its standard input says, and ends with it. A line holds steps with ";" between
 * them, and is answered with "=" and their results. A step is a verb and three numbers: mostly an
 * address, a length and a value.
 */
public final class MappingBuilder {
  private static final NativeLibrary LIBC = NativeLibrary.getProcess();
  private static final long PAGE = call("getpagesize");
  private static final long READ_WRITE = 3;
  private static final long SHARED = 1;
  private static final long PRIVATE = 2;
  private static final long FIXED = 0x10;
  private static final long ANONYMOUS = 0x20;
  private static final long NORESERVE = 0x4000;
  private static final long HUGETLB = 0x40000;
  private static final long SIGKILL = 9;
  private static final long SIGCHLD = 17;
  private static final long X86_MBIND = 237;
  private static final long X86_USERFAULTFD = 323;

  private final List<Long> children = new ArrayList<>();

  private MappingBuilder() {}

  public static void main(String[] args) throws IOException {
    MappingBuilder builder = new MappingBuilder();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try {
      for (String line; (line = input.readLine()) != null; ) {
        StringJoiner answers = new StringJoiner(" ", "= ", "");
        for (String step : line.split(";", 0)) {
          answers.add(builder.answer(step.split(" ", 4)));
        }
        System.out.println(answers);
      }
    } finally {
      builder.children.forEach(child -> call("kill", child, SIGKILL));
    }
  }

  private String answer(String[] words) throws IOException {
    long address = Long.parseLong(words[1]);
    long length = Long.parseLong(words[2]);
    if (words[0].equals("look")) {
      return look(Pages.between(address, address + length));
    }
    long result = run(words[0], address, length, Long.parseLong(words[3]));
    return Long.toString(result == -1 ? -Native.getLastError() : result);
  }

  private long run(String verb, long address, long length, long value) throws IOException {
    return switch (verb) {
      case "reserve" -> call("mmap", 0, length, 0, PRIVATE | ANONYMOUS | NORESERVE, -1, 0);
      case "private" ->
          call("mmap", address, length, READ_WRITE, FIXED | PRIVATE | ANONYMOUS | NORESERVE, -1, 0);
      case "shared" -> call("mmap", address, length, READ_WRITE, FIXED | SHARED | ANONYMOUS, -1, 0);
      case "hugetlb" ->
          call(
              "mmap",
              address,
              length,
              READ_WRITE,
              FIXED
                  | PRIVATE
                  | ANONYMOUS
                  | HUGETLB
                  | ((long) Long.numberOfTrailingZeros(value) << 26),
              -1,
              0);
      case "file" ->
          call("mmap", address, length, READ_WRITE, FIXED | SHARED, temporaryFile(length), 0);
      case "unmap" -> call("munmap", address, length);
      case "advise" -> call("madvise", address, length, value);
      case "protect" -> call("mprotect", address, length, value);
      case "bind" -> call("syscall", X86_MBIND, address, length, 2, struct(1L << value), 64, 0);
      case "write" -> touch(address, length, value, true);
      case "read" -> touch(address, length, value, false);
      case "fork" -> fork();
      case "write-protect" -> writeProtect(address, length);
      case "churn" -> churn(length);
      default -> throw new IllegalArgumentException(verb);
    };
  }

  /** What the library says, in the form of {@code jpages pages --format json}. */
  private static String look(Pages pages) throws IOException {
    StringJoiner counts = new StringJoiner(",", ",\"pagemapFlags\":{", "}}");
    pages
        .counts()
        .forEach(
            (flag, count) ->
                counts.add(
                    "\""
                        + flag
                        + "\":{\"set\":"
                        + count.set()
                        + ",\"total\":"
                        + count.total()
                        + "}"));
    String area = pages.census().toString();
    return area.substring(0, area.length() - 1) + counts;
  }

  /** The descriptor of a deleted file that had spaces in its name. */
  private static long temporaryFile(long length) throws IOException {
    Path file = Files.write(Files.createTempFile("a mapped ", " file"), new byte[(int) length]);
    int descriptor = LIBC.getFunction("open").invokeInt(new Object[] {file.toString(), 2});
    Files.delete(file);
    return descriptor;
  }

  private static long touch(long address, long length, long stride, boolean write) {
    for (long offset = 0; offset < length; offset += stride) {
      if (write) {
        new Pointer(address).setByte(offset, (byte) 1);
      } else {
        var unused = new Pointer(address).getByte(offset);
      }
    }
    return 0;
  }

  /** The child runs libc's sleep and no Java, which would not survive a fork. */
  private long fork() {
    long stack = call("malloc", 65536) + 65536;
    long child = call("clone", Pointer.nativeValue(LIBC.getFunction("sleep")), stack, SIGCHLD, 300);
    if (child > 0) {
      children.add(child);
    }
    return child;
  }

  private static long writeProtect(long address, long length) {
    long uffd = call("syscall", X86_USERFAULTFD, 0);
    return call("ioctl", uffd, 0xc018aa3fL /* UFFDIO_API */, struct(0xaa, 0, 0))
        | call("ioctl", uffd, 0xc020aa00L /* UFFDIO_REGISTER */, struct(address, length, 2, 0))
        | call("ioctl", uffd, 0xc018aa06L /* UFFDIO_WRITEPROTECT */, struct(address, length, 1));
  }

  /** Maps, fills, splits and unmaps memory without pause. */
  private static long churn(long length) {
    Thread thread =
        new Thread(
            () -> {
              while (true) {
                long start = call("mmap", 0, length, READ_WRITE, PRIVATE | ANONYMOUS, -1, 0);
                call("madvise", start, length / 2, 14 /* MADV_HUGEPAGE */);
                touch(start, length, PAGE, true);
                for (long offset = 0; offset < length; offset += length / 16) {
                  call("mprotect", start + offset, PAGE, 1);
                }
                call("munmap", start, length);
              }
            });
    thread.setDaemon(true);
    thread.start();
    return 0;
  }

  private static long struct(long... words) {
    long address = call("malloc", 8L * words.length);
    new Pointer(address).write(0, words, 0, words.length);
    return address;
  }

  private static long call(String name, long... arguments) {
    Object[] boxed = new Object[arguments.length];
    for (int i = 0; i < boxed.length; i++) {
      boxed[i] = arguments[i];
    }
    Function function = LIBC.getFunction(name);
    return name.equals("mmap") || name.equals("malloc")
        ? function.invokeLong(boxed)
        : function.invokeInt(boxed);
  }
}
