package io.hdfsentropy.testbed;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;

/** What the cluster's disks did, in order: evidence that does not depend on the product's word. */
public final class DiskJournal {
  /** What a disk did with a replica. */
  public enum Action {
    BEGAN_READING,
    FINISHED_WRITING
  }

  /** One thing that one node's disk did. */
  public record Event(String host, Action action, long blockId) {}

  private final List<Event> events = new ArrayList<>();

  synchronized void add(Event event) {
    events.add(event);
  }

  public synchronized ImmutableList<Event> events(Action action) {
    return events.stream().filter(event -> event.action() == action).collect(toImmutableList());
  }

  public synchronized void clear() {
    events.clear();
  }
}
