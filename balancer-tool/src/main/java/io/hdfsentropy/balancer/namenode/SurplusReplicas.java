package io.hdfsentropy.balancer.namenode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import io.hdfsentropy.core.text.UserText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.tools.DFSck;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the NameNode whether moved blocks have lost their old replicas. Only fsck answers for a
 * given block; the nodes' totals of bytes also move with every client's writes.
 */
public final class SurplusReplicas {
  private static final Logger LOG = LoggerFactory.getLogger(SurplusReplicas.class);

  private static final Pattern COUNTS =
      Pattern.compile(
          "No\\. of Expected Replica: (\\d+)\\s+No\\. of live Replica: (\\d+)\\s+No\\. of excess"
              + " Replica: (\\d+)");

  private static final Pattern GONE = Pattern.compile("(?m)^Block blk_-?\\d+ does not exist");

  private SurplusReplicas() {}

  /** The part of the blocks that have no replica too many, or 0 if fsck does not answer. */
  public static double partDeleted(
      List<Long> blockIds, Nameservice nameservice, Configuration conf) {
    List<String> arguments =
        Lists.newArrayList(nameservice.uri.resolve("/").toString(), "-blockId");
    blockIds.forEach(id -> arguments.add(Block.BLOCK_FILE_PREFIX + id));
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    try (PrintStream out = new PrintStream(answer, true, UTF_8.name())) {
      new DFSck(conf, out).run(arguments.toArray(new String[0]));
    } catch (IOException e) {
      LOG.warn("Could not ask fsck whether old replicas are deleted: {}", UserText.causeOf(e));
      return 0;
    }
    String text = new String(answer.toByteArray(), UTF_8);
    // Clients may have deleted a block since.
    int deleted = GONE.split(text, -1).length - 1;
    for (Matcher counts = COUNTS.matcher(text); counts.find(); ) {
      boolean hasSurplus =
          Long.parseLong(counts.group(2)) > Long.parseLong(counts.group(1))
              || !counts.group(3).equals("0");
      deleted += hasSurplus ? 0 : 1;
    }
    return (double) deleted / blockIds.size();
  }
}
