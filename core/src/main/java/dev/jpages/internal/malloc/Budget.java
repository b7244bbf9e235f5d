package dev.jpages.internal.malloc;

/** The steps that a walk may still take. A step is about one read of the target. */
final class Budget {
  private int steps;

  Budget(int steps) {
    this.steps = steps;
  }

  void limitTo(long most) {
    steps = (int) Math.min(steps, most);
  }

  void spend() {
    steps--;
  }

  boolean isSpent() {
    return steps <= 0;
  }
}
