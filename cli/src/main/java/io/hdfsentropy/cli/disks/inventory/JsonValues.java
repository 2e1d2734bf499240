package io.hdfsentropy.cli.disks.inventory;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.text.ContentException;
import java.io.CharArrayReader;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the JSON objects in a tool's output, among any warnings and other runs. */
final class JsonValues {
  private static final Pattern START = Pattern.compile("(?m)^[ \\t]*+(\\[\\s*+)?\\{\\s*+\"");
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private JsonValues() {}

  static ImmutableList<JsonNode> in(String text) throws ContentException {
    ImmutableList.Builder<JsonNode> values = ImmutableList.builder();
    char[] characters = text.toCharArray();
    Matcher start = START.matcher(text);
    while (start.find()) {
      int from = start.start();
      try (JsonParser parser =
          MAPPER.createParser(new CharArrayReader(characters, from, characters.length - from))) {
        JsonNode value = MAPPER.readTree(parser);
        values.addAll(value.isArray() ? value : ImmutableList.of(value));
        start.region(from + (int) parser.currentLocation().getCharOffset(), characters.length);
      } catch (IOException e) {
        throw new ContentException("has JSON that is broken or cut short");
      }
    }
    return values.build();
  }
}
