package dev.jpages.internal.cli.shared.saved;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.jpages.internal.cli.shared.terminal.BadInput;
import dev.jpages.internal.report.Report;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a report from JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
public final class ReportReader {
  public static final int MAX_BYTES = 16 << 20;
  static final String HOW_TO_SAVE = "; save a report with `jpages report PID --format json`";
  static final String CUT_OFF = "is cut off in the middle of the report; copy or save it again";

  private static final int MAX_DEPTH = 32;
  // Some 500 times a report's own count. It bounds the memory that a tree takes.
  private static final int MAX_TOKENS = 1_000_000;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(MAX_DEPTH)
                          .maxTokenCount(MAX_TOKENS)
                          .build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .build())
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private ReportReader() {}

  /** Throws {@link BadInput} with a reason that reads on from the name of the source. */
  public static Report read(byte[] json) {
    return read(json, false);
  }

  /** As {@link #read}, but any text may follow the report. */
  static Report readFirst(byte[] json) {
    return read(json, true);
  }

  private static Report read(byte[] json, boolean moreMayFollow) {
    try (JsonParser parser = MAPPER.createParser(json)) {
      JsonNode tree = MAPPER.readTree(parser);
      if (tree == null) {
        throw new BadInput("is empty" + HOW_TO_SAVE);
      }
      if (!moreMayFollow && parser.nextToken() != null) {
        throw new BadInput("holds more than one JSON value" + HOW_TO_SAVE);
      }
      checkVersion(tree);
      ReportShape.check(tree);
      return MAPPER.treeToValue(tree, Report.class);
    } catch (StreamConstraintsException e) {
      throw new BadInput(
          "is not a report: it passes the limit of "
              + MAX_DEPTH
              + " levels of nesting or "
              + MAX_TOKENS
              + " values, or holds an endless number");
    } catch (JsonProcessingException e) {
      throw new BadInput(endsInsideAnObject(json) ? CUT_OFF : notJson(e.getLocation()));
    } catch (IOException e) {
      throw new BadInput(
          "is cut off, or is not text in UTF-8, UTF-16 or UTF-32; copy or save it again");
    }
  }

  private static String notJson(@Nullable JsonLocation at) {
    String place =
        at == null || at.getLineNr() < 1
            ? ""
            : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
    return "is not valid JSON" + place + HOW_TO_SAVE;
  }

  /**
   * Whether an object is still open at the end. Jackson calls a cut inside a word or a number a
   * syntax error.
   */
  private static boolean endsInsideAnObject(byte[] json) {
    int depth = 0;
    boolean inText = false;
    boolean escaped = false;
    for (byte c : json) {
      // In UTF-16 and UTF-32 the marks that matter are the same bytes, with zeros between.
      if (c == 0) {
        continue;
      }
      if (c == '"' && !escaped) {
        inText = !inText;
      } else if (c == '{' && !inText) {
        depth++;
      } else if (c == '}' && !inText) {
        depth--;
      }
      escaped = c == '\\' && !escaped;
    }

    return depth > 0;
  }

  private static void checkVersion(JsonNode tree) {
    JsonNode version = tree.path("schemaVersion");
    if (version.isTextual()) {
      throw new BadInput("is not a valid report: schemaVersion must be a number" + HOW_TO_SAVE);
    }
    if (!version.isNumber() || version.asDouble() < 1) {
      throw new BadInput("is not a jpages report: it has no schemaVersion" + HOW_TO_SAVE);
    }
    if (version.asDouble() > Report.SCHEMA_VERSION) {
      throw new BadInput(
          "has schema version "
              + version.asText()
              + ", which is newer than the "
              + Report.SCHEMA_VERSION
              + " that this jpages reads; upgrade jpages");
    }
  }
}
