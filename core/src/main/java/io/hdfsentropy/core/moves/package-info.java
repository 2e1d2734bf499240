/**
 * Decides which replica the balancer moves next, and between which nodes. Start at {@link
 * MoveScheduler}.
 */
package io.hdfsentropy.core.moves;
