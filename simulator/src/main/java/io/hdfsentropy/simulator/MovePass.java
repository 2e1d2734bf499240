package io.hdfsentropy.simulator;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.balance.MoveLedger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** Carries out one plan; it stands for the balancer's MovePass and ByteChooser. No move fails. */
final class MovePass {
  /** The default of {@code dfs.balancer.moverThreads}. */
  private static final int MOVES_AT_ONCE = 1_000;

  private final MoveLedger ledger;
  private final Random random;
  private final Map<String, Node> nodes;
  private final Map<Node, Deque<Block>> listings = new HashMap<>();

  /** The sources that had nothing to give. They are asked again when the running moves end. */
  private final Set<String> blocked = new HashSet<>();

  MovePass(Cluster cluster, MoveLedger ledger, Random random) {
    this.ledger = ledger;
    this.random = random;
    this.nodes = Maps.uniqueIndex(cluster.liveNodes(), node -> node.name);
  }

  List<Move> run(Timings timings) {
    List<Move> moves = new ArrayList<>();
    while (true) {
      Optional<Move> next = timings.time(Decision.MOVE, this::bookNextMove);
      if (next.isEmpty()) {
        return moves;
      }
      Move move = next.orElseThrow();
      move.block().addTo(move.target());
      move.block().deleteFrom(move.source());
      moves.add(move);
      if (moves.size() % MOVES_AT_ONCE == 0) {
        blocked.clear();
      }
    }
  }

  private Optional<Move> bookNextMove() {
    for (String source : ledger.sources()) {
      if (!blocked.contains(source)) {
        Optional<Move> move = moveFrom(node(source));
        if (move.isPresent()) {
          ledger.book(source, move.get().target().name, Block.BYTES);
          return move;
        }
        blocked.add(source);
      }
    }
    return Optional.empty();
  }

  private Optional<Move> moveFrom(Node source) {
    Iterable<String> targets = ledger.targetsFor(source.name, Block.BYTES);
    if (Iterables.isEmpty(targets)) {
      return Optional.empty();
    }
    Deque<Block> listing = listings.computeIfAbsent(source, this::list);
    while (!listing.isEmpty()) {
      Block block = listing.remove();
      for (String target : targets) {
        if (RackRule.allowsMove(block, source, node(target))) {
          return Optional.of(new Move(block, source, node(target)));
        }
      }
    }
    return Optional.empty();
  }

  private Deque<Block> list(Node source) {
    List<Block> blocks = new ArrayList<>(source.blocks);
    Collections.shuffle(blocks, random);
    return new ArrayDeque<>(blocks);
  }

  private Node node(String name) {
    return requireNonNull(nodes.get(name), name);
  }
}
