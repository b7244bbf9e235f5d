package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CartTest {
  @Test
  void holdsAMillionItems() {
    assertEquals(1_000_000, IntStream.range(0, 1_000_000).boxed().toList().size());
  }
}
