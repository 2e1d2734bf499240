package io.hdfsentropy.testbed.thrash;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;

/** The failures that Hadoop's client for striped files has on a stock cluster too. */
final class StripedClientRaces {
  private static final Pattern INDICES_OF_A_GROUP = Pattern.compile("indices=\\[([\\d, ]+)]");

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
   * after its deletion, and with two nodes out of reach it then counts as a third loss. A true loss
   * could look the same, so the caller must read the file again.
   */
  static boolean mayBeReadPastASurplusCopy(Exception e) {
    String message = String.valueOf(e.getMessage());
    return message.contains("missing blocks, the stripe is")
        && INDICES_OF_A_GROUP
            .matcher(message)
            .results()
            .map(group -> Splitter.on(", ").splitToList(group.group(1)))
            .anyMatch(indices -> Set.copyOf(indices).size() < indices.size());
  }
}
