package dev.jpages.testapps.programs;

import java.util.ArrayList;
import java.util.List;

/** {@link Tight} defines many copies of this class, to fill the metaspace and the code cache. */
public final class Filler implements Runnable {
  private final List<StringBuilder> texts = new ArrayList<>();

  public Filler() {}

  @Override
  public void run() {
    texts.clear();
    texts.add(new StringBuilder().append('a').append(texts.size()));
    texts.add(new StringBuilder().append('b').append(texts.size()));
    texts.add(new StringBuilder().append('c').append(texts.size()));
  }
}
