package dev.jpages.internal.diagnosis;

import dev.jpages.internal.diagnosis.ThpPolicy.Kind;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Finding;
import dev.jpages.internal.report.Placement;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;
import dev.jpages.internal.text.NumberList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Under {@code AllocateHeapAt}, the file system decides the heap's page size. */
final class HeapInAFile {
  private static final String OPTION = "huge=";

  private HeapInAFile() {}

  static void check(Situation situation, List<Finding> found) {
    Placement.HeapFile file = situation.heapFile();
    if (!situation.heapIsInAFile() || situation.heap.hugeShare() == null) {
      return;
    }
    if (file != null && situation.heapIsOnHugetlbfs()) {
      found.add(
          situation
              .newFix()
              .of(
                  FindingId.HEAP_IN_A_FILE,
                  Finding.INFO,
                  Area.HEAP,
                  describe(file),
                  "AllocateHeapAt puts the heap on hugetlbfs, so the mount's option pagesize"
                      + " decides its page size, and no flag does."));
    } else if (situation.heapIsSmall()) {
      found.add(
          fix(situation, file)
              .of(
                  FindingId.HEAP_IN_A_FILE,
                  situation.wantsHugetlb ? Finding.PROBLEM : situation.severity(),
                  Area.HEAP,
                  HeapText.of(situation) + "; " + describe(file),
                  "AllocateHeapAt puts the heap in a file, so the file system decides its page"
                      + " size: tmpfs by the mount's option huge."));
    }
  }

  /** A tmpfs's option {@code huge}. */
  static ThpMode mountMode(Placement.HeapFile file) {
    for (String option : NumberList.split(file.options(), ',')) {
      if (option.startsWith(OPTION)) {
        return ThpMode.of(option.substring(OPTION.length()));
      }
    }
    return ThpMode.NEVER;
  }

  private static Fix fix(Situation situation, Placement.@Nullable HeapFile file) {
    Fix fix = situation.newFix();
    String point = file == null ? null : file.mountPoint();
    if (point != null
        && situation.heapBlock().kind() == Kind.TMPFS
        && !situation.disabledForProcess()
        && situation.policy.obstacle(situation.heapWay(), situation.heapBlock()) != null) {
      fix.offer(Remedy.MOUNT_OPTION, remount(situation, point));
      fix.costs("With huge=always, each new file on that mount takes whole huge pages.");
    }
    Steps noFile = new Steps().removeFlag("-XX:AllocateHeapAt").then(ThpSetup.steps(situation));
    return ThpCost.ofFlag(situation, fix).offer(Remedy.NO_FILE, noFile);
  }

  private static Steps remount(Situation situation, String point) {
    Steps steps = situation.limits.makeRoom(ThpCost.growth(situation, List.of(Area.HEAP)));
    Thp thp = situation.host.thp();
    if (thp != null && thp.shmemMode() == ThpMode.DENY) {
      steps.write(ThpMode.ADVISE, Thp.DIRECTORY + "/shmem_enabled");
    }
    if (thp != null && thp.ownShmemMode(situation.pmdSize) == ThpMode.NEVER) {
      steps.write(ThpMode.INHERIT, ThpSetup.sizeFile(situation.pmdSize, "shmem_enabled"));
    }
    return steps.run("sudo mount -o remount,huge=always " + Steps.quoted(point)).restart();
  }

  private static String describe(Placement.@Nullable HeapFile file) {
    if (file == null) {
      return "its file's mount is unknown";
    }
    return "the heap's file is on "
        + file.fileSystem()
        + (file.mountPoint() == null ? "" : " at " + file.mountPoint())
        + ", mounted with "
        + (file.fileSystem().equals("tmpfs") ? OPTION + mountMode(file) : file.options());
  }
}
