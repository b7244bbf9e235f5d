package dev.jpages.internal.diagnosis;

import dev.jpages.internal.report.Sizes;
import dev.jpages.internal.report.Thp;
import dev.jpages.internal.report.ThpMode;

/** All that it takes to give a restarted JVM's heap transparent huge pages. */
final class ThpSetup {
  // No standard tool clears the setting; 41 is PR_SET_THP_DISABLE on every architecture.
  private static final String CLEAR_PRCTL =
      "python3 -c 'import"
          + " ctypes,os,sys;ctypes.CDLL(None).prctl(41,0,0,0,0);os.execvp(sys.argv[1],sys.argv[1:])'";
  private static final String REMOVE_PRCTL =
      "remove the call of prctl(PR_SET_THP_DISABLE) from the program that starts the JVM";

  private ThpSetup() {}

  /** A fix whose one alternative is {@link #steps}. */
  static Fix fix(Situation situation, Remedy remedy) {
    return ThpCost.ofFlag(situation, situation.newFix()).offer(remedy, steps(situation));
  }

  /** Every step that this JVM and host lack, so that one restart is enough. */
  static Steps steps(Situation situation) {
    Steps steps = preparation(situation);
    if (!situation.disabledForProcess()) {
      return steps.restart();
    }
    return hasWrapper(situation) ? throughWrapper(steps) : withoutPrctl(steps);
  }

  /** The memory limits, host settings and flags, without the restart. */
  static Steps preparation(Situation situation) {
    Steps steps = situation.limits.makeRoom(ThpCost.flagGrowth(situation));
    Thp thp = situation.host.thp();
    if (thp != null) {
      steps.then(modes(situation, thp));
    }
    steps.then(flag(situation));
    String wholeHeap = situation.shenandoahFlag();
    return wholeHeap == null ? steps : steps.addFlags(wholeHeap);
  }

  static Steps flag(Situation situation) {
    Steps steps = new Steps();
    if (situation.declinesLargePages()) {
      steps.removeFlag("-XX:-UseLargePages");
    }
    return situation.wantsThp ? steps : steps.addFlags("-XX:+" + Situation.THP_FLAG);
  }

  static boolean hasWrapper(Situation situation) {
    return Surroundings.hasProgram(situation.host, "python3");
  }

  static Steps throughWrapper(Steps steps) {
    return steps.restartThrough(CLEAR_PRCTL);
  }

  static Steps withoutPrctl(Steps steps) {
    return steps.say(REMOVE_PRCTL).restart();
  }

  /** A setting of folios of this size, such as "enabled". */
  static String sizeFile(long bytes, String name) {
    return Thp.DIRECTORY + Sizes.directory(bytes) + "/" + name;
  }

  /** The file whose word decides on huge pages for anonymous memory, or for shared memory. */
  static String decidingFile(Situation situation, boolean shared) {
    Thp thp = situation.host.thp();
    String name = shared ? "shmem_enabled" : "enabled";
    if (thp != null) {
      ThpMode own = shared ? thp.ownShmemMode(situation.pmdSize) : thp.ownMode(situation.pmdSize);
      if (own != ThpMode.INHERIT) {
        return sizeFile(situation.pmdSize, name);
      }
    }
    return Thp.DIRECTORY + "/" + name;
  }

  private static Steps modes(Situation situation, Thp thp) {
    Steps steps = new Steps();
    long pmd = situation.pmdSize;
    // HotSpot reads only the host's modes, and drops its flag whatever a folio size's own says.
    if (thp.mode() == ThpMode.NEVER) {
      steps.write(ThpMode.MADVISE, Thp.DIRECTORY + "/enabled");
    }
    if (situation.zgc && thp.shmemMode().refuses()) {
      steps.write(ThpMode.ADVISE, Thp.DIRECTORY + "/shmem_enabled");
    }
    if ((situation.zgc ? thp.ownShmemMode(pmd) : thp.ownMode(pmd)) == ThpMode.NEVER) {
      steps.write(ThpMode.INHERIT, sizeFile(pmd, situation.zgc ? "shmem_enabled" : "enabled"));
    }
    return steps;
  }
}
