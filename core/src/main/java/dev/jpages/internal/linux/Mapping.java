package dev.jpages.internal.linux;

/**
 * One line of {@code maps}. Addresses are unsigned; {@code device} is major &lt;&lt; 32 | minor.
 */
public record Mapping(
    long start,
    long end,
    boolean accessible,
    boolean shared,
    long offset,
    long device,
    long inode,
    String path) {

  public long size() {
    return end - start;
  }

  Mapping endingAt(long newEnd) {
    return new Mapping(start, newEnd, accessible, shared, offset, device, inode, path);
  }

  /** False for {@code [vsyscall]}, which lies above 2^63 and in no page table of the process. */
  public boolean inUserSpace() {
    return start >= 0;
  }

  /** Backed by a file with a name, as opposed to the kernel's own files behind anonymous memory. */
  public boolean isFile() {
    return inode != 0
        && path.startsWith("/")
        && !isSysvOrMemfd()
        && !path.startsWith("/dev/zero")
        && !path.startsWith("/anon_hugepage");
  }

  /** Memory that is all zeros until the process touches it. */
  public boolean isPrivateAnonymous() {
    return !shared && (inode == 0 || path.startsWith("/anon_hugepage"));
  }

  /** Equal for all mappings of one file. */
  public String fileKey() {
    return device + ":" + inode;
  }

  public boolean isSysvOrMemfd() {
    return path.startsWith("/SYSV") || path.startsWith("/memfd:");
  }

  /** Whether the file has this name, also after an upgrade has deleted it. */
  public boolean isNamed(String fileName) {
    return path.endsWith("/" + fileName) || path.endsWith("/" + fileName + " (deleted)");
  }
}
