package dev.jpages.internal.report;

import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Writes the report's records as JSON. It runs in the target, where a library costs 9 MB. */
public final class JsonWriter {
  private static final Map<Class<?>, RecordComponent[]> COMPONENTS = new ConcurrentHashMap<>();
  private static final String ESCAPED = "\"\\\b\f\n\r\t";
  private static final String ESCAPES = "\"\\bfnrt";

  private final StringBuilder json = new StringBuilder();
  private final boolean pretty;
  private int depth;

  private JsonWriter(boolean pretty) {
    this.pretty = pretty;
  }

  /** The record on one line, without a line end. */
  public static String compact(Record value) {
    return new JsonWriter(false).textOf(value);
  }

  /** The fields of the records as one indented object, without a last line end. */
  public static String pretty(Record... values) {
    return new JsonWriter(true).textOf(values);
  }

  private String textOf(Record... values) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (Record value : values) {
      fields.putAll(fieldsOf(value));
    }
    writeObject(fields);
    return json.toString();
  }

  /** A null is left out, unless the record's map "unknown" has a reason for it. */
  private static Map<String, @Nullable Object> fieldsOf(Record value) {
    Map<String, @Nullable Object> all = componentsOf(value);
    Map<?, ?> unknown = all.get("unknown") instanceof Map<?, ?> reasons ? reasons : Map.of();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (Map.Entry<String, @Nullable Object> field : all.entrySet()) {
      if (field.getValue() != null || unknown.containsKey(field.getKey())) {
        fields.put(field.getKey(), field.getValue());
      }
    }
    if (unknown.isEmpty()) {
      fields.remove("unknown");
    }
    return fields;
  }

  private static Map<String, @Nullable Object> componentsOf(Record value) {
    RecordComponent[] components = COMPONENTS.get(value.getClass());
    if (components == null) {
      components = value.getClass().getRecordComponents();
      COMPONENTS.put(value.getClass(), components);
    }
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    try {
      for (RecordComponent component : components) {
        all.put(component.getName(), component.getAccessor().invoke(value));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot write " + value.getClass().getName(), e);
    }
    return all;
  }

  private void write(@Nullable Object value) {
    if (value instanceof Record record) {
      writeObject(fieldsOf(record));
    } else if (value instanceof Map<?, ?> map) {
      writeObject(map);
    } else if (value instanceof List<?> list) {
      writeArray(list);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      writeString(number.toString());
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      json.append(value);
    } else {
      writeString((String) value);
    }
  }

  private void writeObject(Map<?, ?> fields) {
    json.append('{');
    depth++;
    String separator = "";
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      json.append(separator);
      breakLine();
      writeString(String.valueOf(field.getKey()));
      json.append(pretty ? ": " : ":");
      write(field.getValue());
      separator = ",";
    }
    depth--;
    if (!fields.isEmpty()) {
      breakLine();
    }
    json.append('}');
  }

  private void writeArray(List<?> items) {
    String space = pretty && !items.isEmpty() ? " " : "";
    json.append('[');
    String separator = "";
    for (Object item : items) {
      json.append(separator).append(space);
      write(item);
      separator = ",";
    }
    json.append(space).append(']');
  }

  /** In ASCII only, so that no terminal and no locale can misread a name from the target. */
  private void writeString(String text) {
    json.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int escape = ESCAPED.indexOf(c);
      if (escape >= 0) {
        json.append('\\').append(ESCAPES.charAt(escape));
      } else if (c >= ' ' && c <= '~') {
        json.append(c);
      } else {
        json.append("\\u");
        for (int shift = 12; shift >= 0; shift -= 4) {
          json.append("0123456789ABCDEF".charAt((c >> shift) & 0xf));
        }
      }
    }
    json.append('"');
  }

  private void breakLine() {
    if (pretty) {
      json.append('\n').append("  ".repeat(depth));
    }
  }
}
