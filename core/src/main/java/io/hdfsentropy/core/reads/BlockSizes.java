package io.hdfsentropy.core.reads;

/** The sizes of the blocks of a file that a client has opened. */
public final class BlockSizes {
  private final int count;
  private final long fullBytes;
  private final long lastBytes;

  /** All blocks but the last are taken to be full. */
  public BlockSizes(int count, long fullBytes, long lastBytes) {
    this.count = count;
    this.fullBytes = fullBytes;
    this.lastBytes = lastBytes;
  }

  /**
   * The size of a request's block at this position. A client first asks for the start of a file,
   * and asks again only if the file is so long that nearly every block is full.
   */
  long at(int position) {
    return Math.max(1, position < count - 1 ? fullBytes : lastBytes);
  }
}
