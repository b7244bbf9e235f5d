package dev.jpages.testapps.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.testapps.harness.Jpages;
import dev.jpages.testapps.harness.Needs;
import dev.jpages.testapps.harness.Run;
import dev.jpages.testapps.harness.Users;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeIT {
  @Test
  void showsThatOnlyAdvisedMemoryGetsHugePages() {
    Needs.thpMode("madvise");
    Run run = Jpages.run(Users.ordinary(), "probe", "--max", "6m").succeeded();
    assertThat(run.out())
        .containsPattern("6.0 MiB +MADV_HUGEPAGE +0% +- +100% +- +100%")
        .containsPattern("6.0 MiB +MADV_NORMAL +0% +- +100% +- +0%")
        .containsPattern("256 KiB +MADV_HUGEPAGE +0% +- +100% +- +0%")
        .contains("only to memory that asks with MADV_HUGEPAGE");
    assertThat(run.err()).contains("probing 256 KiB (1 of 6)", "page flags are unavailable");
  }

  @Test
  void countsAFlagBeforeAndAfterTouching() {
    Needs.admin();
    Needs.thpMode("madvise", "always");
    assertThat(Jpages.run("probe", "--max", "2m", "--flag", "thp").succeeded().out())
        .containsPattern("2.0 MiB +MADV_HUGEPAGE +0 +0 +512 +512 +0 +0\n")
        .containsPattern("2.0 MiB +MADV_NOHUGEPAGE +0 +0 +512 +0 +512 +0\n");
    assertThat(Jpages.run("probe", "--max", "256k", "--ratios").succeeded().out())
        .contains("before   no flag is set", "ANON 100%", "Nothing as large as a huge page");
  }

  @ParameterizedTest
  @CsvSource({
    "--max, 4k, 256k or more",
    "--max, 1000t, out of memory",
    "--max, much, not a size",
    "--flag, big, PGTABLE"
  })
  void refusesBadInput(String option, String value, String message) {
    assertThat(Jpages.run("probe", option, value).refusal(2)).contains(message);
  }
}
