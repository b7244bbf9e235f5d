package dev.jpages.internal.linux;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Parses {@code maps} and {@code smaps}. */
public final class MapsParser {
  private MapsParser() {}

  public static List<Mapping> maps(Lines lines) throws IOException {
    List<Mapping> mappings = new ArrayList<>();
    for (String line; (line = lines.next()) != null; ) {
      Mapping mapping = mapping(line);
      // The file is no snapshot: a mapping that grew down between two reads overlaps earlier ones.
      while (!mappings.isEmpty() && overlaps(mappings.get(mappings.size() - 1), mapping)) {
        Mapping earlier = mappings.remove(mappings.size() - 1);
        if (Long.compareUnsigned(earlier.start(), mapping.start()) < 0) {
          mappings.add(earlier.endingAt(mapping.start()));
        }
      }
      mappings.add(mapping);
    }
    return mappings;
  }

  public static List<MappingUsage> smaps(Lines lines) throws IOException {
    return smaps(lines, -1L);
  }

  /** Stops at the first mapping that starts at this unsigned address or above. */
  static List<MappingUsage> smaps(Lines lines, long limit) throws IOException {
    List<MappingUsage> usages = new ArrayList<>();
    String line = lines.next();
    while (line != null) {
      Mapping mapping = mapping(line);
      if (Long.compareUnsigned(mapping.start(), limit) >= 0) {
        break;
      }
      long resident = 0;
      long shared = 0;
      long swapped = 0;
      long pmdMapped = 0;
      long ksm = 0;
      String flags = "";
      while ((line = lines.next()) != null && isField(line)) {
        int colon = line.indexOf(':');
        switch (line.substring(0, colon)) {
          case "Rss", "Shared_Hugetlb", "Private_Hugetlb" -> resident += bytes(line, colon);
          case "Shared_Clean", "Shared_Dirty" -> shared += bytes(line, colon);
          case "Swap" -> swapped = bytes(line, colon);
          case "AnonHugePages", "ShmemPmdMapped", "FilePmdMapped" ->
              pmdMapped += bytes(line, colon);
          case "KSM" -> ksm = bytes(line, colon);
          case "VmFlags" -> flags = line.substring(colon + 1).strip();
          default -> {}
        }
      }
      while (!usages.isEmpty() && overlaps(usages.get(usages.size() - 1).mapping(), mapping)) {
        MappingUsage earlier = usages.remove(usages.size() - 1);
        if (Long.compareUnsigned(earlier.mapping().start(), mapping.start()) < 0) {
          usages.add(earlier.endingAt(mapping.start()));
        }
      }
      usages.add(new MappingUsage(mapping, resident, shared, swapped, pmdMapped, ksm, flags));
    }
    return usages;
  }

  static Mapping mapping(String line) throws CannotMeasure {
    try {
      int dash = line.indexOf('-');
      int perms = line.indexOf(' ', dash) + 1;
      int device = line.indexOf(' ', perms + 5) + 1;
      int colon = line.indexOf(':', device);
      int inode = line.indexOf(' ', colon) + 1;
      int inodeEnd = line.indexOf(' ', inode);
      if (inodeEnd < 0) {
        inodeEnd = line.length();
      }
      return new Mapping(
          Long.parseUnsignedLong(line, 0, dash, 16),
          Long.parseUnsignedLong(line, dash + 1, perms - 1, 16),
          !line.startsWith("---", perms),
          line.charAt(perms + 3) == 's',
          Long.parseUnsignedLong(line, perms + 5, device - 1, 16),
          (Long.parseLong(line, device, colon, 16) << 32)
              | Long.parseLong(line, colon + 1, inode - 1, 16),
          Long.parseUnsignedLong(line, inode, inodeEnd, 10),
          line.substring(inodeEnd).stripLeading());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new CannotMeasure("not a line of a maps file: " + line, e);
    }
  }

  private static boolean isField(String line) {
    int colon = line.indexOf(':');
    return colon > 0 && line.lastIndexOf(' ', colon) < 0;
  }

  private static boolean overlaps(Mapping earlier, Mapping later) {
    return Long.compareUnsigned(later.start(), earlier.end()) < 0;
  }

  private static long bytes(String line, int colon) throws CannotMeasure {
    try {
      int end = line.lastIndexOf(" kB");
      return Long.parseLong(line, Math.max(colon, line.lastIndexOf(' ', end - 1)) + 1, end, 10)
          * 1024;
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new CannotMeasure("not a line of an smaps file: " + line, e);
    }
  }
}
