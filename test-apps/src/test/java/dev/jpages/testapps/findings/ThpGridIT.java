package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.diagnosis.ThpPolicy;
import dev.jpages.internal.diagnosis.ThpPolicy.Advice;
import dev.jpages.internal.diagnosis.ThpPolicy.Block;
import dev.jpages.internal.diagnosis.ThpPolicy.Kind;
import dev.jpages.internal.diagnosis.ThpPolicy.Way;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import dev.jpages.testapps.guest.Guest;
import dev.jpages.testapps.guest.Kernel;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Stage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The model of the kernel's rules, against what the kernel does in each combination of modes. */
@Tag("guest")
class ThpGridIT {
  private static final long PMD = 2 << 20;
  private static final long MOST_HOLES = 511;
  private static final List<String> MODES = List.of("always", "madvise", "never");
  private static final List<String> MOUNTS = List.of("always", "within_size", "advise", "never");
  private static final List<String> SHMEM = with(MOUNTS, "deny", "force");
  private static final String INHERIT = "inherit";

  /** A kind of memory under one set of settings. */
  private record Row(
      Kind kind, String mount, String mode, String own, String shmem, String ownShmem, long holes) {
    String input(Kernel kernel) {
      String memory = kind == Kind.TMPFS ? "/tmp/" + mount : kind.name().toLowerCase(Locale.ROOT);
      String settings = " enabled=" + mode + " khugepaged/max_ptes_none=" + holes;
      if (kernel == Kernel.V6_1) {
        return memory + settings + " shmem_enabled=" + shmem;
      }
      // The kernel takes "force" only while the size inherits, and then only "inherit".
      return memory
          + settings
          + " shmem_enabled=never %1$s/enabled=%2$s %1$s/shmem_enabled=%3$s shmem_enabled=%4$s"
              .formatted("hugepages-2048kB", own, ownShmem, shmem);
    }

    ThpPolicy policy(Kernel kernel, boolean disabled) {
      Thp.Khugepaged daemon =
          new Thp.Khugepaged(null, null, null, null, holes, null, null, null, null, Map.of());
      List<Thp.Size> sizes = List.of(new Thp.Size(PMD, own, ownShmem, null));
      Thp thp = new Thp(mode, null, shmem, null, null, sizes, daemon, null, Map.of());
      return new ThpPolicy(kernel.toString(), thp, PMD, disabled);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"V6_1", "V6_12"})
  void aSampleOfTheGrid(Kernel kernel) throws IOException {
    List<Row> all = grid(kernel);
    int step = kernel == Kernel.V6_1 ? 5 : 23;
    compare(
        kernel,
        IntStream.range(0, all.size()).filter(i -> i % step == 0).mapToObj(all::get).toList());
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"V6_1", "V6_12"})
  void theWholeGrid(Kernel kernel) throws IOException {
    compare(kernel, grid(kernel));
  }

  private static List<Row> grid(Kernel kernel) {
    boolean sizes = kernel != Kernel.V6_1;
    List<Row> rows = new ArrayList<>();
    for (String mode : MODES) {
      for (String own : sizes ? with(MODES, INHERIT) : List.of(INHERIT)) {
        rows.add(new Row(Kind.ANONYMOUS, "never", mode, own, "never", INHERIT, MOST_HOLES));
        rows.add(new Row(Kind.ANONYMOUS, "never", mode, own, "never", INHERIT, 0));
        rows.add(new Row(Kind.MEMFD, "never", mode, own, "advise", INHERIT, 0));
        for (String shmem : SHMEM) {
          boolean ownShmems = sizes && !shmem.equals("force");
          for (String ownShmem : ownShmems ? with(MOUNTS, INHERIT) : List.of(INHERIT)) {
            rows.add(new Row(Kind.MEMFD, "never", mode, own, shmem, ownShmem, MOST_HOLES));
            // The anonymous modes only start khugepaged, which the rows above cover.
            boolean mounts = mode.equals("madvise") && own.equals(INHERIT);
            for (String mount : mounts ? MOUNTS : List.<String>of()) {
              rows.add(new Row(Kind.TMPFS, mount, mode, own, shmem, ownShmem, MOST_HOLES));
            }
          }
        }
      }
    }
    return rows;
  }

  private static void compare(Kernel kernel, List<Row> rows) throws IOException {
    List<String> answers = askKernel(kernel, rows);
    assertThat(answers).hasSameSizeAs(rows);
    List<String> differences = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      String model = askModel(kernel, rows.get(i));
      if (!model.equals(answers.get(i))) {
        differences.add("%n%s: model %s, kernel %s".formatted(rows.get(i), model, answers.get(i)));
      }
    }
    System.out.println("Linux " + kernel + ": " + rows.size() + " rows" + differences);
    assertThat(differences).isEmpty();
  }

  private static String askModel(Kernel kernel, Row row) {
    StringBuilder digits = new StringBuilder();
    for (boolean disabled : List.of(false, true)) {
      for (Advice advice : Advice.values()) {
        Block block = new Block(row.kind(), ThpMode.of(row.mount()), advice, MOST_HOLES);
        for (Way way : Way.values()) {
          // Anonymous memory has no file to allocate, so the witness only faults it in.
          Way taken = row.kind() == Kind.ANONYMOUS && way == Way.FALLOCATE ? Way.FAULT : way;
          digits.append(row.policy(kernel, disabled).obstacle(taken, block) == null ? 1 : 0);
        }
      }
    }
    return digits.toString();
  }

  private static List<String> askKernel(Kernel kernel, List<Row> rows) throws IOException {
    String program = Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(witness());
    try (Guest guest = Guest.shared(kernel)) {
      guest.root("base64 -d <<END | gunzip >/tmp/grid\n" + program + "\nEND\nchmod +x /tmp/grid");
      for (String mount : MOUNTS) {
        guest.root("mkdir /tmp/%1$s; mount -t tmpfs -o huge=%1$s none /tmp/%1$s".formatted(mount));
      }
      List<String> answers = new ArrayList<>();
      for (int from = 0; from < rows.size(); from += 50) {
        String input =
            rows.stream()
                .skip(from)
                .limit(50)
                .map(row -> row.input(kernel))
                .collect(Collectors.joining("\n"));
        // The witness enters khugepaged's list under the PMD size's mode.
        guest.root(
            "for f in "
                + Thp.DIRECTORY
                + "/hugepages-2048kB/enabled; do [ ! -f $f ] || echo inherit >$f; done");
        answers.addAll(guest.root("/tmp/grid <<END\n" + input + "\nEND").lines().toList());
      }
      return answers;
    }
  }

  private static byte[] witness() throws IOException {
    Needs.program("gcc");
    Path source =
        Stage.CHECKOUT.resolve(
            "test-apps/src/test/resources/dev/jpages/testapps/findings/thp-grid.c");
    Path program = Stage.directory().resolve("grid");
    Run.of("gcc", "-Os", "-s", "-Wall", "-Werror", "-o", program.toString(), source.toString())
        .succeeded();
    Run.of("gzip", program.toString()).succeeded();
    return Files.readAllBytes(program.resolveSibling("grid.gz"));
  }

  private static List<String> with(List<String> words, String... more) {
    List<String> all = new ArrayList<>(words);
    all.addAll(List.of(more));
    return all;
  }
}
