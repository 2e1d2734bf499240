package io.hdfsentropy.balancer.namenode;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.BlockWithLocations;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocol;
import org.apache.hadoop.util.VersionInfo;
import org.jspecify.annotations.Nullable;

/** The calls whose signatures differ between Hadoop's releases. */
public final class ReleaseBridge {
  private static final int GET_BLOCKS_PARAMETERS_BEFORE_3_4 = 3;

  private ReleaseBridge() {}

  /**
   * Lists blocks through a {@link NameNodeConnector} or a NameNode's protocol, which have the same
   * method. Before 3.4 the NameNode ignores heat and type, so the caller filters by type.
   */
  public static List<BlockWithLocations> getBlocks(
      Object nameNode,
      DatanodeInfo node,
      @Nullable StorageType type,
      long bytes,
      long minBlockBytes,
      long hotBlockMillis)
      throws IOException {
    Class<?> api =
        nameNode instanceof NameNodeConnector ? NameNodeConnector.class : NamenodeProtocol.class;
    Method getBlocks =
        Arrays.stream(api.getMethods())
            .filter(method -> method.getName().equals("getBlocks"))
            .findFirst()
            .orElseThrow(
                () -> new IOException("Hadoop " + VersionInfo.getVersion() + " is not supported"));
    Object[] arguments =
        getBlocks.getParameterCount() == GET_BLOCKS_PARAMETERS_BEFORE_3_4
            ? new Object[] {node, bytes, minBlockBytes}
            : new Object[] {node, bytes, minBlockBytes, hotBlockMillis, type};
    try {
      return Arrays.asList(
          ((BlocksWithLocations) getBlocks.invoke(nameNode, arguments)).getBlocks());
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof IOException
          ? (IOException) e.getCause()
          : new IOException(e.getCause());
    } catch (IllegalAccessException | IllegalArgumentException e) {
      throw new IOException("Hadoop " + VersionInfo.getVersion() + " is not supported", e);
    }
  }
}
