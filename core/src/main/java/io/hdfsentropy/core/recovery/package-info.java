/**
 * Decides which lost replica is rebuilt next ({@link RecoveryScheduler}), from where and to where
 * ({@link CopyPlanner}).
 */
package io.hdfsentropy.core.recovery;
