package io.hdfsentropy.support.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;

/** Reads and prints JSON as trees. */
public final class Json {
  /** The version of the output rises only when a field goes or changes its meaning. */
  private static final int VERSION = 1;

  /** Strings have no limit: a NameNode lists all DataNodes in one, and callers bound the text. */
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
              .build());

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** The root of a command's output. */
  public static ObjectNode report() {
    return object().put("version", VERSION);
  }

  /** Reads the first value, and ignores whatever follows it. */
  public static JsonNode parse(String text) throws IOException {
    return MAPPER.readTree(text);
  }

  /** Prints the tree indented, and in ASCII so that no terminal's encoding can garble it. */
  public static String print(JsonNode tree) throws IOException {
    return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(tree);
  }
}
