package io.hdfsentropy.balancer;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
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
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.token.Token;

/**
 * Tells a target to fetch a replica. The target then names the source's replica to the NameNode,
 * which alone decides whether to delete it. Thread-safe.
 */
final class BlockMover {
  /** A working DataNode reports progress every 30 seconds. */
  private static final int SILENCE_MILLIS = 2 * HdfsConstants.READ_TIMEOUT;

  private final NameNodeConnector connector;
  private final SaslDataTransferClient sasl;
  private final boolean byHostName;

  BlockMover(NameNodeConnector connector, Configuration conf) {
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

  void move(Move move) throws IOException {
    Replica replica = move.replica();
    ExtendedBlock block = new ExtendedBlock(connector.getBlockpoolID(), replica.block());
    KeyManager keys = connector.getKeyManager();
    Token<BlockTokenIdentifier> token =
        keys.getAccessToken(block, new StorageType[] {replica.storageType()}, new String[0]);
    try (Socket socket = new Socket()) {
      socket.connect(
          NetUtils.createSocketAddr(move.target().getXferAddr(byHostName)),
          HdfsConstants.READ_TIMEOUT);
      socket.setSoTimeout(SILENCE_MILLIS);
      try (IOStreamPair streams =
          sasl.socketSend(
              socket,
              socket.getOutputStream(),
              socket.getInputStream(),
              keys,
              token,
              move.target())) {
        new Sender(new DataOutputStream(new BufferedOutputStream(streams.out)))
            .replaceBlock(
                block,
                replica.storageType(),
                token,
                replica.source().getDatanodeUuid(),
                move.proxy(),
                null);
        awaitCompletion(new BufferedInputStream(streams.in));
      }
    }
  }

  private static void awaitCompletion(InputStream in) throws IOException {
    BlockOpResponseProto response;
    do {
      response = BlockOpResponseProto.parseFrom(PBHelperClient.vintPrefixed(in));
    } while (response.getStatus() == Status.IN_PROGRESS);
    DataTransferProtoUtil.checkBlockOpStatus(
        response, "move failed", /* checkBlockPinningErr= */ true);
  }
}
