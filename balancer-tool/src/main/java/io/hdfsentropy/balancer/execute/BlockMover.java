package io.hdfsentropy.balancer.execute;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.moves.MoveScheduler;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.datatransfer.BlockPinningException;
import org.apache.hadoop.hdfs.protocol.datatransfer.DataTransferProtoUtil;
import org.apache.hadoop.hdfs.protocol.datatransfer.IOStreamPair;
import org.apache.hadoop.hdfs.protocol.datatransfer.Sender;
import org.apache.hadoop.hdfs.protocol.datatransfer.TrustedChannelResolver;
import org.apache.hadoop.hdfs.protocol.datatransfer.sasl.DataTransferSaslUtil;
import org.apache.hadoop.hdfs.protocol.datatransfer.sasl.SaslDataTransferClient;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.BlockOpResponseProto;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.Status;
import org.apache.hadoop.hdfs.protocolPB.PBHelperClient;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.server.balancer.KeyManager;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a target to fetch a replica. The target then names the source's replica to the NameNode,
 * which alone decides whether to delete it. Thread-safe.
 */
final class BlockMover implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BlockMover.class);

  /** A working DataNode reports progress every 30 seconds. */
  private static final int SILENCE_MILLIS = 2 * HdfsConstants.READ_TIMEOUT;

  private final NameNodeConnector connector;
  private final SaslDataTransferClient sasl;
  private final boolean byHostName;
  private final Duration maxMoveTime;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile boolean isClosed;

  BlockMover(NameNodeConnector connector, Configuration conf, Duration maxMoveTime) {
    this.maxMoveTime = maxMoveTime;
    this.connector = connector;
    this.sasl =
        new SaslDataTransferClient(
            conf,
            DataTransferSaslUtil.getSaslPropertiesResolver(conf),
            TrustedChannelResolver.getInstance(conf),
            connector.getFallbackToSimpleAuth());
    this.byHostName =
        conf.getBoolean(
            HdfsClientConfigKeys.DFS_CLIENT_USE_DN_HOSTNAME,
            HdfsClientConfigKeys.DFS_CLIENT_USE_DN_HOSTNAME_DEFAULT);
  }

  /** Returns once the move has ended, and logs why if it has failed. */
  MoveScheduler.Outcome move(Move move, ClusterSnapshot nodes) {
    Replica replica = move.replica;
    DatanodeInfo source = nodes.node(replica.source());
    DatanodeInfo proxy = nodes.node(move.proxy);
    DatanodeInfo target = nodes.node(move.target);
    ExtendedBlock block =
        new ExtendedBlock(
            connector.getBlockpoolID(),
            replica.blockId(),
            replica.bytes(),
            replica.generationStamp());
    try {
      replaceBlock(block, StorageType.valueOf(replica.storageType()), source, proxy, target);
      return MoveScheduler.Outcome.DONE;
    } catch (BlockPinningException e) {
      LOG.info("{} is pinned on {}", block.getLocalBlock(), proxy);
      return MoveScheduler.Outcome.PINNED;
    } catch (IOException | RuntimeException e) {
      // The protocol has no status for a refusal, only the wording of the message.
      if (e.toString().contains("because threads quota")) {
        boolean byProxy = e.toString().contains("Not able to copy");
        LOG.info("{} refused another move, and gets fewer from now on", byProxy ? proxy : target);
        return byProxy
            ? MoveScheduler.Outcome.REFUSED_BY_PROXY
            : MoveScheduler.Outcome.REFUSED_BY_TARGET;
      }
      if (e.toString().contains("checksum mismatch") && move.isFromASickSource()) {
        reportCorrupt(block, source);
      }
      if (!isClosed) {
        LOG.warn(
            "Could not move {} from {} to {} through {}: {}",
            block.getLocalBlock(),
            source,
            target,
            proxy,
            e.toString());
      }
      return MoveScheduler.Outcome.FAILED;
    }
  }

  /**
   * The target refuses a corrupt copy but tells nobody. Unless the NameNode learns of it, an
   * internal block is never rebuilt, and stays on its sick disk.
   */
  private void reportCorrupt(ExtendedBlock block, DatanodeInfo holder) {
    try {
      connector
          .getDistributedFileSystem()
          .getClient()
          .reportBadBlocks(
              new LocatedBlock[] {new LocatedBlock(block, new DatanodeInfo[] {holder})});
    } catch (IOException e) {
      LOG.warn(
          "Could not report {} on {} as corrupt: {}", block.getLocalBlock(), holder, e.toString());
    }
  }

  private void replaceBlock(
      ExtendedBlock block,
      StorageType type,
      DatanodeInfo source,
      DatanodeInfo proxy,
      DatanodeInfo target)
      throws IOException {
    KeyManager keys = connector.getKeyManager();
    Token<BlockTokenIdentifier> token =
        keys.getAccessToken(block, new StorageType[] {type}, new String[0]);
    Stopwatch age = Stopwatch.createStarted();
    Socket socket = new Socket();
    sockets.add(socket);
    try {
      socket.connect(NetUtils.createSocketAddr(target.getXferAddr(byHostName)), timeoutMillis(age));
      socket.setSoTimeout(timeoutMillis(age));
      try (IOStreamPair streams =
          sasl.socketSend(
              socket, socket.getOutputStream(), socket.getInputStream(), keys, token, target)) {
        new Sender(new DataOutputStream(new BufferedOutputStream(streams.out)))
            .replaceBlock(block, type, token, source.getDatanodeUuid(), proxy, null);
        awaitCompletion(socket, new BufferedInputStream(streams.in), age);
      }
    } finally {
      sockets.remove(socket);
      socket.close();
    }
  }

  /** Stops waiting for answers, since an interrupt does not end a read from a socket. */
  @Override
  public void close() {
    isClosed = true;
    sockets.forEach(IOUtils::closeSocket);
  }

  private int timeoutMillis(Stopwatch age) throws SocketTimeoutException {
    long leftMillis = maxMoveTime.minus(age.elapsed()).toMillis();
    if (leftMillis <= 0) {
      throw new SocketTimeoutException(
          "The move took longer than " + maxMoveTime.toMillis() + " ms");
    }
    return (int) Math.min(SILENCE_MILLIS, leftMillis);
  }

  private void awaitCompletion(Socket socket, InputStream in, Stopwatch age) throws IOException {
    BlockOpResponseProto response;
    do {
      socket.setSoTimeout(timeoutMillis(age));
      response = BlockOpResponseProto.parseFrom(PBHelperClient.vintPrefixed(in));
    } while (response.getStatus() == Status.IN_PROGRESS);
    DataTransferProtoUtil.checkBlockOpStatus(
        response, "move failed", /* checkBlockPinningErr= */ true);
  }
}
