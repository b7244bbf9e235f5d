package dev.jpages;

import dev.jpages.internal.sample.PageCursor;
import dev.jpages.internal.sample.PageRange;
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
  private final PageCursor cursor;
  private final @Nullable ByteBuffer buffer;

  private PageStream(PageCursor cursor, @Nullable ByteBuffer buffer) {
    this.cursor = cursor;
    this.buffer = buffer;
  }

  /** Keeps the buffer from being freed. */
  static Stream<Page> of(PageRange range, @Nullable ByteBuffer buffer) throws IOException {
    PageStream pages = new PageStream(range.cursor(), buffer);
    return StreamSupport.stream(pages, false).onClose(pages::close);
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
    try {
      cursor.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
