package dev.jpages.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jpages.internal.linux.Mapping;
import dev.jpages.internal.linux.RangeSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class AliasesTest {
  /** The offset and length of a view, and a bit for each of its pages that is present. */
  record View(int offset, int pages, int present) {}

  @Provide
  Arbitrary<List<View>> views() {
    return Combinators.combine(
            Arbitraries.integers().between(0, 20),
            Arbitraries.integers().between(1, 16),
            Arbitraries.integers())
        .as(View::new)
        .list()
        .ofMaxSize(5);
  }

  @Property(seed = "1", tries = 300)
  void countsEachPageOfAFileOnceAndFindsAViewThatShowsIt(@ForAll("views") List<View> views) {
    List<Mapping> mappings = new ArrayList<>();
    RangeSet.Builder shown = new RangeSet.Builder();
    BitSet filePages = new BitSet();
    for (View view : views) {
      long start = 100L * (mappings.size() + 1);
      mappings.add(
          new Mapping(
              start,
              start + view.pages(),
              true,
              true,
              view.offset(),
              1,
              9,
              "/memfd:java_heap (deleted)"));
      for (int page = 0; page < view.pages(); page++) {
        if (((view.present() >> page) & 1) != 0) {
          shown.add(start + page, start + page + 1);
          filePages.set(view.offset() + page);
        }
      }
    }
    RangeSet present = shown.build();
    RangeSet all = RangeSet.of(mappings, m -> true);
    BackingCounter counter = new BackingCounter(all, null);
    Aliases aliases = new Aliases(mappings);
    AliasFilter filter = new AliasFilter(aliases, counter);
    for (int i = 0; i < present.count(); i++) {
      filter.run(present.start(i), present.end(i), Backing.SMALL);
    }

    assertThat(filter.finish()).isEqualTo(present.bytes() - filePages.cardinality());
    assertThat(counter.resident).isEqualTo(filePages.cardinality());
    assertThat(filter.observable(aliases.canonical(all)).intersect(present).bytes())
        .isEqualTo(filePages.cardinality());
  }
}
