package dev.jpages.internal.cli.command.probe;

/** What an allocation tells {@code madvise}. */
public enum Advice {
  MADV_HUGEPAGE(14),
  MADV_NORMAL(0),
  MADV_NOHUGEPAGE(15);

  final int value;

  Advice(int value) {
    this.value = value;
  }
}
