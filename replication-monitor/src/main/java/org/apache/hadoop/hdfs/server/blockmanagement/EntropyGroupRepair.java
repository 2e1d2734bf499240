package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;

/**
 * A striped group that has lost internal blocks, or has some on leaving nodes alone. A wrong index
 * in an order corrupts data silently, so callers name nodes only: every index comes from the
 * NameNode's own map, and is checked again under the lock. Internal.
 */
public final class EntropyGroupRepair extends EntropyRepair {
  private final BlockInfoStriped group;
  private final int sourcesNeeded;
  private final Map<DatanodeDescriptor, Integer> indexOfSource = new HashMap<>();
  private final Map<Integer, List<DatanodeDescriptor>> sourcesByIndex = new TreeMap<>();
  private final List<Integer> lostIndices = new ArrayList<>();
  private final List<Integer> leavingIndices = new ArrayList<>();
  private final List<DatanodeDescriptor> copiedFrom = new ArrayList<>();
  private final List<DatanodeDescriptor> decodedFrom = new ArrayList<>();

  EntropyGroupRepair(
      BlockManager blockManager, BlockPlacementPolicyDefault policy, EntropyBlockFacts facts) {
    super(blockManager, policy, facts);
    this.group = (BlockInfoStriped) facts.block;
    this.sourcesNeeded = facts.replication - group.getParityBlockNum();
    for (int i = 0; i < facts.replicas.length; i++) {
      DatanodeDescriptor node = facts.replicas[i].getDatanodeDescriptor();
      if (sources.contains(node)) {
        indexOfSource.put(node, (int) facts.indices[i]);
        sourcesByIndex
            .computeIfAbsent((int) facts.indices[i], index -> new ArrayList<>())
            .add(node);
      }
    }
    // A short group has fewer data blocks than its policy; the empty ones do not exist.
    for (int index = 0; index < group.getTotalBlockNum(); index++) {
      List<DatanodeDescriptor> holders = sourcesByIndex.get(index);
      if (holders == null && lengthOf(index) > 0) {
        lostIndices.add(index);
      } else if (holders != null && holders.stream().noneMatch(DatanodeDescriptor::isInService)) {
        leavingIndices.add(index);
      }
    }
  }

  /** How many different internal blocks a decode reads (k). */
  public int sourcesNeeded() {
    return sourcesNeeded;
  }

  /** Lost internal blocks come first; those on leaving nodes wait until there are none. */
  public boolean hasLostBlocks() {
    return !lostIndices.isEmpty();
  }

  /** The holders of each internal block that only leaving nodes have. */
  public List<List<DatanodeDescriptor>> leavingHolders() {
    return holdersOf(leavingIndices::contains);
  }

  /** The holders of each internal block that a decode does not rebuild, and so may read. */
  public List<List<DatanodeDescriptor>> sourcesOfADecode() {
    return holdersOf(index -> !toRebuild().contains(index));
  }

  /** Whether a decode could rebuild more internal blocks than it has targets. */
  public boolean lacksTarget() {
    return targetCount() < toRebuild().size();
  }

  @Override
  public long bytes() {
    return lengthOf(0);
  }

  @Override
  public boolean isAtRisk() {
    return sourcesByIndex.size() <= sourcesNeeded;
  }

  @Override
  public void planCopyFrom(DatanodeDescriptor source) {
    copiedFrom.add(source);
  }

  /** Has the first target decode, for all targets, from the first of these sources that answer. */
  public void planDecodeFrom(List<DatanodeDescriptor> sourcesInOrder) {
    decodedFrom.addAll(sourcesInOrder);
  }

  /** Whether this class and Hadoop agree on what the group lacks, and nothing is unusual. */
  boolean isClear() {
    return facts.isComplete
        && facts.expectedReplicas == facts.replication
        && !toRebuild().isEmpty()
        && facts.liveReplicas + lostIndices.size() + leavingIndices.size() == facts.replication
        && indexOfSource.size() == sources.size()
        && indexOfSource.values().stream()
            .allMatch(
                index -> index >= 0 && index < group.getTotalBlockNum() && lengthOf(index) > 0)
        && Arrays.stream(facts.replicas)
            .noneMatch(storage -> storage.getDatanodeDescriptor().isMaintenance());
  }

  @Override
  void giveOrders(DatanodeStorageInfo[] targets) {
    if (decodedFrom.isEmpty()) {
      orderCopies(targets);
    } else {
      orderDecode(targets);
    }
  }

  private void orderCopies(DatanodeStorageInfo[] targets) {
    List<Integer> indices = indicesOf(copiedFrom);
    require(indices.size() == targets.length && leavingIndices.containsAll(indices));
    for (int i = 0; i < targets.length; i++) {
      int index = indices.get(i);
      copiedFrom
          .get(i)
          .addBlockToBeReplicated(
              new Block(group.getBlockId() + index, lengthOf(index), group.getGenerationStamp()),
              new DatanodeStorageInfo[] {targets[i]});
    }
  }

  /**
   * The order cannot name the blocks to rebuild. The decoder takes the lowest indices that are
   * neither among the sources nor excluded, and index 0 for a target that is left over.
   */
  private void orderDecode(DatanodeStorageInfo[] targets) {
    List<Integer> read = indicesOf(decodedFrom);
    require(copiedFrom.isEmpty() && targets.length <= toRebuild().size());
    List<Integer> rebuilt = toRebuild().subList(0, targets.length);
    require(read.size() >= sourcesNeeded && Collections.disjoint(read, rebuilt));
    List<Integer> excluded =
        IntStream.range(0, group.getTotalBlockNum())
            .filter(index -> !read.contains(index) && !rebuilt.contains(index))
            .boxed()
            .collect(Collectors.toList());
    targets[0]
        .getDatanodeDescriptor()
        .addBlockToBeErasureCoded(
            new ExtendedBlock(blockManager.getBlockPoolId(), new Block(group)),
            decodedFrom.toArray(new DatanodeDescriptor[0]),
            targets,
            toBytes(read),
            toBytes(excluded),
            group.getErasureCodingPolicy());
  }

  private List<Integer> toRebuild() {
    return hasLostBlocks() ? lostIndices : leavingIndices;
  }

  private List<Integer> indicesOf(List<DatanodeDescriptor> nodes) {
    List<Integer> indices = new ArrayList<>();
    for (DatanodeDescriptor node : nodes) {
      int index = indexOfSource.getOrDefault(node, -1);
      require(index >= 0 && !indices.contains(index));
      indices.add(index);
    }
    return indices;
  }

  private List<List<DatanodeDescriptor>> holdersOf(Predicate<Integer> indices) {
    return sourcesByIndex.entrySet().stream()
        .filter(entry -> indices.test(entry.getKey()))
        .map(Map.Entry::getValue)
        .collect(Collectors.toList());
  }

  private long lengthOf(int index) {
    return StripedBlockUtil.getInternalBlockLength(
        facts.bytes, group.getCellSize(), group.getDataBlockNum(), index);
  }

  private void require(boolean isSound) {
    if (!isSound) {
      throw new IllegalStateException(
          "Refusing an unsound order for "
              + group
              + ", whose internal blocks are on "
              + sourcesByIndex
              + ": copy from "
              + copiedFrom
              + ", decode from "
              + decodedFrom);
    }
  }

  private static byte[] toBytes(List<Integer> indices) {
    byte[] bytes = new byte[indices.size()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = indices.get(i).byteValue();
    }
    return bytes;
  }
}
