package io.hdfsentropy.cli;

import io.hdfsentropy.core.buckets.BucketTable;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;

/** A mount point of a Router that hashes over several nameservices. */
interface Mount {
  /** Takes what it needs to bring everything to its owner. All paths are URIs. */
  interface Moves {
    /** The owner is given as user:group, and the mode in octal. */
    void makeDirectory(String directory, String owner, String mode) throws IOException;

    /** Follows {@link #makeDirectory} where the directory must not inherit its parent's. */
    void setErasureCoding(String directory, String policy) throws IOException;

    void move(String source, String targetDirectory) throws IOException;

    /** For what is misplaced, but not safe to move without a person's judgement. */
    void leave(String source, String reason);
  }

  /**
   * The steps before and after DistCp copies a file or a directory into another nameservice. Each
   * returns the reason why the original has to stay, if there is one.
   */
  interface Relocation {
    Optional<String> prepare() throws IOException;

    Optional<String> replaceOriginal() throws IOException;

    /** Fails unless every copy has left the staging directory. */
    void removeStaging() throws IOException;
  }

  Set<String> nameservices();

  /** Lists the nameservices themselves, a directory at a time. */
  void findMisplaced(BucketTable owners, Moves moves) throws IOException;
}
