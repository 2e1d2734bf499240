package io.hdfsentropy.core.pacing;

/** The latency that clients have met, judged by their reads' times, or else by their number. */
final class ClientLatency {
  private long reads;
  private double readSeconds;
  private double sampledSeconds;
  private long laterReads;
  private long polls;
  private long transfers;

  void add(ReadSample sample) {
    reads += sample.reads();
    readSeconds += sample.readSeconds();
    sampledSeconds += sample.millis() / 1000.0;
  }

  /** Makes the mean more exact, but adds nothing to its weight among other nodes' means. */
  void refine(ReadSample sample) {
    if (reads > 0) {
      double known = (double) (reads + laterReads);
      laterReads += sample.reads();
      readSeconds =
          (double) reads
              * (meanReadSeconds() * known + sample.readSeconds())
              / (double) (reads + laterReads);
    }
  }

  void addPoll(int clientTransfers) {
    polls++;
    transfers += clientTransfers;
  }

  void add(ClientLatency other) {
    reads += other.reads;
    readSeconds += other.readSeconds;
    sampledSeconds += other.sampledSeconds;
    polls += other.polls;
    transfers += other.transfers;
  }

  long reads() {
    return reads;
  }

  double meanReadSeconds() {
    return readSeconds / reads;
  }

  /** The mean number of clients that one node serves at once. */
  double clients() {
    return reads > 0 ? readSeconds / sampledSeconds : (double) transfers / Math.max(1, polls);
  }

  /** The ratio of latencies, or else of transfers, which follow latency under steady demand. */
  double over(ClientLatency before) {
    if (reads > 0 && before.reads > 0) {
      return meanReadSeconds() / before.meanReadSeconds();
    }
    return before.transfers == 0 || polls == 0
        ? 1
        : ((double) transfers / polls) / ((double) before.transfers / before.polls);
  }
}
