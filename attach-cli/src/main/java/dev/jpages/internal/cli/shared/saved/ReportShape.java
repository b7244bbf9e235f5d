package dev.jpages.internal.cli.shared.saved;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.jpages.internal.cli.shared.format.TakenAt;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.linux.KernelFlags;
import dev.jpages.internal.report.Area;
import dev.jpages.internal.report.Report;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds a JSON tree against the report's records, so that databind never turns a missing figure
 * into zero.
 */
final class ReportShape {
  private static final Set<String> EMPTY_IF_ABSENT = Set.of("unknown", "flags", "notes");

  // Page flags by their bit, numbers by their size, and other names by the alphabet.
  private static final Comparator<String> KEY_ORDER =
      Comparator.<String>comparingInt(KernelFlags.NAMES::indexOf)
          .thenComparingInt(
              key -> key.chars().allMatch(Character::isDigit) ? key.length() : Integer.MAX_VALUE)
          .thenComparing(Comparator.naturalOrder());

  private ReportShape() {}

  static void check(JsonNode tree) {
    check(tree, Report.class, "");
    if (TakenAt.parse(tree.path("takenAt").asText()) == null) {
      throw wrong("takenAt", "must be a time with its zone, such as 2026-12-21T10:15:30Z");
    }
    Set<String> names = new HashSet<>();
    for (JsonNode area : tree.path("areas")) {
      String name = area.path("name").asText();
      if (!names.add(name)) {
        throw wrong("area " + name, "is listed twice");
      }
      checkHugeWithinResident(area, name);
      checkHugeWithinResident(area.path("inUse"), name + ".inUse");
    }
    if (!names.contains(Area.HEAP)) {
      throw wrong("the heap area", "is missing");
    }
  }

  private static void checkHugeWithinResident(JsonNode backed, String name) {
    long resident = backed.path("residentBytes").asLong(Long.MAX_VALUE);
    JsonNode bounds = backed.path("hugeBytesBounds");
    if (backed.path("hugeBytes").asLong() > resident
        || bounds.path("min").asLong() > Math.min(resident, bounds.path("max").asLong())) {
      throw wrong(name, "has more huge bytes than it can have");
    }
  }

  private static void check(JsonNode node, Type type, String path) {
    if (type instanceof ParameterizedType generic) {
      boolean isList = generic.getRawType().equals(List.class);
      expect(isList ? node.isArray() : node.isObject(), path, isList ? "a list" : "an object");
      for (JsonNode item : node) {
        check(item, generic.getActualTypeArguments()[isList ? 0 : 1], path + "[]");
      }
      if (node instanceof ObjectNode map) {
        putInOrder(map);
      }
    } else if (type instanceof Class<?> owner && owner.isRecord()) {
      expect(node.isObject(), path, "an object");
      for (RecordComponent component : owner.getRecordComponents()) {
        checkComponent((ObjectNode) node, component, path);
      }
    } else if (type.equals(String.class)) {
      expect(node.isTextual(), path, "text");
    } else if (type.equals(boolean.class) || type.equals(Boolean.class)) {
      expect(node.isBoolean(), path, "true or false");
    } else if (type.equals(Object.class)) {
      expect(node.isValueNode() && !node.isNull(), path, "a plain value");
    } else if (type.equals(double.class) || type.equals(Double.class)) {
      expect(node.isNumber() && node.canConvertToLong(), path, "a number");
      expect(node.asDouble() >= 0, path, "zero or more");
    } else {
      boolean isInt = type.equals(int.class) || type.equals(Integer.class);
      expect(isWhole(node) && (!isInt || node.canConvertToInt()), path, "a whole number");
      expect(node.asLong() >= 0 || path.startsWith("host"), path, "zero or more");
    }
  }

  /** Also 1048576.0 and 1.048576e6, as some tools rewrite a whole number. */
  private static boolean isWhole(JsonNode node) {
    return node.isNumber()
        && node.canConvertToLong()
        && node.asDouble() == Math.rint(node.asDouble());
  }

  /** Renderers follow a map's order, and a tool such as jq may have changed it. */
  private static void putInOrder(ObjectNode map) {
    Map<String, JsonNode> sorted = new TreeMap<>(KEY_ORDER);
    for (Map.Entry<String, JsonNode> field : map.properties()) {
      JsonNode value = field.getValue();
      // A JVM flag has no declared type that would make 1048576.0 a whole number.
      sorted.put(field.getKey(), isWhole(value) ? map.numberNode(value.asLong()) : value);
    }
    map.removeAll().setAll(sorted);
  }

  private static void checkComponent(
      ObjectNode parent, RecordComponent component, String parentPath) {
    String name = component.getName();
    String path = parentPath.isEmpty() ? name : parentPath + "." + name;
    if (parent.hasNonNull(name)) {
      check(parent.path(name), component.getGenericType(), path);
    } else if (!component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
      if (!EMPTY_IF_ABSENT.contains(name)) {
        throw wrong(path, "is missing");
      }
      parent.set(
          name, component.getType().equals(List.class) ? parent.arrayNode() : parent.objectNode());
    }
  }

  private static void expect(boolean holds, String path, String what) {
    if (!holds) {
      throw wrong(path, "must be " + what);
    }
  }

  private static BadInput wrong(String path, String problem) {
    return new BadInput(
        "is not a valid report: " + path + " " + problem + ReportReader.HOW_TO_SAVE);
  }
}
