package io.hdfsentropy.monitor.admin;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.primitives.Longs;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.INode;

/** Tells the balancer which of some blocks are under kept paths, since listings name no files. */
final class KeptBlocksReport {
  private KeptBlocksReport() {}

  /** The arguments are those of {@link AdminProtocol#KEPT_BLOCKS}. */
  static ObjectNode of(FSNamesystem namesystem, List<String> args)
      throws IOException, InterruptedException {
    List<Long> ids = new ArrayList<>();
    args.stream().skip(1).map(Longs::tryParse).filter(Objects::nonNull).forEach(ids::add);
    if (ids.size() != args.size() - 1 || ids.size() > AdminProtocol.MAX_KEPT_BLOCKS) {
      throw new IOException(
          AdminProtocol.KEPT_BLOCKS
              + " needs paths, and the IDs of up to "
              + AdminProtocol.MAX_KEPT_BLOCKS
              + " blocks");
    }
    List<String> folders = foldersIn(args.get(0));
    ObjectNode report = Json.object();
    ArrayNode kept = report.putArray("kept");
    new NamesystemLock(namesystem)
        .readEach(
            Part.GLOBAL,
            ids,
            id -> {
              BlockInfo block = namesystem.getBlockManager().getStoredBlock(new Block(id));
              INode file =
                  block == null
                      ? null
                      : namesystem.getFSDirectory().getInode(block.getBlockCollectionId());
              if (file != null
                  && folders.stream().anyMatch(asFolder(file.getFullPathName())::startsWith)) {
                kept.add(id);
              }
            });
    return report;
  }

  private static List<String> foldersIn(String setting) throws IOException {
    try {
      return Settings.KEPT_PATHS.parse(Settings.KEPT_PATHS.name(), setting).stream()
          .map(KeptBlocksReport::asFolder)
          .collect(toImmutableList());
    } catch (InvalidSettingException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static String asFolder(String path) {
    return path.endsWith("/") ? path : path + "/";
  }
}
