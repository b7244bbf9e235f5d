package dev.jpages;

import dev.jpages.internal.sample.AddressSpace;
import dev.jpages.internal.sample.PageCursor;
import dev.jpages.internal.sample.Selection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Makes a cursor a stream, which closes its files at its end or when it is closed. */
final class PageStream implements Spliterator<Page> {
  private final AddressSpace space;
  private final PageCursor cursor;
  private final @Nullable ByteBuffer buffer;

  private PageStream(AddressSpace space, PageCursor cursor, @Nullable ByteBuffer buffer) {
    this.space = space;
    this.cursor = cursor;
    this.buffer = buffer;
  }

  /** Takes over the address space, and keeps the buffer from being freed. */
  static Stream<Page> of(AddressSpace space, long start, long end, @Nullable ByteBuffer buffer)
      throws IOException {
    try {
      PageStream pages =
          new PageStream(space, Selection.between(space, start, end).cursor(), buffer);
      return StreamSupport.stream(pages, false).onClose(pages::close);
    } catch (IOException | RuntimeException e) {
      space.close();
      throw e;
    }
  }

  @Override
  public boolean tryAdvance(Consumer<? super Page> action) {
    if (!cursor.hasNext()) {
      close();
      return false;
    }
    try {
      action.accept(new Page(cursor.next()));
      return true;
    } catch (IOException e) {
      close();
      throw new UncheckedIOException(e.getMessage(), e);
    } finally {
      Reference.reachabilityFence(buffer);
    }
  }

  /** Never splits: a parallel stream would buffer the pages. */
  @Override
  public @Nullable Spliterator<Page> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED | NONNULL;
  }

  private void close() {
    try (space) {
      cursor.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
