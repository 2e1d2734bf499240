package io.hdfsentropy.core.rates;

/** Where a NameNode's parts get the rates of its DataNodes. */
public interface RateSource {
  /** Returns the latest snapshot at once. It does no I/O, so an RPC handler may ask. */
  RateSnapshot current();
}
