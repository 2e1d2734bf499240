/**
 * Decides which disks are slow or failing. Start at {@link SlowDiskDetector} and {@link
 * FailureSigns}.
 */
package io.hdfsentropy.core.health;
