package io.hdfsentropy.monitor.rpc;

import com.google.common.collect.ImmutableList;
import org.apache.hadoop.hdfs.server.namenode.EntropyNamesystemBridge;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.EntropyRpcBridge;
import org.apache.hadoop.ipc.GenericRefreshProtocol;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.proto.GenericRefreshProtocolProtos;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolServerSideTranslatorPB;

/** Serves the protocols that borrow the messages of Hadoop's generic refresh. */
public final class RefreshServers {
  private RefreshServers() {}

  /** Hadoop has no way to take a protocol off a server, so this lasts as long as the NameNode. */
  public static void serve(
      NameNode nameNode,
      Class<? extends GenericRefreshProtocolPB> protocol,
      GenericRefreshProtocol handler) {
    for (RPC.Server server : EntropyNamesystemBridge.rpcServers(nameNode)) {
      EntropyRpcBridge.makeProtocolsConcurrent(server, RPC.RpcKind.RPC_PROTOCOL_BUFFER);
      server.addProtocol(
          RPC.RpcKind.RPC_PROTOCOL_BUFFER,
          protocol,
          GenericRefreshProtocolProtos.GenericRefreshProtocolService.newReflectiveBlockingService(
              new GenericRefreshProtocolServerSideTranslatorPB(handler)));
    }
  }

  public static ImmutableList<RefreshResponse> answer(int code, String message) {
    RefreshResponse response = new RefreshResponse(code, message);
    response.setSenderName("");
    return ImmutableList.of(response);
  }
}
