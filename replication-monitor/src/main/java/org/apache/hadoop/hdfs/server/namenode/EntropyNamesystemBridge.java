package org.apache.hadoop.hdfs.server.namenode;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.ipc.RPC;

/** The monitor's access to the package-private parts of the namesystem. Internal. */
public final class EntropyNamesystemBridge {
  private EntropyNamesystemBridge() {}

  /**
   * The RPC servers that DataNodes may call: the clients', and the service server if there is one.
   */
  public static List<RPC.Server> rpcServers(NameNode nameNode) {
    NameNodeRpcServer rpc = (NameNodeRpcServer) nameNode.getRpcServer();
    return Stream.of(rpc.getClientRpcServer(), rpc.getServiceRpcServer())
        .filter(Objects::nonNull)
        .collect(Collectors.toList());
  }

  /** Hadoop's own check of the RPC's caller, which writes a refusal to the audit log. */
  public static void checkSuperuser(FSNamesystem namesystem, String operation) throws IOException {
    namesystem.checkSuperuserPrivilege(operation);
  }

  /** The same check without a line in the audit log, for an answer that others get in part. */
  public static boolean isSuperuser(FSNamesystem namesystem) throws IOException {
    return !namesystem.isPermissionEnabled() || namesystem.getPermissionChecker().isSuperUser();
  }
}
