package io.hdfsentropy.cli.router;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.text.Figures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.QuotaUsage;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.AclUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.SnapshottableDirectoryStatus;
import org.apache.hadoop.io.erasurecode.ErasureCodeConstants;

/** What a path has besides its contents, and must keep in another nameservice. */
enum PathAttribute {
  OWNER {
    @Override
    Object of(DistributedFileSystem fs, FileStatus status) {
      return status.getOwner() + ":" + status.getGroup();
    }

    @Override
    void copy(DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
        throws IOException {
      to.setOwner(path, status.getOwner(), status.getGroup());
    }
  },

  PERMISSIONS {
    @Override
    Object of(DistributedFileSystem fs, FileStatus status) throws IOException {
      return ImmutableList.of(status.getPermission().toShort(), aclOf(fs, status));
    }

    @Override
    void copy(DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
        throws IOException {
      // A new path inherits its directory's default ACL, which the original need not have.
      if (to.getFileStatus(path).hasAcl()) {
        to.removeAcl(path);
      }
      to.setPermission(path, status.getPermission());
      if (status.hasAcl()) {
        to.setAcl(
            path, AclUtil.getAclFromPermAndEntries(status.getPermission(), aclOf(from, status)));
      }
    }
  },

  EXTENDED_ATTRIBUTES {
    @Override
    Object of(DistributedFileSystem fs, FileStatus status) throws IOException {
      return ImmutableMap.copyOf(
          Maps.transformValues(
              fs.getXAttrs(raw(status.getPath())), value -> Arrays.toString(value)));
    }

    @Override
    void copy(DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
        throws IOException {
      for (Map.Entry<String, byte[]> each : from.getXAttrs(raw(status.getPath())).entrySet()) {
        to.setXAttr(raw(path), each.getKey(), each.getValue());
      }
    }
  },

  STORAGE_POLICY {
    @Override
    Object of(DistributedFileSystem fs, FileStatus status) throws IOException {
      return fs.getStoragePolicy(status.getPath()).getName();
    }

    @Override
    void copy(DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
        throws IOException {
      to.setStoragePolicy(path, from.getStoragePolicy(status.getPath()).getName());
    }
  },

  /** A file gets its policy when it is created, so only a directory's can be set. */
  ERASURE_CODING_POLICY {
    @Override
    Object of(DistributedFileSystem fs, FileStatus status) throws IOException {
      return erasureCodingOf(fs, status.getPath());
    }

    @Override
    void copy(DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
        throws IOException {
      to.setErasureCodingPolicy(path, erasureCodingOf(from, status.getPath()));
    }
  },

  QUOTAS {
    @Override
    Object of(DistributedFileSystem fs, FileStatus status) throws IOException {
      List<Long> quotas = new ArrayList<>();
      if (status.isDirectory()) {
        QuotaUsage usage = fs.getQuotaUsage(status.getPath());
        quotas.add(usage.getQuota());
        quotas.add(usage.getSpaceQuota());
        StorageType.getTypesSupportingQuota().forEach(type -> quotas.add(usage.getTypeQuota(type)));
      }
      return quotas;
    }

    @Override
    void copy(DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
        throws IOException {
      QuotaUsage usage = from.getQuotaUsage(status.getPath());
      to.setQuota(path, usage.getQuota(), usage.getSpaceQuota());
      for (StorageType type : StorageType.getTypesSupportingQuota()) {
        if (usage.getTypeQuota(type) >= 0) {
          to.setQuotaByStorageType(path, type, usage.getTypeQuota(type));
        }
      }
    }
  };

  /** A value that is equal for two paths if they agree in this attribute. */
  abstract Object of(DistributedFileSystem fs, FileStatus status) throws IOException;

  abstract void copy(
      DistributedFileSystem from, FileStatus status, DistributedFileSystem to, Path path)
      throws IOException;

  boolean differs(
      DistributedFileSystem from, FileStatus status, DistributedFileSystem to, FileStatus other)
      throws IOException {
    return !of(from, status).equals(of(to, other));
  }

  String words() {
    return Figures.word(this).replace('-', ' ');
  }

  /** Sets only what differs, so that what the copy inherits stays inherited. */
  static void carryOver(
      Set<PathAttribute> attributes,
      DistributedFileSystem from,
      FileStatus status,
      DistributedFileSystem to,
      Path path)
      throws IOException {
    FileStatus other = to.getFileStatus(path);
    for (PathAttribute attribute : attributes) {
      if (attribute.differs(from, status, to, other)) {
        attribute.copy(from, status, to, path);
      }
    }
  }

  /** Why the path cannot be had in another nameservice, if it is encrypted or has snapshots. */
  static Optional<String> whyBound(DistributedFileSystem fs, FileStatus status) throws IOException {
    // A listing does not mark the root of a zone.
    if (status.isDirectory() ? fs.getEZForPath(status.getPath()) != null : status.isEncrypted()) {
      return Optional.of("is in an encryption zone");
    }
    return allowsSnapshots(fs, status) ? Optional.of("allows snapshots") : Optional.empty();
  }

  /** The root's status says so always, even where it may have no snapshot. */
  static boolean allowsSnapshots(DistributedFileSystem fs, FileStatus status) throws IOException {
    if (!status.getPath().isRoot()) {
      return status.isSnapshotEnabled();
    }
    SnapshottableDirectoryStatus[] all = fs.getSnapshottableDirListing();
    return all != null && Arrays.stream(all).anyMatch(each -> each.getFullPath().isRoot());
  }

  /** The name of the policy, which for replicas is "replication". */
  static String erasureCodingOf(DistributedFileSystem fs, Path path) throws IOException {
    ErasureCodingPolicy policy = fs.getErasureCodingPolicy(path);
    return policy == null ? ErasureCodeConstants.REPLICATION_POLICY_NAME : policy.getName();
  }

  private static List<AclEntry> aclOf(DistributedFileSystem fs, FileStatus status)
      throws IOException {
    return status.hasAcl() ? fs.getAclStatus(status.getPath()).getEntries() : ImmutableList.of();
  }

  /** Only under this name does a path show the attributes of the namespace "raw" too. */
  private static Path raw(Path path) {
    return Path.mergePaths(new Path("/.reserved/raw"), path);
  }
}
