package dev.jpages.internal.hotspot;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The sections of a 64-bit ELF file, which are not loaded with it. */
final class ElfFile implements Closeable {
  /** {@code link} is the index of a related section. */
  record Section(int type, long offset, long size, int link) {}

  private static final int HEADER_SIZE = 64;
  private static final int E_SHOFF = 40;
  private static final int E_SHNUM = 60;
  private static final int E_SHSTRNDX = 62;
  private static final int SECTION_SIZE = 64;
  private static final int SH_TYPE = 4;
  private static final int SH_OFFSET = 24;
  private static final int SH_SIZE = 32;
  private static final int SH_LINK = 40;

  private final RandomAccessFile file;

  ElfFile(File path) throws IOException {
    file = new RandomAccessFile(path, "r");
  }

  int sectionCount() throws IOException {
    return read(0, HEADER_SIZE).getChar(E_SHNUM);
  }

  Section sectionNames() throws IOException {
    return section(read(0, HEADER_SIZE).getChar(E_SHSTRNDX));
  }

  Section section(int index) throws IOException {
    long table = read(0, HEADER_SIZE).getLong(E_SHOFF);
    ByteBuffer entry = read(table + (long) index * SECTION_SIZE, SECTION_SIZE);
    return new Section(
        entry.getInt(SH_TYPE),
        entry.getLong(SH_OFFSET),
        entry.getLong(SH_SIZE),
        entry.getInt(SH_LINK));
  }

  ByteBuffer read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(position, bytes, length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  void read(long position, byte[] into, int length) throws IOException {
    file.seek(position);
    file.readFully(into, 0, length);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
