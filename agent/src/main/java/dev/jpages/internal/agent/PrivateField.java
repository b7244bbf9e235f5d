package dev.jpages.internal.agent;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Reads a field of a JDK class. Unsafe checks nothing, so the field's type and each object's class
 * are checked here.
 */
final class PrivateField {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private final Class<?> owner;
  private final long offset;
  private final @Nullable Object staticBase;

  /** The type is {@code long}, {@code int}, or {@code Object} for any reference. */
  PrivateField(String className, String name, Class<?> type) throws ReflectiveOperationException {
    owner = Class.forName(className, false, null);
    Field field = owner.getDeclaredField(name);
    if (!type.isAssignableFrom(field.getType())) {
      throw new NoSuchFieldException(name);
    }
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    offset = isStatic ? UNSAFE.staticFieldOffset(field) : UNSAFE.objectFieldOffset(field);
    staticBase = isStatic ? UNSAFE.staticFieldBase(field) : null;
  }

  boolean isIn(@Nullable Object object) {
    return staticBase == null && owner.isInstance(object);
  }

  @Nullable Object staticValue() {
    return UNSAFE.getReferenceVolatile(requireNonNull(staticBase), offset);
  }

  long staticLong() {
    return UNSAFE.getLongVolatile(requireNonNull(staticBase), offset);
  }

  int staticInt() {
    return UNSAFE.getIntVolatile(requireNonNull(staticBase), offset);
  }

  @Nullable Object of(Object object) {
    return UNSAFE.getReferenceVolatile(checked(object), offset);
  }

  long longOf(Object object) {
    return UNSAFE.getLong(checked(object), offset);
  }

  int intOf(Object object) {
    return UNSAFE.getInt(checked(object), offset);
  }

  private Object checked(Object object) {
    if (!isIn(object)) {
      throw new ClassCastException(owner.getName());
    }
    return object;
  }
}
