package dev.jpages.internal.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Writes the report's records as JSON, without databind, which costs a target 1,200 classes. */
public final class JsonWriter {
  // ASCII only, so no terminal and no locale can misread a name that came from the target.
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
  private static final Map<Class<?>, RecordComponent[]> COMPONENTS = new ConcurrentHashMap<>();

  private JsonWriter() {}

  /** The record on one line, without a line end. */
  public static String compact(Record value) {
    return text(false, value);
  }

  /** The fields of the records as one indented object, without a last line end. */
  public static String pretty(Record... values) {
    return text(true, values);
  }

  private static String text(boolean pretty, Record... values) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      json.setHighestNonEscapedChar('~');
      if (pretty) {
        json.setPrettyPrinter(
            new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                    .withArrayEmptySeparator("")
                    .withObjectEmptySeparator("")));
      }
      json.writeStartObject();
      for (Record value : values) {
        writeFields(json, value);
      }
      json.writeEndObject();
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException("cannot write " + values[0].getClass().getName(), e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator json, @Nullable Object value)
      throws IOException, ReflectiveOperationException {
    if (value instanceof Record fields) {
      json.writeStartObject();
      writeFields(json, fields);
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else {
      json.writeObject(value);
    }
  }

  private static void writeFields(JsonGenerator json, Record value)
      throws IOException, ReflectiveOperationException {
    RecordComponent[] components = COMPONENTS.get(value.getClass());
    if (components == null) {
      components = value.getClass().getRecordComponents();
      COMPONENTS.put(value.getClass(), components);
    }
    Map<?, ?> unknown = Map.of();
    for (RecordComponent component : components) {
      if (component.getName().equals("unknown")
          && component.getAccessor().invoke(value) instanceof Map<?, ?> reasons) {
        unknown = reasons;
      }
    }
    for (RecordComponent component : components) {
      String name = component.getName();
      Object field = component.getAccessor().invoke(value);
      if (name.equals("unknown")
          ? !unknown.isEmpty()
          : field != null || unknown.containsKey(name)) {
        json.writeFieldName(name);
        write(json, field);
      }
    }
  }
}
