package io.hdfsentropy.support.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.settings.Part;

/** What the commands and the monitor say to each other over Hadoop's generic refresh RPC. */
public final class AdminProtocol {
  public static final String IDENTIFIER = "hdfs-entropy";

  public static final ImmutableList<String> STATUS = ImmutableList.of("status");
  public static final ImmutableList<String> INSTALLATION = ImmutableList.of("installation");
  public static final ImmutableList<String> HOT_BLOCKS = ImmutableList.of("hot-blocks");
  public static final ImmutableList<String> DISKS = ImmutableList.of("disks");
  public static final ImmutableList<String> STREAMS = ImmutableList.of("streams");

  /** Tells a NameNode that a balancer makes room for new data. */
  public static final ImmutableList<String> MAKING_ROOM = ImmutableList.of("making-room");

  /** Tells a NameNode that only kept replicas are left to make room with. */
  public static final ImmutableList<String> OUT_OF_OLD_DATA = ImmutableList.of("out-of-old-data");

  /** This command is followed by a value of {@code dfs.entropy.kept-paths}, and block IDs. */
  public static final String KEPT_BLOCKS = "kept-blocks";

  public static final int MAX_KEPT_BLOCKS = 5_000;

  /** These follow the name of a part. */
  public static final String PAUSE = "pause";

  public static final String RESUME = "resume";

  /** This command is followed by the number of files to list. */
  public static final String HOT = "hot";

  public static final int MAX_HOT_FILES = 1_000;

  /**
   * This command is followed by a node's UUID, a storage ID, the number of blocks to look at, and
   * optionally the ID of the block to begin with.
   */
  public static final String DISK_BLOCKS = "disk-blocks";

  public static final int MAX_DISK_BLOCKS = 5_000;

  /** With this code the message is JSON, or empty from a NameNode that was not the one asked. */
  public static final int OK = 0;

  public static final int FAILED = 1;

  /** The answer to a command that the monitor lacks begins like this in every release. */
  public static final String UNKNOWN_COMMAND = "The monitor does not know the command ";

  private AdminProtocol() {}

  /** Whether an answer to {@link #STATUS} has the part in this state. Older releases name none. */
  public static boolean shows(JsonNode status, Part part, PartState state) {
    return status.path("parts").path(Figures.word(part)).asText().equals(Figures.word(state));
  }
}
