package dev.jpages.internal.agent;

import dev.jpages.internal.linux.CannotMeasure;
import dev.jpages.internal.linux.LinuxProcess;
import dev.jpages.internal.linux.ScanIoctl;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Optional;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * {@code PAGEMAP_SCAN} through the JDK's foreign function API, by reflection, as the agent is built
 * for JDK 17.
 */
final class ForeignScan implements ScanIoctl {
  static final int FIRST_JDK = 22;

  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final int EINVAL = 22;

  /**
   * Opens the scan only for a JVM so large that smaps would stall it: the API loads some 400
   * classes.
   */
  static final class WhereItPays implements ScanIoctl.Opener {
    private static final long LARGE = 1L << 30;

    private @Nullable MethodHandle ioctl;

    @Override
    public ScanIoctl open(LinuxProcess process) throws IOException {
      Long resident = process.status().bytes("VmRSS");
      if (Runtime.version().feature() < FIRST_JDK || resident == null || resident < LARGE) {
        return ScanIoctl.Opener.NONE.open(process);
      }
      try {
        if (ioctl == null) {
          ioctl = link();
        }
        return new ForeignScan(
            ioctl, new PrivateField("java.io.FileDescriptor", "fd", int.class), process);
      } catch (ReflectiveOperationException | RuntimeException e) {
        throw new CannotMeasure("this JDK does not let the agent call PAGEMAP_SCAN", e);
      }
    }
  }

  private final MethodHandle ioctl;
  private final FileInputStream pagemap;
  private final int descriptor;

  private ForeignScan(MethodHandle ioctl, PrivateField number, LinuxProcess process)
      throws IOException {
    this.ioctl = ioctl;
    pagemap = new FileInputStream(process.path("pagemap").toFile());
    descriptor = number.intOf(pagemap.getFD());
  }

  /** A handle of {@code int ioctl(int, long, long)}. */
  private static MethodHandle link() throws ReflectiveOperationException {
    Object linker = api("Linker").getMethod("nativeLinker").invoke(null);
    Object lookup = api("Linker").getMethod("defaultLookup").invoke(linker);
    Object address =
        ((Optional<?>) api("SymbolLookup").getMethod("find", String.class).invoke(lookup, "ioctl"))
            .orElseThrow();
    Object cInt = api("ValueLayout").getField("JAVA_INT").get(null);
    Object cLong = api("ValueLayout").getField("JAVA_LONG").get(null);
    Object parameters = arrayOf(api("MemoryLayout"), cInt, cLong, cLong);
    Object signature =
        api("FunctionDescriptor")
            .getMethod("of", api("MemoryLayout"), parameters.getClass())
            .invoke(null, cInt, parameters);
    Object options =
        arrayOf(
            api("Linker$Option"),
            api("Linker$Option").getMethod("firstVariadicArg", int.class).invoke(null, 2));
    // The public method would print a warning, and then grant native access to the whole class
    // path.
    Method downcall =
        Class.forName("jdk.internal.foreign.abi.AbstractLinker")
            .getDeclaredMethod("downcallHandle0", api("FunctionDescriptor"), options.getClass());
    downcall.setAccessible(true);
    return ((MethodHandle) downcall.invoke(linker, signature, options)).bindTo(address);
  }

  private static Class<?> api(String name) throws ClassNotFoundException {
    return Class.forName("java.lang.foreign." + name);
  }

  private static Object arrayOf(Class<?> type, Object... items) {
    Object array = Array.newInstance(type, items.length);
    System.arraycopy(items, 0, array, 0, items.length);
    return array;
  }

  @Override
  public int call(long[] argument, long[] regions) {
    long memory = UNSAFE.allocateMemory((long) (argument.length + regions.length) * Long.BYTES);
    long vector = memory + (long) argument.length * Long.BYTES;
    try {
      argument[VEC] = vector;
      for (int i = 0; i < argument.length; i++) {
        UNSAFE.putLong(memory + i * 8L, argument[i]);
      }
      int count = (int) ioctl.invokeExact(descriptor, REQUEST, memory);
      for (int i = 0; i < argument.length; i++) {
        argument[i] = UNSAFE.getLong(memory + i * 8L);
      }
      for (int i = 0; i < 3 * count; i++) {
        regions[i] = UNSAFE.getLong(vector + i * 8L);
      }
      // errno is not captured; the caller needs only the sign.
      return count < 0 ? -EINVAL : count;
    } catch (Throwable e) {
      return -EINVAL;
    } finally {
      UNSAFE.freeMemory(memory);
    }
  }

  @Override
  public void close() throws IOException {
    pagemap.close();
  }
}
