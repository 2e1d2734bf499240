package io.hdfsentropy.support.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.ipc.RemoteException;

/** Asks whichever NameNode of one nameservice can answer. Thread-safe. */
public final class AnyMonitor {
  private final ImmutableList<MonitorClient> nameNodes;

  /** The last one to answer is asked first, or one that is switched off would delay every call. */
  private volatile int first;

  public AnyMonitor(List<MonitorClient> nameNodes) {
    this.nameNodes = ImmutableList.copyOf(nameNodes);
  }

  /**
   * Returns the active NameNode's answer, or else another's. Empty if those that answer have no
   * monitor, or one of a release without this command. Fails if none answers.
   */
  public Optional<JsonNode> ask(List<String> command) throws IOException {
    Optional<JsonNode> answer = Optional.empty();
    List<IOException> failures = new ArrayList<>();
    int start = first;
    for (int i = 0; i < nameNodes.size() && !isFromActive(answer); i++) {
      int index = (start + i) % nameNodes.size();
      try {
        answer = Optional.of(nameNodes.get(index).ask(command));
        first = index;
      } catch (IOException e) {
        if (!(e instanceof MonitorClient.AbsentException)
            && !String.valueOf(e.getMessage()).startsWith(AdminProtocol.UNKNOWN_COMMAND)) {
          failures.add(e);
        }
      }
    }
    if (!failures.isEmpty() && failures.size() == nameNodes.size()) {
      // A refusal says more than that another NameNode is down.
      throw failures.stream()
          .filter(RemoteException.class::isInstance)
          .findFirst()
          .orElse(failures.get(0));
    }
    return answer;
  }

  private static boolean isFromActive(Optional<JsonNode> answer) {
    return answer.filter(known -> known.path("haState").asText().equals("active")).isPresent();
  }
}
