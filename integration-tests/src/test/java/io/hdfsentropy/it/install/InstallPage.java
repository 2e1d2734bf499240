package io.hdfsentropy.it.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The install page, whose sections each have at most one block of code. */
final class InstallPage {
  private static final Pattern HEADING_OR_BLOCK =
      Pattern.compile(
          "^#+ (?:\\d+\\. )?(?<heading>[^\\n]+)|^```\\w*\\n(?<block>.*?)^```",
          Pattern.MULTILINE | Pattern.DOTALL);

  private final String text;
  private final Map<String, String> blocks = new HashMap<>();
  private final Set<String> followed = new HashSet<>();

  InstallPage(Path file) throws IOException {
    text = Files.readString(file);
    String heading = "";
    for (Matcher part = HEADING_OR_BLOCK.matcher(text); part.find(); ) {
      if (part.group("heading") != null) {
        heading = part.group("heading");
      } else {
        assertThat(blocks).doesNotContainKey(heading);
        blocks.put(heading, part.group("block"));
      }
    }
  }

  /** The code under this heading, which is given without its number. */
  String block(String heading) {
    assertThat(blocks).containsKey(heading);
    followed.add(heading);
    return blocks.get(heading);
  }

  /** Returns the words, having checked that the page quotes them. */
  String promise(String words) {
    assertThat(text).contains("`" + words + "`");
    return words;
  }

  List<String> headingsNotFollowed() {
    return blocks.keySet().stream().filter(heading -> !followed.contains(heading)).toList();
  }
}
