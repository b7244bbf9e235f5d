package dev.jpages.internal.room;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import java.io.IOException;
import java.util.List;

/** Lets a visit go ahead only if every resource has proved to have room for it. */
public final class Guard {
  // Descriptors come first: inside the target, reading any of the others takes one.
  private static final List<Resource<Limits>> OF_THE_KERNEL =
      List.of(
          new Descriptors(),
          new Memory(),
          new Tasks(),
          new UserTasks(),
          new Mappings(),
          new AddressRoom(),
          new Commit(),
          new LockedMemory(),
          new HugetlbPages(),
          new CpuTime());

  private static final List<Resource<JvmUse>> OF_THE_JVM =
      List.of(new HeapRoom(), new MetaspaceRoom(), new ClassSpaceRoom(), new CodeCacheRoom());

  private Guard() {}

  public static void requireOfKernel(Demand demand, LinuxProcess process) throws IOException {
    require(OF_THE_KERNEL, demand, Limits.of(process));
  }

  public static void requireOfJvm(Demand demand, JvmUse use) throws NoRoom {
    require(OF_THE_JVM, demand, use);
  }

  /** The heap alone, which is all that the start of HotSpot's attach listener takes of the JVM. */
  public static void requireOfHeap(Demand demand, JvmUse use) throws NoRoom {
    require(List.of(new HeapRoom()), demand, use);
  }

  public static void requireOfTmp(Demand demand, TmpSpace.Use use) throws NoRoom {
    require(List.of(new TmpSpace()), demand, use);
  }

  private static <T> void require(List<Resource<T>> resources, Demand demand, T source)
      throws NoRoom {
    for (Resource<T> resource : resources) {
      Room room = ask(resource, demand, source);
      if (room.kind() != Room.Kind.ENOUGH) {
        throw new NoRoom(room.reason());
      }
    }
  }

  private static <T> Room ask(Resource<T> resource, Demand demand, T source) {
    try {
      return resource.roomFor(demand, source);
    } catch (IOException e) {
      return unknown(resource, CannotMeasure.reason(e));
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      return unknown(resource, "a figure is not in the form that is expected");
    }
  }

  private static Room unknown(Resource<?> resource, String reason) {
    return new Room(
        Room.Kind.UNKNOWN, "cannot tell the room for " + resource.name() + ": " + reason);
  }
}
