package io.hdfsentropy.testbed.thrash;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The failures that Hadoop's client for striped files has on a stock cluster too. */
final class StripedClientRaces {
  private static final Pattern MISSING_BLOCKS =
      Pattern.compile("\\d+ missing blocks, the stripe is.*?indices=\\[([\\d, ]+)]");

  private StripedClientRaces() {}

  /** The writer fails a check of its own if one streamer fails while another is starting. */
  static boolean isWritersOwnCheck(RuntimeException e) {
    Throwable cause = Throwables.getRootCause(e);
    return cause instanceof IllegalStateException
        && Arrays.stream(cause.getStackTrace())
            .anyMatch(frame -> frame.getMethodName().equals("markExternalErrorOnStreamers"));
  }

  /**
   * The reader tries one holder of each internal block. A surplus copy stays listed for a heartbeat
   * after its deletion, and with two nodes out of reach it then counts as a third loss.
   */
  static boolean isReadPastASurplusCopy(Exception e) {
    Matcher failure = MISSING_BLOCKS.matcher(String.valueOf(e.getMessage()));
    if (!failure.find()) {
      return false;
    }
    List<String> indices = Splitter.on(", ").splitToList(failure.group(1));
    return Set.copyOf(indices).size() < indices.size();
  }
}
