/**
 * Decides which lost replica is rebuilt next ({@link RecoveryScheduler}), from where and to where
 * ({@link CopyPlanner}, and {@link DecodePlanner} for striped groups).
 */
package io.hdfsentropy.core.recovery;
